using Linkfit.CompilerServices;
using Linkfit.Numerics;

namespace Linkfit.Matrices;

/// <summary>
/// The fused pass for a density of several parameters. It takes each block through every η, the density, each part's X′u
/// and each pair's X′WX while the block is in cache.
/// </summary>
internal sealed unsafe class DensityPass : IDisposable
{
    private readonly Observations data;
    private readonly PartLayout layout;
    private readonly DensityKernel density;
    private readonly Resources resources;
    private readonly (int Later, int Earlier)[] pairs;
    private readonly RowPass<Worker> pass;
    private double[][] betasBySlot = [];
    private bool formsMatrix;

    public DensityPass(Observations data, PartLayout layout, DensityKernel density, Resources resources)
    {
        this.data = data;
        this.layout = layout;
        this.density = density;
        this.resources = resources;
        Shared = new(data.Design);
        pairs =
        [
            .. layout.All.SelectMany(later => Enumerable.Range(0, later + 1), (later, earlier) => (later, earlier)),
        ];
        pass = new(Shared.Design, resources, () => new(this));
    }

    public SharedColumns Shared { get; }

    /// <summary>Whether to do without the error bounds, which take most of the density's time.</summary>
    public bool IsRough { get; set; }

    public IrlsTotals Run(double[] beta, bool withMatrix)
    {
        SetCoefficients(beta);
        formsMatrix = withMatrix;
        return pass.Run(static (total, part) => total.Add(part)).Totals();
    }

    public double LogLikelihood(double[] beta)
    {
        SetCoefficients(beta);
        int strips = DensityBlock.Strips(layout.Count);
        return RowPass.Sum(Shared.Design, resources, strips, length: 1, (block, sum) =>
            sum[0] += density.SumOfLogs(Load(block))
        )[0];
    }

    /// <summary>For each parameter, the weighted score of each row in use.</summary>
    public double[][] RowScores(double[] beta)
    {
        SetCoefficients(beta);
        double[][] scores = [.. layout.All.Select(_ => LargeArrays.Uninitialised<double>(data.Rows.Count))];
        RowPass.ForEach(Shared.Design, resources, DensityBlock.Strips(layout.Count), KeepScores);
        return scores;

        void KeepScores(DesignBlock block)
        {
            DensityBlock rows = Load(block);
            density.Terms(rows, IsRough);
            for (int part = 0; part < scores.Length; part++)
                new Span<double>(rows.Slope(part), block.Count).CopyTo(scores[part].AsSpan(block.Start));
        }
    }

    public void Dispose() => pass.Dispose();

    private void SetCoefficients(double[] beta)
    {
        betasBySlot = new double[layout.Count][];
        foreach (int part in layout.All)
        {
            double[] shared = new double[Shared.Design.Size];
            foreach (int j in layout.ColumnsOf(part))
                shared[Shared.Places[j]] += beta[j];
            betasBySlot[part] = DesignBlock.BySlot(Shared.Design, shared);
        }
    }

    private DensityBlock Load(DesignBlock block)
    {
        var rows = new DensityBlock(block.Buffer(0), DesignBlock.Stride, layout.Count, block.PaddedCount);
        block.Gather(data.Y, rows.Y);
        block.PadWithFirst(rows.Y);
        block.Gather(data.Weights, rows.Weights, constant: 1);
        for (int part = 0; part < layout.Count; part++)
        {
            block.Gather(data.OffsetOf(part), rows.Eta(part));
            block.AddProduct(betasBySlot[part], rows.Eta(part));
            block.PadWithFirst(rows.Eta(part));
        }
        return rows;
    }

    // Against a part that is only an intercept, X′WX is just X′w.
    private bool NeedsMatrix(int slope)
    {
        if (slope < layout.Count)
            return false;
        (int later, int earlier) = pairs[slope - layout.Count];
        return !layout.IsConstant(later) && !layout.IsConstant(earlier);
    }

    private sealed class Worker(DensityPass owner)
        : BlockWorker(owner.Shared.Design, DensityBlock.Strips(owner.layout.Count))
    {
        private readonly PartLayout layout = owner.layout;
        private readonly int[] places = owner.Shared.Places;

        // For each of the density's slopes.
        private readonly CrossProducts[] products =
        [
            .. Enumerable
                .Range(0, DensityBlock.SlopeCount(owner.layout.Count))
                .Select(_ => new CrossProducts(owner.Shared.Design)),
        ];
        private RowSums sums;

        private int SlopesInUse => owner.formsMatrix ? products.Length : layout.Count;

        public override void Reset()
        {
            sums = RowSums.Empty;
            for (int slope = 0; slope < SlopesInUse; slope++)
                products[slope].Clear(owner.NeedsMatrix(slope));
        }

        public override void Process()
        {
            if (!double.IsFinite(sums.Loss))
                return;
            DensityBlock rows = owner.Load(Block);
            sums += owner.density.Terms(rows, owner.IsRough);
            for (int slope = 0; slope < SlopesInUse && double.IsFinite(sums.Loss); slope++)
            {
                if (owner.NeedsMatrix(slope))
                    products[slope].AddMatrix(Block, rows.Slope(slope));
                else
                    products[slope].AddScores(Block, rows.Slope(slope));
            }
        }

        public void Add(Worker other)
        {
            sums += other.sums;
            for (int slope = 0; slope < SlopesInUse; slope++)
                products[slope].Add(other.products[slope]);
        }

        public IrlsTotals Totals()
        {
            double[] score = new double[places.Length];
            double[] shared = new double[Block.Design.Size];
            foreach (int part in layout.All)
            {
                products[part].CopyScores(shared);
                foreach (int j in layout.ColumnsOf(part))
                    score[j] = shared[places[j]];
            }
            return new(sums, score) { Matrix = owner.formsMatrix && double.IsFinite(sums.Loss) ? Matrix() : null };
        }

        public override void Dispose()
        {
            foreach (CrossProducts sum in products)
                sum.Dispose();
            base.Dispose();
        }

        private double[] Matrix()
        {
            int size = places.Length;
            int width = Block.Design.Size;
            double[] matrix = new double[size * size];
            double[] shared = new double[width * width];
            foreach ((int pair, (int later, int earlier)) in owner.pairs.Index())
            {
                CopyShared(layout.Count + pair, shared, width);
                for (int j = layout.StartOf(later); j < layout.StartOf(later + 1); j++)
                {
                    for (int k = layout.StartOf(earlier); k < layout.StartOf(earlier + 1); k++)
                        matrix[j * size + k] = matrix[k * size + j] = shared[places[j] * width + places[k]];
                }
            }
            return matrix;
        }

        // The intercept is the first shared column, so X′w is the first row and column.
        private void CopyShared(int slope, double[] shared, int width)
        {
            if (owner.NeedsMatrix(slope))
            {
                products[slope].CopyMatrix(shared, width);
                return;
            }
            products[slope].CopyScores(shared);
            for (int j = 0; j < width; j++)
                shared[j * width] = shared[j];
        }
    }
}
