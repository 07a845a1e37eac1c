using Linkfit.Numerics;
using MathNet.Numerics.RootFinding;

namespace Linkfit.Inference;

/// <summary>
/// Finds the values of a coefficient at which a likelihood-ratio test begins to reject. It steps outward from the
/// estimate, doubling the step until a value is rejected, and then finds the crossing by Brent's method.
/// </summary>
internal sealed class ProfileIntervals
{
    /// <summary>
    /// At a boundary or short of an optimum, a standard error below this share of its estimate is no guide.
    /// </summary>
    private const double MinRelativeError = 1e-5;

    /// <summary>
    /// The excess of a value without a fit, and a cap on any other's: far past a critical value, but finite.
    /// </summary>
    private const double RejectedExcess = 1e3;

    /// <summary>So many doublings go about 10¹² first steps out. A limit beyond that is reported as infinite.</summary>
    private const int MaxDoublings = 40;

    /// <summary>A profile that changes by less than this when its step is doubled has levelled off for good.</summary>
    private const double FlatExcess = 1e-6;

    /// <summary>The accuracy of a limit as a share of its bracket. Each further digit costs refits.</summary>
    private const double RootAccuracy = 1e-9;

    /// <summary>Far more than the 30 bisections that would reach that accuracy.</summary>
    private const int MaxRootIterations = 200;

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
            GlmFit { Estimates.CovarianceName: null } glm => new Refits(glm, Purpose, cancellation),
            DistributionalFit { Estimates.CovarianceName: null } density => new DensityRefits(
                density,
                Purpose,
                cancellation
            ),
            _ => throw Error.Request(
                $"Profile intervals are for a GLM or a density with its own covariance, "
                    + $"not for a categorical model or a sandwich covariance."
            ),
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
        return wald with
        {
            Lower = Limit(ExcessAt, wald.Estimate, -step),
            Upper = Limit(ExcessAt, wald.Estimate, step),
        };

        double ExcessAt(double value) => Excess(deviance(value));
    }

    // Wald's half-width, or where that cannot be trusted, a step that moves η by up to 1.
    private double FirstStep(Coefficient wald, int j)
    {
        bool isOrdinaryOptimum = refits.WholeSolution is { OnBoundary: false, Converged: true };
        bool errorIsGuide = isOrdinaryOptimum || wald.StdError > MinRelativeError * Math.Abs(wald.Estimate);
        return errorIsGuide ? critical * wald.StdError : 1 / refits.Sample.Design.Bounds[j];
    }

    // Positive where the test rejects. The signed root of the deviance is nearly straight, which suits a root finder.
    // Where there is no fit the deviance is NaN, and the value is rejected.
    private double Excess(double deviance)
    {
        double root = Math.Sqrt(Math.Max(0, deviance - leastDeviance) / dispersion);
        return root < RejectedExcess ? root - critical : RejectedExcess;
    }

    // The limit on the side to which the step points.
    private static double Limit(Func<double, double> excess, double estimate, double step)
    {
        double unbounded = Math.CopySign(double.PositiveInfinity, step);
        if (estimate == unbounded)
            return unbounded;

        double? accepted = double.IsFinite(estimate) ? estimate : FindAccepted(excess, -step);
        if (accepted is not { } inside)
            return double.NaN;
        double previous = double.NaN;
        for (int doublings = 0; doublings < MaxDoublings; doublings++)
        {
            double outside = inside + Math.ScaleB(step, doublings);
            double here = excess(outside);
            if (here > 0)
                return Crossing(excess, inside, outside);
            if (double.IsFinite(estimate) && Math.Abs(here - previous) < FlatExcess)
                break;
            (inside, previous) = (outside, here);
        }

        return unbounded;
    }

    // An infinite estimate is no place to start, so walk from zero toward it until the test accepts a value.
    private static double? FindAccepted(Func<double, double> excess, double step)
    {
        double value = 0;
        for (int doublings = 0; excess(value) >= 0; doublings++)
        {
            if (doublings == MaxDoublings)
                return null;
            value += Math.ScaleB(step, doublings);
        }
        return value;
    }

    // A search that falls short of the accuracy still leaves its best guess.
    private static double Crossing(Func<double, double> excess, double inside, double outside)
    {
        bool found = Brent.TryFindRoot(ExcessAt, 0, 1, RootAccuracy, MaxRootIterations, out double root);
        return found || double.IsFinite(root) ? ValueAt(root) : double.NaN;

        double ValueAt(double share) => inside + share * (outside - inside);

        double ExcessAt(double share) => excess(ValueAt(share));
    }
}
