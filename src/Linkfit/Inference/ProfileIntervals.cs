using Linkfit.Numerics;

namespace Linkfit.Inference;

/// <summary>Finds the values of a coefficient at which a likelihood-ratio test begins to reject.</summary>
internal sealed class ProfileIntervals
{
    /// <summary>
    /// At a boundary or short of an optimum, a standard error below this share of its estimate is no guide.
    /// </summary>
    private const double MinRelativeError = 1e-5;

    private readonly IProfiledFit refits;
    private readonly double dispersion;
    private readonly double leastDeviance;
    private readonly double critical;

    // The absorbed levels of a very large model, each of which would take a dozen fits.
    private readonly HashSet<int> unprofiled;

    public ProfileIntervals(ModelFit fit, double level, CancellationToken cancellation)
    {
        const string Purpose = "A profile interval";
        refits = fit switch
        {
            { Estimates.CovarianceName: not null } => throw Error.Request(
                $"Profile intervals trust the model's own variance, so they do not go with a sandwich covariance."
            ),
            GlmFit glm => Refits.Of(glm, Purpose, cancellation),
            DistributionalFit density => new DensityRefits(density, Purpose, cancellation),
            IRefittable own => own.Refits(Purpose, cancellation),
            _ => throw Error.Request($"A model of the kind '{fit.Description}' has no profile intervals."),
        };
        dispersion = (fit as GlmFit)?.Dispersion ?? 1;

        leastDeviance = refits.WholeDeviance();
        Design design = refits.Sample.Design;
        unprofiled =
            design.Size > Limits.Coefficients
                ? [.. design.AbsorbedFactors.SelectMany(f => design.Factors[f].Columns)]
                : [];
        critical = Distributions.CriticalValue(level, fit.Estimates.TestDf);
    }

    /// <summary>Coefficient j with its profile limits in place of Wald's, unless it has no profile.</summary>
    public Coefficient WithProfileLimits(Coefficient wald, int j)
    {
        if (double.IsNaN(wald.Estimate) || !(dispersion > 0))
            return wald;

        if (unprofiled.Contains(j))
            return wald with { Lower = double.NaN, Upper = double.NaN };

        Func<double, double> deviance = refits.Profile(j);
        double step = FirstStep(wald, j);
        return (refits is FirthRefits ? WithProfileTest(wald, deviance(0)) : wald) with
        {
            Lower = LimitSearch.Limit(ExcessAt, wald.Estimate, -step),
            Upper = LimitSearch.Limit(ExcessAt, wald.Estimate, step),
        };

        double ExcessAt(double value) => Excess(deviance(value));
    }

    // Wald's test is poor where Firth's method is needed, so its users report this one.
    private Coefficient WithProfileTest(Coefficient wald, double devianceAtZero)
    {
        double root = Math.CopySign(Math.Sqrt(Math.Max(0, devianceAtZero - leastDeviance)), wald.Estimate);
        return wald with
        {
            Statistic = root,
            HasProfileTest = true,
            PValue = Distributions.TwoSidedTail(root, double.PositiveInfinity),
        };
    }

    // Wald's half-width, or where that cannot be trusted, a step that moves η by up to 1.
    private double FirstStep(Coefficient wald, int j)
    {
        bool isOrdinaryOptimum = refits.WholeSolution is { OnBoundary: false, Converged: true };
        bool errorIsGuide = isOrdinaryOptimum || wald.StdError > MinRelativeError * Math.Abs(wald.Estimate);
        return errorIsGuide ? critical * wald.StdError : 1 / refits.BoundOf(j);
    }

    // Positive where the test rejects. The signed root of the deviance is nearly straight, which suits a root finder.
    // Where there is no fit the deviance is NaN, and the value is rejected.
    private double Excess(double deviance)
    {
        double root = Math.Sqrt(Math.Max(0, deviance - leastDeviance) / dispersion);
        return root < LimitSearch.RejectedExcess ? root - critical : LimitSearch.RejectedExcess;
    }
}
