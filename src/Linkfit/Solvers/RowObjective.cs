using Linkfit.CompilerServices;
using Linkfit.Matrices;
using Linkfit.Numerics;

namespace Linkfit.Solvers;

/// <summary>An objective that is a sum over rows of a function of η, as a GLM's is.</summary>
internal sealed class RowObjective : Objective
{
    /// <summary>With fewer rows a pass is too quick for a saving on it to repay an extra iteration.</summary>
    public const int CostlyRows = 10_000;

    /// <summary>
    /// The cycles for each row from which X′WX outweighs the rest of a pass: about 20 numeric columns.
    /// </summary>
    private const double CostlyCycles = 60;

    /// <summary>With this many, the last step is still under 4e-6 standard errors.</summary>
    private const double MaxExtraTolerances = 1000;

    private readonly Design design;
    private readonly FamilyKernel? family;
    private readonly IIrlsPass pass;
    private readonly double count;
    private RowModel model;
    private bool usesQr;

    public RowObjective(Observations data, FamilyKernel family, Resources resources)
        : this(data, family.Irls, resources) => this.family = family;

    public RowObjective(Observations data, RowModel model, Resources resources)
        : base(data.Design.Size)
    {
        design = data.Design;
        count = data.Count;
        pass = design.IsAbsorbing ? new AbsorbedPass(data, resources) : new IrlsPass(data, resources);
        Resources = resources;
        this.model = model;
    }

    public Resources Resources { get; }

    public override bool HasOneInformation => family is null || family.IsCanonical;

    public override bool InformationIsCostly =>
        design.RowCount >= CostlyRows && (usesQr || design.IsAbsorbing || RowPass.RowCost(design) >= CostlyCycles);

    /// <summary>
    /// X′WX for given weights, by the design's rows: a matrix, or its R when <paramref name="byQr"/> is set.
    /// </summary>
    public static Evaluation Gram(Design design, Func<int, double> weightOf, bool byQr, Resources resources)
    {
        // The row model reads no response, and a pass gathers zeros in place of a missing array.
        var data = new Observations(design, Y: null!);
        using var objective = new RowObjective(data, GivenWeights, resources) { usesQr = byQr };
        return objective.Evaluate(new double[design.Size], Information.Expected);

        RowSums GivenWeights(in RowBlock rows, bool observed)
        {
            rows.Scores.Clear();
            for (int i = 0; i < rows.Count; i++)
                rows.Weights[i] = rows.Priors[i] > 0 ? weightOf(rows.Start + i) : 0;
            return RowSums.Empty;
        }
    }

    /// <summary>
    /// In a large fit, a step of a tiny share of a standard error moves η far less still. Where every column has much
    /// information, the fit may therefore stop a costly pass sooner.
    /// </summary>
    public override double ExtraTolerances(Factorisation factor, double scale) =>
        InformationIsCostly ? ExtraTolerancesFor(factor, scale, design.Bounds) : 0;

    /// <summary>The same for any rows, given the largest size of a value in each column.</summary>
    public static double ExtraTolerancesFor(Factorisation factor, double scale, double[] bounds) =>
        scale > 0 && factor is Triangle root ? Math.Min(MaxExtraTolerances, root.LeastDiagonal(bounds) / scale) : 0;

    public override bool TryUseQr()
    {
        if (usesQr || design.IsAbsorbing)
            return false;
        usesQr = true;
        return true;
    }

    /// <summary>Does some work with another function of η in place of the family's, on the same buffers.</summary>
    public T WithModel<T>(RowModel other, Func<T> work)
    {
        RowModel own = model;
        model = other;
        T result = work();
        model = own;
        return result;
    }

    public override void Dispose() => pass.Dispose();

    protected override Evaluation Compute(double[] beta, Information information)
    {
        IrlsTotals totals = pass.Run(beta, model, information, usesQr);
        double dispersion = family is { EstimatesDispersion: true } ? totals.Sums.Pearson / count : 1;
        return new(beta, information, totals.Sums, totals.Score)
        {
            Matrix = totals.Matrix,
            Upper = totals.Upper,
            NegativeUpper = totals.NegativeUpper,
            Blocks = totals.Blocks,
            Resources = Resources,

            // Tiny weights or a near-perfect fit make the whole loss small, and the scale must shrink with it.
            Scale = double.MinNumber(dispersion, totals.Sums.Magnitude / count),
        };
    }
}
