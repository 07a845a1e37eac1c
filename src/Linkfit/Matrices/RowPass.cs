using Linkfit.Numerics;

namespace Linkfit.Matrices;

/// <summary>The size of a pass's chunks, and the passes that need no worker of their own.</summary>
internal static unsafe class RowPass
{
    // The chunks fix the order in which sums are added, so changing any of these numbers changes the last bits of fits.
    // All are judgements: larger chunks are handed out and merged less often, and smaller ones keep more threads busy.

    /// <summary>The cycles that any row costs.</summary>
    private const double CyclesPerRow = 10;

    /// <summary>The cycles to load and weight one dense value.</summary>
    private const double CyclesPerDenseColumn = 2;

    /// <summary>How many entries of the dense square of X′WX the tiles cover in a cycle.</summary>
    private const double DensePairsPerCycle = 24;

    /// <summary>The cycles for one scattered entry, besides one for each pair of them.</summary>
    private const double CyclesPerScatteredEntry = 6;

    /// <summary>The least work for which a chunk is worth handing to a thread.</summary>
    private const double LeastCyclesPerChunk = 400_000;

    /// <summary>The work that a chunk should do for each entry of the matrix that must then be merged.</summary>
    private const double ChunkCyclesPerMatrixEntry = 30;

    private const int LeastBlocksPerChunk = 4;

    private const int MostBlocksPerChunk = 4096;

    /// <summary>The chunk of <see cref="Sum"/>, which has no matrix to merge.</summary>
    private const int BlocksPerSumChunk = 16;

    /// <summary>Roughly the cycles that a row's part of X′WX costs.</summary>
    public static double RowCost(Design design)
    {
        int dense = design.Dense.Length;
        double sparsePerRow = design.Sparse is { } sparse
            ? (double)sparse.Values.Length / Math.Max(1, design.Rows.Total)
            : 0;
        double scattered = design.Factors.Length + sparsePerRow;

        double denseCost = dense * (CyclesPerDenseColumn + dense / DensePairsPerCycle);
        double scatteredCost = scattered * (scattered + CyclesPerScatteredEntry);
        return CyclesPerRow + denseCost + scatteredCost;
    }

    /// <summary>Enough rows that merging a chunk's matrix costs little beside filling it.</summary>
    public static int ChunkRows(Design design)
    {
        double slots = design.SlotColumns.Length;
        double cycles = Math.Max(LeastCyclesPerChunk, ChunkCyclesPerMatrixEntry * slots * slots);
        double rows = cycles / RowCost(design);
        int blocks = (int)Math.Clamp(rows / DesignBlock.Capacity, LeastBlocksPerChunk, MostBlocksPerChunk);
        return blocks * DesignBlock.Capacity;
    }

    /// <summary>Calls an action on every block, in parallel.</summary>
    public static void ForEach(Design design, Resources resources, int buffers, Action<DesignBlock> action) =>
        Sum(design, resources, buffers, length: 0, (block, _) => action(block));

    /// <summary>Totals what an action adds, for every block, to an array of the given length.</summary>
    public static double[] Sum(
        Design design,
        Resources resources,
        int buffers,
        int length,
        Action<DesignBlock, double[]> action
    )
    {
        using var pass = new RowPass<SumWorker>(
            design,
            resources,
            create: () => new(design, buffers, length, action),
            chunkRows: BlocksPerSumChunk * DesignBlock.Capacity
        );
        return pass.Run((total, part) => VectorOps.AddScaled(1, part.Sums, total.Sums)).Sums;
    }

    /// <summary>offset + Xβ, in the order of the design's rows.</summary>
    public static double[] Multiply(Design design, ReadOnlySpan<double> beta, double[]? offset, Resources resources)
    {
        double[] bySlot = DesignBlock.BySlot(design, beta);
        double[] result = design.Rows.NewVector();
        ForEach(design, resources, buffers: 1, MultiplyBlock);
        return result;

        void MultiplyBlock(DesignBlock block)
        {
            double* eta = block.Buffer(0);
            block.Gather(offset, eta);
            block.AddProduct(bySlot, eta);
            new Span<double>(eta, block.Count).CopyTo(result.AsSpan(block.Start));
        }
    }

