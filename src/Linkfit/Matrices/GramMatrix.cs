using System.Runtime.CompilerServices;
using Linkfit.Numerics;

namespace Linkfit.Matrices;

/// <summary>
/// Accumulates the lower triangle of the weighted Gram matrix X′WX, with a row and a column for each slot.
/// </summary>
/// <remarks>
/// Each part of the triangle has a kernel of its own:
/// <code>
///             dense                    factor 0           factor 1
/// dense       register tiles
/// factor 0    a vector sum by level    diagonal
/// factor 1    a vector sum by level    cross-tabulation   diagonal
/// </code>
/// A sparse design has no factors, and no dense column but the intercept. Its rows add their entries pair by pair.
/// </remarks>
internal sealed unsafe class GramMatrix : IDisposable
{
    private const int Stride = DesignBlock.Stride;

    /// <summary>The intercept, when there is one, is the first dense column.</summary>
    private const int InterceptSlot = 0;

    private readonly Design design;
    private readonly int slots;
    private readonly int denseSlots;

    // A square with rows padded to whole vectors. What lies above the diagonal means nothing.
    private readonly Scratch sums;
    private readonly int rowLength;

    // The workspace has two parts. First come four strips, for WX in the columns of the tiles at hand. If there are
    // scattered slots, all the dense columns of WX follow, transposed: denseSlots values for each row of the block.
    private readonly Scratch workspace;
    private readonly double* weightedStrips;
    private readonly double* weightedRows;

    public GramMatrix(Design design)
    {
        this.design = design;
        slots = design.SlotColumns.Length;
        denseSlots = design.DenseSlots;
        rowLength = Hardware.Padded(slots);
        sums = new((long)slots * rowLength);

        long stripsLength = Stride * Tile.Width;
        long rowsLength = HasScatteredSlots ? (long)Stride * denseSlots : 0;
        workspace = new(stripsLength + rowsLength);
        weightedStrips = workspace.Start;
        weightedRows = weightedStrips + stripsLength;
    }

    private bool HasScatteredSlots => slots > denseSlots;

    /// <summary>Zeroes all that the kernels write: the triangle, and the rest of each tile on the diagonal.</summary>
    public void Clear()
    {
        for (int slot = 0; slot < slots; slot++)
        {
            int written = Math.Max(slot + Tile.Width, denseSlots);
            new Span<double>(Row(slot), Math.Min(rowLength, written)).Clear();
        }
    }

    /// <summary>Adds a block's X′WX, where w is the diagonal of W.</summary>
    public void AddBlock(DesignBlock block, double* w)
    {
        AddDenseWithDense(block, w);
        AddFactorsWithDense(block);
        for (int f = 0; f < design.Factors.Length; f++)
            AddFactorWithFactors(block, f, w);
        if (design.Sparse is { } sparse)
            AddSparse(block, sparse, w);
    }

    /// <summary>Adds the sums of other rows.</summary>
    public void Add(GramMatrix other)
    {
        for (int slot = 0; slot < slots; slot++)
            VectorOps.Best.AddScaled(1, other.Row(slot), Row(slot), slot + 1);
    }

    /// <summary>Writes the whole symmetric matrix, by column, with rows <paramref name="stride"/> apart.</summary>
    public void CopyTo(Span<double> target, int stride)
    {
        FillDiagonalsFromIntercept();
        int[] columns = design.SlotColumns;
        for (int i = 0; i < slots; i++)
        {
            if (columns[i] == SlotLayout.NoColumn)
                continue;
            double* row = Row(i);
            for (int j = 0; j <= i; j++)
            {
                if (columns[j] == SlotLayout.NoColumn)
                    continue;
                double sum = row[j];
                target[columns[i] * stride + columns[j]] = sum;
                target[columns[j] * stride + columns[i]] = sum;
            }
        }
    }

