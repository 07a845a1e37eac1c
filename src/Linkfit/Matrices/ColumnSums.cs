using Linkfit.Numerics;

namespace Linkfit.Matrices;

/// <summary>Weighted sums down each column of a design.</summary>
internal static unsafe class ColumnSums
{
    /// <summary>A spread below this share of the mean is rounding, and the column is constant.</summary>
    private const double ConstantSpread = 1e-12;

    /// <summary>The least work that is worth handing to a thread.</summary>
    private const int ValuesPerChunk = 200_000;

    /// <summary>X′u, for a u in the order of the design's rows.</summary>
    public static double[] Weighted(Design design, double[] u)
    {
        using var block = new DesignBlock(design, buffers: 1);
        using var products = new CrossProducts(design);
        for (int start = 0; start < design.RowCount; start += block.Count)
        {
            block.Load(start);
            double* part = block.Buffer(0);
            block.Gather(null, part);
            u.AsSpan(start, block.Count).CopyTo(new(part, block.Count));
            products.AddScores(block, part);
        }
        double[] sums = new double[design.Size];
        products.CopyScores(sums);
        return sums;
    }

    /// <summary>
    /// X′u for a design so wide that a block of it would not stay in cache. Its plain columns are read where they lie.
    /// </summary>
    public static Func<double[], double[]> ForWideDesign(Design design, Resources resources)
    {
        DenseColumn[] plain = Array.FindAll(design.Dense, column => column is { Multipliers.Length: 1, Codes: null });
        var others = new ColumnSelection(
            design,
            [.. Enumerable.Range(0, design.Size).Except(plain.Select(column => column.Index))]
        );
        int columnsPerChunk = Math.Max(1, ValuesPerChunk / design.RowCount);
        return u =>
        {
            double[] sums = others.Spread(Weighted(others.Design, u));
            Chunks.Run((plain.Length + columnsPerChunk - 1) / columnsPerChunk, resources, SumChunk);
            return sums;

            void SumChunk(int thread, int chunk)
            {
                foreach (DenseColumn column in plain.Skip(chunk * columnsPerChunk).Take(columnsPerChunk))
                    sums[column.Index] = DotOverRows(u, column.Multipliers[0], design.Rows);
            }
        };
    }

    /// <summary>Each column's weighted mean and its standard deviation with divisor Σw, as glmnet takes it.</summary>
    public static (double[] Means, double[] Deviations) Moments(Observations data, Resources resources)
    {
        Design design = data.Design;
        double[] means = Averages(data, squaredAbout: null, resources);
        double[] variances = Averages(data, squaredAbout: means, resources);
        double[] deviations = new double[design.Size];
        for (int slot = 0; slot < design.SlotColumns.Length; slot++)
        {
            int j = design.SlotColumns[slot];
            if (j == SlotLayout.NoColumn)
                continue;
            double variance = slot < design.DenseSlots ? variances[j] : variances[j] - means[j] * means[j];
            double deviation = Math.Sqrt(Math.Max(0, variance));
            deviations[j] = deviation > ConstantSpread * Math.Abs(means[j]) ? deviation : 0;
        }
        return (means, deviations);
    }

    private static double DotOverRows(double[] u, double[] bySourceRow, RowSet rows)
    {
        if (rows.List is not { } list)
            return VectorOps.Dot(u, bySourceRow);
        double sum = 0;
        for (int i = 0; i < list.Length; i++)
            sum += u[i] * bySourceRow[list[i]];
        return sum;
    }

    // The weighted averages of the values or, given centres, of their squares. Dense columns are centred first, since
    // a year's squares would cancel. The others are mostly zeros, and are left uncentred.
    private static double[] Averages(Observations data, double[]? squaredAbout, Resources resources)
    {
        Design design = data.Design;
        double[] bySlot = RowPass.Sum(design, resources, buffers: 2, design.SlotColumns.Length, AddBlock);
        double totalWeight = data.TotalWeight;
        double[] averages = new double[design.Size];
        foreach ((int slot, int column) in design.SlotColumns.Index())
        {
            if (column != SlotLayout.NoColumn)
                averages[column] = bySlot[slot] / totalWeight;
        }
        return averages;

        void AddBlock(DesignBlock block, double[] sums)
        {
            double* weights = block.Buffer(0);
            block.Gather(data.Weights, weights, constant: 1);
            AddDense(block, weights, squaredAbout, sums);
            if (design.Dense.Length < design.Size)
                AddScattered(block, weights, squared: squaredAbout is not null, sums);
        }
    }

    private static void AddDense(DesignBlock block, double* weights, double[]? squaredAbout, double[] sums)
    {
        double* values = block.Buffer(1);
        foreach ((int slot, DenseColumn column) in block.Design.Dense.Index())
        {
            block.Gather(null, values, constant: -squaredAbout?[column.Index] ?? 0);
            VectorOps.Best.AddScaled(1, block.DenseStrip(slot), values, block.Count);
            if (squaredAbout is not null)
                VectorOps.Best.Multiply(values, values, values, block.Count);
            sums[slot] += VectorOps.Best.Dot(weights, values, block.Count);
        }
    }

    private static void AddScattered(DesignBlock block, double* weights, bool squared, double[] sums)
    {
        double weight = 0;
        Action<int, double> add = (slot, x) => sums[slot] += weight * (squared ? x * x : x);
        for (int i = 0; i < block.Count; i++)
        {
            weight = weights[i];
            block.ForEachScattered(i, add);
        }
    }
}