    /// <summary>The largest |x·v| of any row.</summary>
    public static double LargestProduct(Design design, double[] v, Resources resources) =>
        design.Pages.Max(page => Multiply(page, v, offset: null, resources).Max(Math.Abs));

    /// <summary>
    /// Σ (x·v)² over some vectors, for each row: x′Ax for the A whose root they are, with no n × n or n × p array.
    /// </summary>
    public static double[] SquaredLengths(Design design, double[][] vectors, Resources resources)
    {
        if (design.Rows.Paged is null && VectorsByRow.Suits(design, vectors.Length))
            return new VectorsByRow(design, vectors).SquaredLengths(resources);

        double[][] vectorsBySlot = [.. vectors.Select(vector => DesignBlock.BySlot(design, vector))];
        double[] result = design.Rows.NewVector();
        ForEach(design, resources, buffers: 1, AddSquares);
        return result;

        void AddSquares(DesignBlock block)
        {
            double* product = block.Buffer(0);
            fixed (double* sums = &result[block.Start])
            {
                foreach (double[] vector in vectorsBySlot)
                {
                    block.Gather(source: null, product, constant: 0);
                    block.AddProduct(vector, product);
                    VectorOps.Best.Multiply(product, product, product, block.Count);
                    VectorOps.Best.AddScaled(1, product, sums, block.Count);
                }
            }
        }
    }

    /// <summary>x′Ax for each row. The diagonal belongs to plain factors, whose values are their own squares.</summary>
    public static double[] QuadraticForms(Design design, InverseParts matrix, Resources resources)
    {
        double[] forms = SquaredLengths(design, matrix.Vectors, resources);
        return matrix.Diagonal is null ? forms : forms.Plus(Multiply(design, matrix.Diagonal, offset: null, resources));
    }

    /// <summary>The rows of the matrix, written out one at a time.</summary>
    public static IEnumerable<double[]> Rows(Design design)
    {
        using var block = new DesignBlock(design, buffers: 0);
        for (int start = 0; start < design.RowCount; start += block.Count)
        {
            block.Load(start);
            for (int i = 0; i < block.Count; i++)
            {
                double[] row = new double[design.Size];
                block.AddRow(i, factor: 1, row);
                yield return row;
            }
        }
    }

    /// <summary>Each row's entries that are not zero. One list serves every row in turn.</summary>
    public static IEnumerable<List<(int Index, double Value)>> Entries(Design design)
    {
        using var block = new DesignBlock(design, buffers: 0);
        List<(int Index, double Value)> entries = [];
        Action<int, double> add = (column, value) =>
        {
            if (value != 0)
                entries.Add((column, value));
        };
        for (int start = 0; start < design.RowCount; start += block.Count)
        {
            block.Load(start);
            for (int i = 0; i < block.Count; i++)
            {
                entries.Clear();
                block.ForEachEntry(i, add);
                yield return entries;
            }
        }
    }

    /// <summary>One row of the matrix.</summary>
    public static double[] Row(Design design, int i)
    {
        var onlyThatRow = new RowSet([design.Rows[i]], design.Rows.Total);
        return Rows(design.On(onlyThatRow)).First();
    }

    /// <summary>Holds one chunk's part of a <see cref="Sum"/>.</summary>
    private sealed class SumWorker(Design design, int buffers, int length, Action<DesignBlock, double[]> action)
        : BlockWorker(design, buffers)
    {
        public double[] Sums { get; } = new double[length];

        public override void Reset() => Array.Clear(Sums);

        public override void Process() => action(Block, Sums);
    }
}
