using Linkfit.CompilerServices;
using Linkfit.Numerics;

namespace Linkfit.Matrices;

/// <summary>Fills a block's scores and weights from its y, η and prior weights, and returns its sums.</summary>
internal delegate RowSums RowModel(in RowBlock rows, bool observed);

/// <summary>Which information matrix a pass brings, if any.</summary>
internal enum Information
{
    None,
    Observed,
    Expected,
}

/// <summary>What a pass has summed: the row model's sums, X′u, and X′WX if it was asked for.</summary>
internal readonly record struct IrlsTotals(RowSums Sums, double[] Score)
{
    /// <summary>X′WX by the normal equations.</summary>
    public double[]? Matrix { get; init; }

    /// <summary>By QR, the R of the rows whose weight is positive.</summary>
    public double[]? Upper { get; init; }

    /// <summary>By QR, the R of the rows whose weight is negative, if there are any.</summary>
    public double[]? NegativeUpper { get; init; }

    /// <summary>X′WX in blocks, where factors are absorbed.</summary>
    public BlockInformation? Blocks { get; init; }
}

/// <summary>A pass that takes the rows through a row model, and sums X′u and, if asked, X′WX.</summary>
internal interface IIrlsPass : IDisposable
{
    IrlsTotals Run(double[] beta, RowModel model, Information information, bool byQr);
}

/// <summary>
/// The fused pass of iteratively reweighted least squares. It takes each block through η, the row model, X′u and X′WX
/// while the block is in cache. By QR, η and X′u are summed in twice the precision, so that Newton's steps are also
/// iterative refinement.
/// </summary>
internal sealed unsafe class IrlsPass : IIrlsPass
{
    private readonly Observations data;
    private readonly RowPass<Worker> pass;
    private Request request;

    public IrlsPass(Observations data, Resources resources)
    {
        this.data = data;
        pass = new(data.Design, resources, () => new(this));
    }

    /// <summary>The loss of the saturated model: the terms in y alone, which no other pass computes.</summary>
    public static SaturatedLoss Saturated(Observations data, FamilyKernel family, Resources resources)
    {
        Design noColumns = data.Design.Constant(intercept: false);
        double[] sums = RowPass.Sum(noColumns, resources, buffers: 2, length: 2, AddBlock);
        return new(sums[0], sums[1]);

        void AddBlock(DesignBlock block, double[] totals)
        {
            var rows = new RowBlock(y: block.Buffer(0), null, prior: block.Buffer(1), null, null, block.PaddedCount);
            block.Gather(data.Y, rows.Y);
            block.Gather(data.Weights, rows.Prior, constant: 1);
            block.PadWithFirst(rows.Y);
            RowSums part = family.SaturatedLoss(rows);
            totals[0] += part.Loss;
            totals[1] += part.Magnitude;
        }
    }

    /// <summary>
    /// The loss and its magnitude at given linear predictors, which are in the order of the rows in use.
    /// </summary>
    public static RowSums SumsAt(Observations data, FamilyKernel family, double[] etas, Resources resources)
    {
        Design noColumns = data.Design.Constant(intercept: false);
        double[] sums = RowPass.Sum(noColumns, resources, Worker.RowBuffers, length: 2, AddBlock);
        return RowSums.Empty with { Loss = sums[0], Magnitude = sums[1] };

        void AddBlock(DesignBlock block, double[] totals)
        {
            RowBlock rows = GatherRows(block, data);
            etas.AsSpan(block.Start, block.Count).CopyTo(rows.Etas);
            block.PadWithFirst(rows.Y);
            block.PadWithFirst(rows.Eta);
            RowSums part = family.Irls(rows, observed: false);
            totals[0] += part.Loss;
            totals[1] += part.Magnitude;
        }
    }

    public IrlsTotals Run(double[] beta, RowModel model, Information information, bool byQr)
    {
        request = new(beta, DesignBlock.BySlot(data.Design, beta), model, information, byQr);
        return pass.Run(static (total, part) => total.Add(part)).Totals();
    }

