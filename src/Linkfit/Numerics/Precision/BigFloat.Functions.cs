using System.Collections.Concurrent;
using System.Numerics;

namespace Linkfit.Numerics;

internal readonly partial struct BigFloat
{
    private static readonly ConcurrentDictionary<int, BigFloat> LogTwoByBits = new();
    private static readonly ConcurrentDictionary<int, BigFloat> PiByBits = new();
    private static readonly ConcurrentDictionary<int, BigFloat> LogSqrtTwoPiByBits = new();

    public static bool HasStableGammaRise => false;

    public static BigFloat Pi => PiByBits.GetOrAdd(Bits, _ => 4 * Atan(1));

    public static BigFloat LogSqrtTwoPi => LogSqrtTwoPiByBits.GetOrAdd(Bits, _ => 0.5 * Log(2 * Pi));

    private static BigFloat LogTwo => LogTwoByBits.GetOrAdd(Bits, _ => LogNearOne(2));

    public static BigFloat Ratio(double numerator, double denominator) => (BigFloat)numerator / denominator;

    /// <summary>eˣ = 2ⁿ · exp(x − n · log 2). Where x has no digit left below its point, it is 0 or infinite.</summary>
    public static BigFloat Exp(BigFloat x)
    {
        if (!x.IsFinite || x.TopExponent > Bits)
            return Math.Exp(x.Kind * double.PositiveInfinity);

        BigInteger powerOfTwo = Floor(x / LogTwo + 0.5);
        BigFloat remainder = x - FromInteger(powerOfTwo) * LogTwo;
        return (1 + Expm1NearZero(remainder)).Scaled(powerOfTwo);
    }

    public static BigFloat Expm1(BigFloat x) => Math.Abs(x.Value) < 1 ? Expm1NearZero(x) : Exp(x) - 1;

    /// <summary>log x = log(x / 2ⁿ) + n · log 2, with n = 0 near 1 so that nothing cancels there.</summary>
    public static BigFloat Log(BigFloat x)
    {
        if (!x.IsOrdinary || x.Kind < 0)
            return Math.Log(x.Kind);
        if (x.Value is > 0.5 and < 2)
            return LogNearOne(x);
        return LogNearOne(x.Scaled(-x.TopExponent)) + FromInteger(x.TopExponent) * LogTwo;
    }

    public static BigFloat Sqrt(BigFloat x) => Series<BigFloat>.Sqrt(x);

    public static BigFloat Sin(BigFloat x) => Series<BigFloat>.Sin(x);

    public static BigFloat Cos(BigFloat x) => Series<BigFloat>.Cos(x);

    public static BigFloat Tan(BigFloat x) => Sin(x) / Cos(x);

    public static BigFloat Atan(BigFloat x) => Series<BigFloat>.Atan(x);

    public static BigFloat NormalQuantile(BigFloat p) => Series<BigFloat>.NormalQuantile(p);

    public static BigFloat MillsRatio(BigFloat x) => Series<BigFloat>.MillsRatio(x);

    public static BigFloat LogGamma(BigFloat x) => GammaSeries<BigFloat>.LogGamma(x);

    public static BigFloat Gamma(BigFloat x) => GammaSeries<BigFloat>.Gamma(x);

    public static BigFloat Polygamma(int order, BigFloat x) => GammaSeries<BigFloat>.Polygamma(order, x);

    private static BigInteger Floor(BigFloat x)
    {
        if (x.TopExponent <= 0)
            return x.Kind < 0 ? -1 : 0;
        return x.digits << (int)x.exponent;
    }

    // Taylor's series at x / 2ᵏ, and then k doublings by e²ˣ − 1 = m·(2 + m). That k about balances their costs.
    private static BigFloat Expm1NearZero(BigFloat x)
    {
        if (x.IsZero)
            return x;

        int halvings = (int)Math.Max(0, Math.Sqrt(Bits) + x.BinaryOrder);
        BigFloat small = x.Scaled(-halvings);
        BigFloat term = small;
        BigFloat sum = small;
        for (int k = 2; !Series<BigFloat>.IsNegligible(term, sum); k++)
        {
            term = term * small / k;
            sum += term;
        }
        for (int k = 0; k < halvings; k++)
            sum *= 2 + sum;
        return sum;
    }

    // The double's logarithm g, plus the series of log(1 + r) for the tiny r = x·exp(−g) − 1.
    private static BigFloat LogNearOne(BigFloat x)
    {
        BigFloat guess = Math.Log(x.Value);
        BigFloat rest = (x - 1) + x * Expm1NearZero(-guess);
        BigFloat power = rest;
        BigFloat sum = guess + rest;
        for (int k = 2; !Series<BigFloat>.IsNegligible(power, sum); k++)
        {
            power *= -rest;
            sum += power / k;
        }
        return sum;
    }
}
