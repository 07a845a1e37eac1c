using static Linkfit.Symbolic.Finding;

namespace Linkfit.Symbolic;

/// <summary>Tests that a declared density totals 1.</summary>
internal sealed class NormalisationCheck(
    PartEvaluator parts,
    ThetaGrid grid,
    ResponseRange? range,
    Interpreter interpreter
)
{
    // The total is tried only where the mean is of moderate size, so that a fixed number of points can resolve it.
    private const double SmallestMean = 0.1;
    private const double LargestMean = 20;

    /// <summary>Each value of θ costs hundreds of evaluations, and a wrong factor seldom hides at three.</summary>
    private const int ThetasTried = 3;

    /// <summary>A second φ, since a misplaced factor of φ does not show at 1.</summary>
    private const double OtherDispersion = 0.5;

    private readonly SupportKind support = range?.Support ?? SupportKind.Real;

    // The mean and variance then say little about where y lies.
    private bool HasOwnShape => parts.Has(Part.T) || Part.BoundsOnY.Any(parts.Has);

    private bool CanRun =>
        range is not null
        && parts.CanEvaluate(Part.LogDensity)
        && parts.CanEvaluate(Part.ImpliedMean)
        && parts.CanEvaluate(Part.ImpliedVariance)
        && grid.IsAvailable;

    public Finding? Run()
    {
        if (!CanRun)
            return null;
        double[] thetas = [.. grid.Points().Where(HasModerateMean).Where(KeepsDigitsAt).Take(ThetasTried)];
        foreach (double phi in DispersionsToTry())
        {
            Total[] totals = [.. thetas.Select(theta => TotalAt(theta, phi)).OfType<Total>()];
            if (totals.FirstOrDefault(total => !DensityMass.IsOne(total.Mass)) is not { } wrong)
                continue;

            // A factor that varies with θ belongs to A, and moves the estimates.
            bool isSameAtEveryTheta = totals.Length > 1 && totals.All(total => IsSame(total.Mass, wrong.Mass));
            return new(Fault.NotNormalised, Part.B, Describe(wrong, phi, isSameAtEveryTheta));
        }
        return null;
    }

    private static bool IsSame(double mass, double other) => DensityMass.IsOne(mass / other);

    private double[] DispersionsToTry()
    {
        bool dependsOnPhi = parts[Part.LogDensity].Contains(Expr.Symbol(Sym.Phi));
        return dependsOnPhi && support != SupportKind.Proportion ? [1, OtherDispersion] : [1];
    }

    private bool HasModerateMean(double theta)
    {
        double mean = parts.At(Part.ImpliedMean, theta);
        if (HasOwnShape)
            return PartEvaluator.IsFinite(mean) && Math.Abs(theta) is > SmallestMean and < LargestMean;
        bool isPossible = support == SupportKind.Real || mean > 0;
        return isPossible && Math.Abs(mean) is > SmallestMean and < LargestMean;
    }

    private bool KeepsDigitsAt(double theta) =>
        parts.KeepsDigitsAt(Part.ImpliedMean, theta) && parts.KeepsDigitsAt(Part.ImpliedVariance, theta);

    private Total? TotalAt(double theta, double phi)
    {
        interpreter.Set(Sym.Theta, theta).Set(Sym.Phi, phi);
        if (HasOwnShape && range is { } responses)
        {
            double total = DensityMass.DistributionOf(parts[Part.LogDensity], responses, interpreter).Total;
            return total > 0 ? new(theta, total) : null;
        }
        double mean = parts.At(Part.ImpliedMean, theta);
        double standardDeviation = Math.Sqrt(phi * parts.At(Part.ImpliedVariance, theta));
        double? mass = new DensityMass(parts[Part.LogDensity], support, interpreter).Total(mean, standardDeviation);
        return mass is null ? null : new(theta, mass.Value);
    }

    private string Describe(Total total, double phi, bool isSameAtEveryTheta)
    {
        bool discrete = support is SupportKind.Counts or SupportKind.PositiveCounts or SupportKind.Proportion;
        string verb = discrete ? "sums" : "integrates";
        string point = $"theta = {Text(total.Theta)}";
        if (phi != 1)
            point += $", phi = {Text(phi)}";
        string consequence = isSameAtEveryTheta
            ? "so the log-likelihood and AIC will be wrong. Check B, the constant factors of A, and the Support."
            : "so the estimates and standard errors may be wrong, as well as the log-likelihood. "
                + "Check the Support, B, and that A allows for any truncation.";
        return $"The density {verb} to {Text(total.Mass)}, not 1, at {point}, {consequence}";
    }

    private sealed record Total(double Theta, double Mass);
}