    public void Dispose() => pass.Dispose();

    // η starts as the offset.
    private static RowBlock GatherRows(DesignBlock block, Observations data)
    {
        var rows = new RowBlock(
            y: block.Buffer(0),
            eta: block.Buffer(1),
            prior: block.Buffer(2),
            score: block.Buffer(3),
            weight: block.Buffer(4),
            block.PaddedCount
        )
        {
            Start = block.Start,
        };
        block.Gather(data.Y, rows.Y);
        block.Gather(data.Offset, rows.Eta);
        block.Gather(data.Weights, rows.Prior, constant: 1);
        return rows;
    }

    private readonly record struct Request(
        double[] Beta,
        double[] BetaBySlot,
        RowModel Model,
        Information Information,
        bool ByQr
    )
    {
        public bool FormsMatrix => Information != Information.None && !ByQr;

        public bool FormsUpper => Information != Information.None && ByQr;
    }

    private sealed class Worker(IrlsPass owner) : BlockWorker(owner.data.Design, RowBuffers)
    {
        // y, η, the prior weight, the score and the working weight.
        public const int RowBuffers = 5;

        private readonly Observations data = owner.data;
        private readonly CrossProducts products = new(owner.data.Design);
        private QrSums? qr;
        private RowSums sums;

        private bool IsInsideDomain => double.IsFinite(sums.Loss);

        public override void Reset()
        {
            Request request = owner.request;
            sums = RowSums.Empty;
            Block.CallerFetchesAhead = request.FormsMatrix;
            products.Clear(request.FormsMatrix);
            qr = request.ByQr ? new(data.Design.Size, request.FormsUpper) : null;
        }

        public override void Process()
        {
            if (!IsInsideDomain)
                return;
            RowBlock rows = GatherRows(Block, data);
            if (qr is null)
                AddByNormalEquations(rows);
            else
                AddByQr(rows, qr);
        }

        public void Add(Worker other)
        {
            sums += other.sums;
            products.Add(other.products);
            if (qr is not null && other.qr is not null)
                qr.Add(other.qr);
        }

        public IrlsTotals Totals()
        {
            if (qr is not null)
                return new(sums, qr.Scores()) { Upper = qr.Upper, NegativeUpper = qr.NegativeUpper };

            int size = data.Design.Size;
            double[] score = new double[size];
            products.CopyScores(score);
            if (!owner.request.FormsMatrix || !IsInsideDomain)
                return new(sums, score);

            double[] matrix = new double[size * size];
            products.CopyMatrix(matrix, size);
            return new(sums, score) { Matrix = matrix };
        }

        public override void Dispose()
        {
            products.Dispose();
            base.Dispose();
        }

        private void AddByNormalEquations(in RowBlock rows)
        {
            Block.AddProduct(owner.request.BetaBySlot, rows.Eta);
            ApplyModel(rows);
            if (!IsInsideDomain)
                return;
            products.AddScores(Block, rows.Score);
            if (owner.request.FormsMatrix)
                products.AddMatrix(Block, rows.Weight);
        }

        private void AddByQr(in RowBlock rows, QrSums totals)
        {
            double* x = Block.Expand();
            fixed (double* beta = owner.request.Beta)
                VectorOps.Best.AddProductExactly(x, DesignBlock.Stride, data.Design.Size, beta, rows.Eta, rows.Count);
            ApplyModel(rows);
            if (IsInsideDomain)
                totals.Add(Block, x, rows);
        }

        private void ApplyModel(in RowBlock rows)
        {
            Block.PadWithFirst(rows.Y);
            Block.PadWithFirst(rows.Eta);
            sums += owner.request.Model(rows, observed: owner.request.Information == Information.Observed);
        }
    }
}

/// <summary>
/// Twice the negative log-likelihood of a perfect fit, and the size of the terms that were summed for it.
/// </summary>
internal readonly record struct SaturatedLoss(double Loss, double Magnitude);
