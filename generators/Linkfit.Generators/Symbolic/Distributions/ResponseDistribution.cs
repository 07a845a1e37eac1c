namespace Linkfit.Symbolic;

/// <summary>The chances of a response below some value, of just that value, and above it.</summary>
internal readonly record struct Chances(double Below, double At, double Above);

/// <summary>Where a density of amounts has its mass. At an end that has some, the density is a probability.</summary>
internal readonly record struct MassPlaces(bool AtLow, bool Between, bool AtHigh)
{
    /// <summary>A density whose logarithm changes by this much, within that share of an end, jumps there.</summary>
    private const double LeastJump = 1e-2;
    private const double Nearness = 1e-12;

    /// <summary>The simplest come first.</summary>
    private static readonly MassPlaces[] Candidates =
    [
        new(AtLow: false, Between: true, AtHigh: false),
        new(AtLow: true, Between: true, AtHigh: false),
        new(AtLow: false, Between: true, AtHigh: true),
        new(AtLow: true, Between: true, AtHigh: true),
        new(AtLow: true, Between: false, AtHigh: true),
    ];

    public static MassPlaces Continuous => Candidates[0];

    /// <summary>
    /// The places that bring a density's total nearest to 1. A declaration does not say which they are.
    /// </summary>
    public static MassPlaces Of(Func<double, double> logDensity, ResponseRange range)
    {
        if (range.IsDiscrete)
            return Continuous;
        double atLow = MassAt(range.Low);
        double atHigh = MassAt(range.High);
        double between = new ContinuousDistribution(logDensity, range, Continuous, hint: double.NaN).Total;
        // The mass at an end may be too small here to show in the total, but the density still jumps there.
        var best = new MassPlaces(JumpsAt(range.Low, inward: 1), Between: true, JumpsAt(range.High, inward: -1));
        foreach (MassPlaces candidate in Candidates)
        {
            if (Gap(candidate) < Gap(best) - ResponseDistribution.TotalTolerance)
                best = candidate;
        }
        return best;

        bool JumpsAt(double end, int inward)
        {
            double atEnd = double.IsInfinity(end) ? double.NaN : logDensity(end);
            double beside = end + inward * Nearness * Math.Max(Math.Abs(end), Nearness);
            return PartEvaluator.IsFinite(atEnd) && !(Math.Abs(atEnd - logDensity(beside)) < LeastJump);
        }

        double MassAt(double end) => double.IsInfinity(end) ? 0 : Math.Exp(logDensity(end));

        double Gap(MassPlaces places)
        {
            double total = (places.AtLow ? atLow : 0) + (places.Between ? between : 0) + (places.AtHigh ? atHigh : 0);
            return double.IsNaN(total) ? double.PositiveInfinity : Math.Abs(total - 1);
        }
    }
}

/// <summary>One row's distribution, found from nothing but its density by sums or quadrature.</summary>
internal abstract class ResponseDistribution
{
    /// <summary>Well above the error of a total that was resolved.</summary>
    public const double TotalTolerance = 1e-6;

    /// <summary>The density's whole mass, by which the other results are divided.</summary>
    public abstract double Total { get; }

    /// <param name="logDensity">The log of the density at a response.</param>
    /// <param name="range">The responses.</param>
    /// <param name="places">Where the mass of a density of amounts lies.</param>
    /// <param name="hint">A response near the bulk, or NaN.</param>
    public static ResponseDistribution Of(
        Func<double, double> logDensity,
        ResponseRange range,
        MassPlaces places,
        double hint
    ) =>
        range.IsDiscrete
            ? new DiscreteDistribution(logDensity, range, hint)
            : new ContinuousDistribution(logDensity, range, places, hint);

    /// <summary>Each of the three keeps its digits however small it is.</summary>
    public abstract Chances Around(double y);

    /// <summary>The least response at which the distribution function reaches a probability.</summary>
    public abstract double Quantile(double probability);

    /// <summary>The mean of a function of the response. It is infinite or NaN if there is none.</summary>
    public abstract double MeanOf(Func<double, double> function);
}
