using Linkfit.Symbolic;
using static Linkfit.Generators.Algebra.Rational;
using static Linkfit.Generators.Algebra.Simplifier;

namespace Linkfit.Generators.Algebra;

/// <summary>The formulas in η that a fit needs.</summary>
internal sealed class Derivation
{
    public Derivation(Density density)
    {
        LinkForms link = density.Link;

        // dQ/dη, the slope of the natural parameter, still in terms of θ.
        Expr naturalSlope = density.QSlope * LinkForms.Slope;

        Mean = link.InEta(density.Mean);
        MeanSlope = link.InEta(density.Variance * naturalSlope);
        MeanBend = Sum(link.DerivativeInEta(MeanSlope).Terms.Select(term => term / MeanSlope));
        Variance = link.InEta(density.Variance);
        Information = link.InEta(density.Variance * naturalSlope * naturalSlope);
        Score = DeriveScore(density, naturalSlope, Mean);
        IsCanonical = !LinkForms.DependsOnEta(link.InEta(naturalSlope));
        Curvature = IsCanonical ? Information : -link.DerivativeInEta(Score);
        DevianceForms deviance = new DevianceDeriver(density).Derive();
        Deviance = deviance with { LogLikelihood = deviance.LogLikelihood is { } log ? density.InResponse(log) : null };
    }

    public Expr Mean { get; }

    /// <summary>μ′ = dμ/dη.</summary>
    public Expr MeanSlope { get; }

    /// <summary>μ″/μ′, which Firth's adjustment needs.</summary>
    public Expr MeanBend { get; }

    public Expr Variance { get; }

    /// <summary>The derivative of the log-likelihood with respect to η.</summary>
    public Expr Score { get; }

    /// <summary>The expected information.</summary>
    public Expr Information { get; }

    /// <summary>The observed information.</summary>
    public Expr Curvature { get; }

    /// <summary>Whether Q is linear in η, which makes the two kinds of information equal.</summary>
    public bool IsCanonical { get; }

    public DevianceForms Deviance { get; }

    // (y − μ)·dQ/dη, in the arrangement that loses the fewest digits.
    private static Expr DeriveScore(Density density, Expr naturalSlope, Expr meanInEta)
    {
        LinkForms link = density.Link;
        Expr theta = density.Theta;
        Expr y = density.Y;

        // y − θ is written y(1 − θ) − (1 − y)θ, which keeps its digits at both ends.
        if (density is { Support: SupportKind.Proportion, Declaration.ThetaIsMean: true })
            return y * link.InEta((1 - theta) * naturalSlope) - (1 - y) * link.InEta(theta * naturalSlope);

        // Where dQ/dη divides by the mean, multiplying out cancels it.
        Expr slopeInEta = link.InEta(naturalSlope);
        if (MayDivideByMean(density) && LinkForms.DependsOnEta(slopeInEta))
            return y * slopeInEta - link.InEta(density.Mean * naturalSlope);
        return (y - meanInEta) * slopeInEta;
    }

    private static bool MayDivideByMean(Density density)
    {
        if (!density.Declaration.ThetaIsMean)
            return true;
        Expr powerOfMean = ExponentOf(density.QSlope, density.Theta);
        return powerOfMean.Op != Op.Number || powerOfMean.Value < 0;
    }
}
