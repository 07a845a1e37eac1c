using Linkfit.Symbolic;
using MathNet.Numerics;

namespace Linkfit.CompilerServices;

/// <summary>
/// The Tweedie distribution for a power between 1 and 2: the total of a Poisson number of gamma amounts.
/// </summary>
internal sealed class TweedieDistribution(double mean, double phi, double power) : ResponseDistribution
{
    /// <summary>With more amounts than this a sum over their number is slower than quadrature.</summary>
    private const double FewAmounts = 100;

    private const double NegligibleShare = 1e-16;

    /// <summary>Newton's method has found a quantile when its step changes the logarithm by less than this.</summary>
    private const double QuantileTolerance = 1e-10;

    private const int MaxQuantileSteps = 30;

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

    public override Chances Around(double y)
    {
        if (y <= 0)
            return new(Below: 0, At: Math.Exp(-rate), Above: -ScalarFunctions.Expm1(-rate));
        return HasFewAmounts(y)
            ? new(Math.Exp(-rate) + Tail(y, isUpper: false), At: 0, Tail(y, isUpper: true))
            : ByQuadrature.Around(y);
    }

    public override double Quantile(double probability)
    {
        double positiveBelow = probability - Math.Exp(-rate);
        if (positiveBelow <= 0)
            return 0;
        return (HasFewAmounts(mean) ? QuantileBySeries(positiveBelow, above: 1 - probability) : null)
            ?? ByQuadrature.Quantile(probability);
    }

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

    private bool HasFewAmounts(double y) => rate <= FewAmounts && y / (shape * scale) <= FewAmounts;

    // The chance of a positive total on one side of y: that for each number of amounts, times the chance of that number.
    private double Tail(double y, bool isUpper)
    {
        double chance = Math.Exp(-rate);
        double sum = 0;
        for (int number = 1; chance > 0 && (number <= rate || chance > NegligibleShare * sum); number++)
        {
            chance *= rate / number;
            sum +=
                chance
                * (
                    isUpper
                        ? SpecialFunctions.GammaUpperRegularized(number * shape, y / scale)
                        : SpecialFunctions.GammaLowerRegularized(number * shape, y / scale)
                );
        }
        return sum;
    }

    // Newton's method on the log of the smaller tail against log y. Null if it does not settle.
    private double? QuantileBySeries(double positiveBelow, double above)
    {
        bool isUpper = above < positiveBelow;
        double y = mean / -ScalarFunctions.Expm1(-rate);
        for (int iteration = 0; iteration < MaxQuantileSteps && y > 0 && HasFewAmounts(y); iteration++)
        {
            double tail = Tail(y, isUpper);
            double slope = (isUpper ? -y : y) * Math.Exp(LogDensity(y)) / tail;
            double step = Math.Log((isUpper ? above : positiveBelow) / tail) / slope;
            y *= Math.Exp(Math.Min(step, 1));
            if (Math.Abs(step) < QuantileTolerance)
                return y;
        }
        return null;
    }
}
