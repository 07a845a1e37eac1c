using Linkfit.Numerics;

namespace Linkfit.Formulas;

/// <summary>
/// Accumulates X′u and the lower triangle of X′WX by slot. Dense columns go through register tiles; a factor with itself
/// is diagonal, two factors are a cross-tabulation, and a factor with the dense columns is a vector sum for each level.
/// </summary>
internal sealed unsafe class CrossProducts(Design design) : IDisposable
{
    private const int Stride = DesignBlock.Stride;

    private readonly int slots = design.SlotColumns.Length, rowLength = Hardware.Padded(design.SlotColumns.Length), denseSlots = design.DenseSlots;
    private readonly Scratch scores = new(design.SlotColumns.Length);
    private Scratch? matrix, weighted;
    private bool hasMatrix;

    public void Clear(bool withMatrix)
    {
        new Span<double>(scores.Start, slots).Clear();
        if (hasMatrix = withMatrix)
        {
            matrix ??= new((long)slots * rowLength);
            weighted ??= new(Stride * (4L + (slots > denseSlots ? denseSlots : 0)));
            for (int i = 0; i < slots; i++)
                new Span<double>(matrix.Start + (long)i * rowLength, Math.Min(rowLength, Math.Max(i + 4, denseSlots))).Clear();
        }
    }

    public void AddScores(DesignBlock block, double* u)
    {
        double* sums = scores.Start;
        int count = block.Count;
        VectorOps.Best.AddTransposed(block.Dense, Stride, design.Dense.Length, u, sums, block.Padded);
        for (int f = 0; f < design.Factors.Length; f++)
        {
            int* level = block.Slots(f);
            double* values = block.Values(f);
            for (int i = 0; i < count; i++)
                sums[level[i]] += values == null ? u[i] : u[i] * values[i];
        }
        for (int i = 0; design.Sparse is { } sparse && i < count; i++)
        {
            for (int row = block.SourceRow(i), k = sparse.Starts[row]; k < sparse.Starts[row + 1]; k++)
                sums[denseSlots + sparse.Indices[k]] += u[i] * sparse.Values[k];
        }
    }

    public void AddWeights(DesignBlock block, double* w)
    {
        VectorOps ops = VectorOps.Best;
        double* tile = weighted!.Start, byRow = tile + 4 * Stride;
        for (int j = 0; j < design.Dense.Length; j += 4)
        {
            for (int k = 0; k < 4; k++)
            {
                ops.Multiply(w, block.Dense + (long)Stride * (j + k), tile + Stride * k, block.Padded);
                block.Prefetch(j + k);
            }
            ops.AddCrossProducts(tile, block.Dense, Stride, j + 4, matrix!.Start + (long)j * rowLength, rowLength, block.Padded);
            if (slots > denseSlots)
                Transpose(tile, byRow + j, block.Count);
        }
        for (int f = 0; f < design.Factors.Length; f++)
            AddFactor(block, f, w, byRow);
        if (design.Sparse is { } sparse)
            AddSparse(block, sparse, w);
    }

    public void Add(CrossProducts other)
    {
        VectorOps.Best.AddScaled(1, other.scores.Start, scores.Start, slots);
        for (int i = 0; hasMatrix && i < slots; i++)
            VectorOps.Best.AddScaled(1, other.matrix!.Start + (long)i * rowLength, matrix!.Start + (long)i * rowLength, i + 1);
    }

    public void CopyScores(Span<double> target)
    {
        for (int slot = 0; slot < slots; slot++)
        {
            if (design.SlotColumns[slot] is var column and >= 0)
                target[column] = scores.Start[slot];
        }
    }

    /// <summary>Writes the whole symmetric matrix, with rows <paramref name="stride"/> apart.</summary>
    public void CopyMatrix(Span<double> target, int stride)
    {
        int[] columns = design.SlotColumns;
        for (int i = 0; i < slots; i++)
        {
            double* row = matrix!.Start + (long)i * rowLength;
            for (int j = 0; j <= i && columns[i] >= 0; j++)
            {
                if (columns[j] >= 0)
                    target[columns[i] * stride + columns[j]] = target[columns[j] * stride + columns[i]] = row[j];
            }
        }
    }

    public void Dispose()
    {
        scores.Dispose();
        matrix?.Dispose();
        weighted?.Dispose();
    }

    private void Transpose(double* tile, double* byRow, int count)
    {
        for (int i = 0, step = denseSlots; i < count; i++, byRow += step)
            (byRow[0], byRow[1], byRow[2], byRow[3]) = (tile[i], tile[Stride + i], tile[2 * Stride + i], tile[3 * Stride + i]);
    }

    private void AddFactor(DesignBlock block, int factor, double* w, double* byRow)
    {
        int* level = block.Slots(factor);
        double* values = block.Values(factor), sums = matrix!.Start, scaled = w;
        (int count, nint length) = (block.Count, rowLength);
        VectorOps.Best.AddRows(byRow, denseSlots, values, level, sums, rowLength, count);
        if (values != null)
            VectorOps.Best.Multiply(w, values, scaled = weighted!.Start, count);
        for (int other = 0; other <= factor; other++)
        {
            int* otherLevel = block.Slots(other);
            double* products = scaled;
            if (block.Values(other) != null)
                VectorOps.Best.Multiply(scaled, block.Values(other), products = weighted!.Start + Stride, count);
            for (int i = 0; i < count; i++)
                sums[level[i] * length + otherLevel[i]] += products[i];
        }
    }

    private void AddSparse(DesignBlock block, SparseRows sparse, double* w)
    {
        for (int i = 0; i < block.Count; i++)
        {
            int row = block.SourceRow(i), first = sparse.Starts[row];
            for (int k = first; k < sparse.Starts[row + 1]; k++)
            {
                double product = w[i] * sparse.Values[k];
                double* sums = matrix!.Start + (long)(denseSlots + sparse.Indices[k]) * rowLength;
                if (design.HasIntercept)
                    sums[0] += product;
                for (int m = first; m <= k; m++)
                    sums[denseSlots + sparse.Indices[m]] += product * sparse.Values[m];
            }
        }
    }
}
