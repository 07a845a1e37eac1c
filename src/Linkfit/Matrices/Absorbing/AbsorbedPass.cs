using Linkfit.CompilerServices;
using Linkfit.Numerics;

namespace Linkfit.Matrices;

/// <summary>The blocks of an information, with absorbed factors Z and other columns X.</summary>
/// <param name="Absorption">Z and X.</param>
/// <param name="Rest">X′WX.</param>
/// <param name="Cross">Z′WX, with a row for each level.</param>
/// <param name="LevelWeights">The diagonal of Z′WZ.</param>
/// <param name="RowWeights">W for the rows in use. It is kept only if Z′WZ is more than its diagonal.</param>
internal sealed record BlockInformation(
    Absorption Absorption,
    double[] Rest,
    double[] Cross,
    double[] LevelWeights,
    double[] RowWeights
)
{
    public Span<double> CrossRow(int level) => Cross.AsSpan(level * Absorption.Width, Absorption.Width);
}

/// <summary>
/// The fused pass for a design with absorbed factors. Their part of η goes into the offset of an ordinary pass over the
/// other columns, and each row's score and weight are then added up by level.
/// </summary>
internal sealed unsafe class AbsorbedPass : IIrlsPass
{
    private readonly Observations data;
    private readonly Resources resources;
    private readonly Absorption absorption;
    private readonly IrlsPass restPass;

    // By source row.
    private readonly double[] offset;

    // For the rows in use.
    private readonly double[] scores;
    private readonly double[] weights;

    public AbsorbedPass(Observations data, Resources resources)
    {
        this.data = data;
        this.resources = resources;
        absorption = new(data.Design);
        offset = LargeArrays.Uninitialised<double>(data.Rows.Total);
        scores = LargeArrays.Uninitialised<double>(data.Rows.Count);
        weights = LargeArrays.Uninitialised<double>(data.Rows.Count);
        restPass = new(data with { Design = absorption.Rest.Design, Offset = offset }, resources);
    }

    public IrlsTotals Run(double[] beta, RowModel model, Information information, bool byQr)
    {
        FillOffset(absorption.ByLevel(beta));
        IrlsTotals rest = restPass.Run(absorption.Rest.Pick(beta), KeepingRows, information, byQr: false);
        if (!double.IsFinite(rest.Sums.Loss))
            return new(rest.Sums, new double[beta.Length]);

        double[] score = absorption.Join(rest.Score, SumByLevel(scores));
        if (rest.Matrix is not { } restMatrix)
            return new(rest.Sums, score);

        double[] rowWeights = absorption.IsIterative ? [.. weights] : [];
        return new(rest.Sums, score) { Blocks = new(absorption, restMatrix, Cross(), SumByLevel(weights), rowWeights) };

        RowSums KeepingRows(in RowBlock rows, bool observed)
        {
            RowSums sums = model(rows, observed);
            int count = Math.Min(rows.Count, scores.Length - rows.Start);
            rows.Scores[..count].CopyTo(scores.AsSpan(rows.Start));
            rows.Weights[..count].CopyTo(weights.AsSpan(rows.Start));
            return sums;
        }
    }

    public void Dispose() => restPass.Dispose();

    private void FillOffset(double[] byLevel)
    {
        RowSet rows = data.Rows;
        int[] firstCodes = absorption.Factors[0].Codes;
        double[]? given = data.Offset;
        for (int i = 0; i < rows.Count; i++)
        {
            int row = rows[i];
            double sum = (given?[row] ?? 0) + byLevel[firstCodes[row]];
            for (int f = 1; f < absorption.Factors.Length; f++)
                sum += byLevel[absorption.LevelOf(f, row)];
            offset[row] = sum;
        }
    }

    private double[] SumByLevel(double[] amounts)
    {
        double[] sums = new double[absorption.Levels];
        RowSet rows = data.Rows;
        for (int f = 0; f < absorption.Factors.Length; f++)
        {
            int[] codes = absorption.Factors[f].Codes;
            Span<double> ofFactor = sums.AsSpan(absorption.FirstLevels[f]);
            for (int i = 0; i < amounts.Length; i++)
                ofFactor[codes[rows[i]]] += amounts[i];
        }
        return sums;
    }

    // Each factor's rows of Z′WX are summed by one thread, in the order of the data.
    private double[] Cross()
    {
        double[] cross = LargeArrays.Uninitialised<double>(absorption.Levels * absorption.Width);
        Array.Clear(cross);
        if (cross.Length > 0)
            Chunks.Run(absorption.Factors.Length, resources, (_, factor) => AddCross(factor, cross));
        return cross;
    }

    private void AddCross(int factor, double[] cross)
    {
        Design rest = absorption.Rest.Design;
        using var block = new DesignBlock(rest, buffers: 0);
        fixed (nint* rowStarts = new nint[DesignBlock.Capacity])
        fixed (double* table = cross)
        fixed (double* allWeights = weights)
        {
            for (int start = 0; start < rest.RowCount; start += DesignBlock.Capacity)
            {
                resources.Cancellation.ThrowIfCancellationRequested();
                block.Load(start);
                for (int i = 0; i < block.Count; i++)
                    rowStarts[i] = (nint)absorption.LevelOf(factor, block.SourceRow(i)) * absorption.Width;
                AddBlock(block, allWeights + start, table, rowStarts);
            }
        }
    }

    private static void AddBlock(DesignBlock block, double* w, double* table, nint* rowStarts)
    {
        Design rest = block.Design;
        int count = block.Count;
        for (int slot = 0; slot < rest.Dense.Length; slot++)
        {
            double* column = table + rest.Dense[slot].Index;
            double* x = block.DenseStrip(slot);
            for (int i = 0; i < count; i++)
                column[rowStarts[i]] += w[i] * x[i];
        }

        int[] slotColumns = rest.SlotColumns;
        for (int f = 0; f < rest.Factors.Length; f++)
        {
            int* slots = block.Slots(f);
            double* values = block.Values(f);
            for (int i = 0; i < count; i++)
            {
                int column = slotColumns[slots[i]];
                if (column != SlotLayout.NoColumn)
                    table[rowStarts[i] + column] += values == null ? w[i] : w[i] * values[i];
            }
        }
    }
}
