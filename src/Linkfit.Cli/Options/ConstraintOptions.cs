using System.Globalization;
using Linkfit.Cli.Commands;
using Linkfit.Cli.Parsing;

namespace Linkfit.Cli.Options;

/// <summary>The options that hold the coefficients within bounds, or in order.</summary>
internal sealed class ConstraintOptions(Verb verb)
{
    private readonly PairsOption bounds = new(
        verb,
        "--bound",
        "NAME=LOW:HIGH",
        "Keep a coefficient, or all of a term's, within a range. Either end may be left out, as in age=0:."
    );
    private readonly PairsOption monotone = new(
        verb,
        "--monotone",
        "TERM=WAY",
        "Keep a number, factor or spline increasing or decreasing, as in band=increasing."
    );

    public FitOptions ApplyTo(FitOptions options) =>
        options with
        {
            Bounds = bounds.Read(BoundOf, namesHoldSigns: true),
            Monotone = monotone
                .Read(text => text.Trim(), namesHoldSigns: true)
                ?.ToDictionary(pair => pair.Key, pair => DirectionOf(pair.Value)),
        };

    private static Bound? BoundOf(string text) =>
        text.Split(':') is [var low, var high]
        && EndOf(low, double.NegativeInfinity) is { } least
        && EndOf(high, double.PositiveInfinity) is { } greatest
            ? new(least, greatest)
            : null;

    private static double? EndOf(string text, double open)
    {
        if (
            text.Trim().Length == 0
            || text.Trim().Equals(open > 0 ? "inf" : "-inf", StringComparison.OrdinalIgnoreCase)
        )
        {
            return open;
        }
        return double.TryParse(text, NumberStyles.Float, CultureInfo.InvariantCulture, out double end) ? end : null;
    }

    private Monotonicity DirectionOf(string text) =>
        text.ToLowerInvariant() switch
        {
            "increasing" => Monotonicity.Increasing,
            "decreasing" => Monotonicity.Decreasing,
            _ => throw new UsageException($"{monotone.Name} takes TERM=increasing or TERM=decreasing, not '{text}'."),
        };
}