    public void Dispose()
    {
        sums.Dispose();
        workspace.Dispose();
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private double* Row(int slot) => sums.Start + (long)slot * rowLength;

    /// <summary>Sums a row of tiles at a time, and leaves WX in <see cref="weightedRows"/> for the factors.</summary>
    private void AddDenseWithDense(DesignBlock block, double* w)
    {
        VectorOps ops = VectorOps.Best;
        for (int first = 0; first < design.Dense.Length; first += Tile.Width)
        {
            for (int k = 0; k < Tile.Width; k++)
                ops.Multiply(w, block.DenseStrip(first + k), weightedStrips + Stride * k, block.PaddedCount);

            // Each tile prefetches one column of the next block, so the tiles above have seen to the first few.
            int alreadyFetched = Math.Min(Tile.CountInTriangle(first), block.Ahead.Length);
            int columnsToDiagonal = first + Tile.Width;
            ops.AddCrossProducts(
                weightedStrips,
                block.Dense,
                Stride,
                columnsToDiagonal,
                Row(first),
                rowLength,
                block.PaddedCount,
                block.Ahead[alreadyFetched..]
            );

            if (HasScatteredSlots)
                TransposeStrips(first, block.Count);
        }
    }

    /// <summary>Copies the four weighted strips to their columns of <see cref="weightedRows"/>.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void TransposeStrips(int firstSlot, int count)
    {
        double* strips = weightedStrips;
        double* row = weightedRows + firstSlot;
        int step = denseSlots;
        for (int i = 0; i < count; i++, row += step)
        {
            row[0] = strips[i];
            row[1] = strips[Stride + i];
            row[2] = strips[2 * Stride + i];
            row[3] = strips[3 * Stride + i];
        }
    }

    /// <summary>Adds each row of WX, as vectors, to the row of the sums for its level of each factor.</summary>
    private void AddFactorsWithDense(DesignBlock block)
    {
        VectorOps ops = VectorOps.Best;
        int count = block.Count;
        int factors = design.Factors.Length;
        int f = 0;
        while (f < factors)
        {
            int* first = block.Slots(f);
            if (block.StartsThreePlainFactors(f, end: factors))
            {
                int* second = block.Slots(f + 1);
                int* third = block.Slots(f + 2);
                ops.AddRowsThrice(weightedRows, denseSlots, first, second, third, sums.Start, rowLength, count);
                f += 3;
            }
            else
            {
                ops.AddRows(weightedRows, denseSlots, block.Values(f), first, sums.Start, rowLength, count);
                f++;
            }
        }
    }

    /// <summary>Cross-tabulates a factor with each one before it, and with itself for its diagonal.</summary>
    private void AddFactorWithFactors(DesignBlock block, int f, double* w)
    {
        FactorBlock factor = design.Factors[f];
        double* amounts = w;
        if (!factor.IsPlain)
        {
            // The tiles are done with the strips by now.
            amounts = weightedStrips;
            VectorOps.Best.Multiply(w, block.Values(f), amounts, block.Count);
        }

        int partners = HasDiagonalInIntercept(factor) ? f : f + 1;
        LevelSums.CrossTabulate(block, partners, amounts, sums.Start, tableRows: block.Slots(f), rowLength);
    }

    /// <summary>
    /// A plain factor's diagonal equals its sums with the intercept, so it is copied at the end, not summed.
    /// </summary>
    private bool HasDiagonalInIntercept(FactorBlock factor) => factor.IsPlain && design.HasIntercept;

    private void FillDiagonalsFromIntercept()
    {
        int firstSlot = denseSlots;
        foreach (FactorBlock factor in design.Factors)
        {
            int endSlot = firstSlot + factor.Columns.Length;
            if (HasDiagonalInIntercept(factor))
            {
                for (int slot = firstSlot; slot < endSlot; slot++)
                    Row(slot)[slot] = Row(slot)[InterceptSlot];
            }
            firstSlot = endSlot;
        }
    }

    private void AddSparse(DesignBlock block, SparseRows sparse, double* w)
    {
        int count = block.Count;
        for (int i = 0; i < count; i++)
        {
            int sourceRow = block.SourceRow(i);
            int firstEntry = sparse.Starts[sourceRow];
            for (int k = firstEntry; k < sparse.Starts[sourceRow + 1]; k++)
            {
                double weighted = w[i] * sparse.Values[k];
                double* row = Row(denseSlots + sparse.Indices[k]);
                if (design.HasIntercept)
                    row[InterceptSlot] += weighted;

                // The indices rise, so the entries up to this one are those in the lower triangle.
                for (int m = firstEntry; m <= k; m++)
                    row[denseSlots + sparse.Indices[m]] += weighted * sparse.Values[m];
            }
        }
    }
}
