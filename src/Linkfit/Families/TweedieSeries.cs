using Linkfit.Symbolic;

namespace Linkfit.CompilerServices;

/// <summary>
/// The Tweedie density for a power between 1 and 2. It is a series over the number of gamma amounts, summed outward from
/// its largest term (Dunn and Smyth 2005).
/// </summary>
internal sealed class TweedieSeries
{
    /// <summary>A term this far below the largest, in logs, is lost in the rounding of the sum.</summary>
    private const double NegligibleLog = -37;

    /// <summary>
    /// The terms change so smoothly that one in each half of their spread gives the sum to all its digits.
    /// </summary>
    private const double StridesPerSpread = 2;

    /// <summary>
    /// With more amounts than this the terms would cancel to seven digits, and the saddlepoint form is right to as many.
    /// </summary>
    private const double MostAmounts = 1e7;

    private readonly double power;
    private readonly double shape;
    private readonly double[] logGammas;

    /// <param name="power">The power.</param>
    /// <param name="tabulatedTerms">For many rows, how many terms' gamma functions to compute once.</param>
    public TweedieSeries(double power, int tabulatedTerms)
    {
        this.power = power;
        shape = (2 - power) / (power - 1);
        logGammas = [.. Enumerable.Range(0, tabulatedTerms).Select(n => LogGammas(n))];
    }

    public double LogDensity(double y, double mean, double phi)
    {
        double meanPower = Math.Pow(mean, 2 - power);
        double rate = meanPower / (phi * (2 - power));
        if (y == 0 || rate == 0)
            return y == 0 ? -rate : double.NegativeInfinity;

        double logY = Math.Log(y);
        double amounts = Math.Exp((2 - power) * logY) / (phi * (2 - power));
        if (amounts > MostAmounts)
            return Saddlepoint(y, mean, phi, amounts);
        double yOverScale = y * meanPower / (phi * (power - 1) * mean);
        double logPerAmount = Math.Log(rate) + shape * Math.Log(yOverScale);
        return LogSum(logPerAmount, likeliest: Math.Max(1, Math.Round(amounts))) - rate - yOverScale - logY;
    }

    // Half the deviance over φ, written in the log of μ/y so that it keeps its digits.
    private double Saddlepoint(double y, double mean, double phi, double amounts)
    {
        double logRatio = ScalarFunctions.Log1p((mean - y) / y);
        double loss =
            amounts
            * (ScalarFunctions.Expm1((2 - power) * logRatio) + shape * ScalarFunctions.Expm1((1 - power) * logRatio));
        return -loss - (Math.Log(phi) + power * Math.Log(y)) / 2 - ScalarFunctions.LogSqrtTwoPi;
    }

    private double LogGammas(double n) => ScalarFunctions.LogGamma(n + 1) + ScalarFunctions.LogGamma(n * shape);

    private double LogTerm(double n, double logPerAmount) =>
        n * logPerAmount - (n < logGammas.Length ? logGammas[(int)n] : LogGammas(n));

    private double LogSum(double logPerAmount, double likeliest)
    {
        double spread = Math.Sqrt(likeliest * (power - 1));
        double stride = Math.Max(1, Math.Floor(spread / StridesPerSpread));
        double top = LogTerm(likeliest, logPerAmount);
        double sum = 1;
        foreach (double step in (ReadOnlySpan<double>)[stride, -stride])
        {
            for (double n = likeliest + step; n >= 1; n += step)
            {
                double gap = LogTerm(n, logPerAmount) - top;
                if (!(gap > NegligibleLog))
                    break;

                // With very few amounts, the likeliest number is only a guess.
                sum = gap > 0 ? sum * Math.Exp(-gap) + 1 : sum + Math.Exp(gap);
                top += Math.Max(0, gap);
            }
        }
        return top + Math.Log(stride * sum);
    }
}
