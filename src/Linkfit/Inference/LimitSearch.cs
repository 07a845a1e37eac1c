using MathNet.Numerics.RootFinding;

namespace Linkfit.Inference;

/// <summary>
/// Finds the value at which a test begins to reject. It steps outward from the estimate, doubling the step until a value is
/// rejected, and then finds the crossing by Brent's method.
/// </summary>
internal static class LimitSearch
{
    /// <summary>
    /// The excess of a value without a fit, and a cap on any other's: far past a critical value, but finite.
    /// </summary>
    public const double RejectedExcess = 1e3;

    /// <summary>So many doublings go about 10¹² first steps out. A limit beyond that is reported as infinite.</summary>
    private const int MaxDoublings = 40;

    /// <summary>A profile that changes by less than this when its step is doubled has levelled off for good.</summary>
    private const double FlatExcess = 1e-6;

    /// <summary>The accuracy of a limit as a share of its bracket. Each further digit costs refits.</summary>
    private const double RootAccuracy = 1e-9;

    /// <summary>Far more than the 30 bisections that would reach that accuracy.</summary>
    private const int MaxRootIterations = 200;

    /// <summary>
    /// The limit on the side to which the step points, for an excess that is positive where the test rejects.
    /// </summary>
    public static double Limit(Func<double, double> excess, double estimate, double step)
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

    /// <summary>
    /// A root between two values. A search that falls short of the accuracy still leaves its best guess.
    /// </summary>
    public static double Crossing(Func<double, double> excess, double inside, double outside)
    {
        bool found = Brent.TryFindRoot(ExcessAt, 0, 1, RootAccuracy, MaxRootIterations, out double root);
        return found || double.IsFinite(root) ? ValueAt(root) : double.NaN;

        double ValueAt(double share) => inside + share * (outside - inside);

        double ExcessAt(double share) => excess(ValueAt(share));
    }
}
