using Linkfit.Symbolic;
using MathNet.Numerics;

namespace Linkfit.CompilerServices;

/// <summary>
/// The Tweedie distribution for a power between 1 and 2: the total of a Poisson number of gamma amounts.
/// </summary>
internal sealed class TweedieDistribution(double mean, double phi, double power) : ResponseDistribution
{
    private readonly TweedieSeries series = new(power, tabulatedTerms: 0);

    // The expected number of amounts, and the shape and scale of each.
    private readonly double rate = Math.Pow(mean, 2 - power) / (phi * (2 - power));
    private readonly double shape = (2 - power) / (power - 1);
    private readonly double scale = phi * (power - 1) * Math.Pow(mean, power - 1);

    public override double Total => 1;

    private ResponseDistribution ByQuadrature =>
        field ??= Of(
            LogDensity,
            ResponseRange.Of(SupportKind.NonNegative),
            new(AtLow: true, Between: true, AtHigh: false),
            mean
        );

    public double LogDensity(double y) => series.LogDensity(y, mean, phi);

    public override Chances Around(double y) =>
        y > 0 ? ByQuadrature.Around(y) : new(Below: 0, At: Math.Exp(-rate), Above: -ScalarFunctions.Expm1(-rate));

    public override double Quantile(double probability) =>
        probability <= Math.Exp(-rate) ? 0 : ByQuadrature.Quantile(probability);

    public override double MeanOf(Func<double, double> function) => ByQuadrature.MeanOf(function);

    /// <summary>
    /// The response that two uniform numbers give: one for the number of amounts, and one for their total.
    /// </summary>
    public double Draw(double forNumber, double forTotal)
    {
        if (forNumber <= Math.Exp(-rate))
            return 0;
        double number = Of(LogChanceOf, ResponseRange.Of(SupportKind.Counts), MassPlaces.Continuous, rate)
            .Quantile(forNumber);
        double totalShape = number * shape;
        double logGamma = SpecialFunctions.GammaLn(totalShape);
        ResponseDistribution total = Of(
            LogGammaDensity,
            ResponseRange.Of(SupportKind.Positive),
            MassPlaces.Continuous,
            totalShape
        );
        return scale * total.Quantile(forTotal);

        double LogChanceOf(double n) => n * Math.Log(rate) - rate - ScalarFunctions.LogGamma(n + 1);

        double LogGammaDensity(double x) => (totalShape - 1) * Math.Log(x) - x - logGamma;
    }
}
