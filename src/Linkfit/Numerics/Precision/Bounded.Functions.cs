using System.Runtime.CompilerServices;

namespace Linkfit.Numerics;

// Each function's error is its argument's, times a bound on its slope, plus its own rounding.
internal readonly partial struct Bounded<T>
{
    /// <summary>A function that is summed from a series may be out by this many roundoffs.</summary>
    private const double SeriesRoundoffs = 32;

    /// <summary>
    /// While an argument's error is below this, a slope changes by less than a factor of two over it.
    /// </summary>
    private const double SmallError = 0.25;

    /// <summary>The exponential of anything below this is less than <see cref="IRounded{T}.Vanishing"/>.</summary>
    private const double VanishingExponent = -2100;

    /// <summary>For x > 0, the slopes of log Γ and digamma are below this times (1 + their size) / x.</summary>
    private const double GammaSensitivity = 4;

    [MethodImpl(OutOfLine)]
    public static Bounded<T> Sqrt(Bounded<T> x)
    {
        T root = T.Sqrt(x.Value);
        return WhereExactlyZero(x, then: 0, otherwise: IfClearOfZero(x, Rounded(root, x.Error / root)));
    }

    [MethodImpl(OutOfLine)]
    public static Bounded<T> Exp(Bounded<T> x)
    {
        T value = T.Exp(x.Value);
        return Exponential(x, value, slope: value, limit: 0);
    }

    [MethodImpl(OutOfLine)]
    public static Bounded<T> Expm1(Bounded<T> x)
    {
        // Far below 0, the slope 1 + value is lost in rounding, and is less than that rounding.
        T value = T.Expm1(x.Value);
        return Exponential(x, value, slope: 1 + value + T.Roundoff, limit: -1);
    }

    [MethodImpl(OutOfLine)]
    public static Bounded<T> Log(Bounded<T> x) => IfClearOfZero(x, Logarithm(T.Log(x.Value), x.Error / x.Value));

    [MethodImpl(OutOfLine)]
    public static Bounded<T> Log1p(Bounded<T> x)
    {
        var sum = new Bounded<T>(1 + x.Value, x.Error);
        return IfClearOfZero(sum, Logarithm(T.Log1p(x.Value), x.Error / sum.Value));
    }

    [MethodImpl(OutOfLine)]
    public static Bounded<T> Pow(Bounded<T> x, Bounded<T> power)
    {
        Bounded<T> ofZero = Choose(power.Error, power.Value, ifLess: 0, otherwise: Unknown(power));
        return WhereExactlyZero(power, 1, WhereExactlyZero(x, ofZero, Exp(power * Log(x))));
    }

    public static Bounded<T> Sin(Bounded<T> x) => BySeries(T.Sin(x.Value), SeriesError(x));

    public static Bounded<T> Cos(Bounded<T> x) => BySeries(T.Cos(x.Value), SeriesError(x));

    public static Bounded<T> Tan(Bounded<T> x) => Sin(x) / Cos(x);

    public static Bounded<T> Atan(Bounded<T> x) => BySeries(T.Atan(x.Value), x.Error / (1 + x.LeastSize * x.LeastSize));

    public static Bounded<T> MillsRatio(Bounded<T> x)
    {
        T ratio = T.MillsRatio(x.Value);
        T share = 2 * x.Error / (1 + x.Value);
        return Choose(share, SmallError, BySeries(ratio, ratio * share), Unknown(x));
    }

    public static Bounded<T> LogGamma(Bounded<T> x)
    {
        T value = T.LogGamma(x.Value);
        return GammaLike(x, value, sensitivity: GammaSensitivity * (1 + T.Abs(value)));
    }

    public static Bounded<T> Gamma(Bounded<T> x)
    {
        T value = T.Gamma(x.Value);
        T size = T.Abs(value);
        return GammaLike(x, value, sensitivity: GammaSensitivity * (1 + T.Abs(T.Log(size))) * size + T.Underflow);
    }

    public static Bounded<T> Polygamma(int order, Bounded<T> x)
    {
        T value = T.Polygamma(order, x.Value);
        T sensitivity = order == 0 ? GammaSensitivity * (1 + T.Abs(value)) : (order + 2) * T.Abs(value);
        return GammaLike(x, value, sensitivity);
    }

    /// <summary>The argument's error, and the rounding of the nearer tail, are magnified by the slope 1/φ.</summary>
    public static Bounded<T> NormalQuantile(Bounded<T> p)
    {
        T value = T.NormalQuantile(p.Value);
        T tail = T.WhereLess(p.Value, 0.5, p.Value, 1 - p.Value);
        T slope = T.Exp(0.5 * value * value + T.LogSqrtTwoPi);
        Bounded<T> result = BySeries(value, 2 * slope * SeriesError(new(tail, p.Error)));
        return IfClearOfZero(new(tail, p.Error), result);
    }

    /// <summary>
    /// A rise of a polygamma function has a relative error, as its terms have one sign. That of log Γ is a difference of
    /// terms of about gap · log x.
    /// </summary>
    [MethodImpl(OutOfLine)]
    public static Bounded<T> GammaRise(int order, Bounded<T> x, Bounded<T> gap)
    {
        if (!T.HasStableGammaRise)
            return LaneMath.PlainGammaRise(order, x, gap);

        T value = T.GammaRise(order, x.Value, gap.Value);
        T end = x.Value + gap.Value;
        T least = T.WhereLess(x.Value, end, x.Value, end);
        T share = SeriesRoundoffs * T.Roundoff + (x.Error + gap.Error) / least;
        T ofGap = gap.Error * (1 + T.Abs(T.Log(end)) + 3 / (least * least * least));
        T size =
            order == GammaLanes.LogGammaOrder
                ? T.Abs(value) + 2 * T.Abs(gap.Value) + T.WhereZero(gap.Value, 0, 1)
                : (order + 2) * T.Abs(value);
        Bounded<T> result = Choose(share, SmallError, new(value, share * size + ofGap), Unknown(x));
        return Choose(0, least, result, Unknown(x));
    }

    // The reduction of a large argument rounds too. An exponential that vanishes is known however rough its argument.
    private static Bounded<T> Exponential(Bounded<T> x, T value, T slope, double limit)
    {
        T size = T.Abs(x.Value);
        T spread = T.RoughMultiplyAdd(size, T.WhereLess(size, T.LargestExponent, T.Roundoff, 0.5), x.Error);
        Bounded<T> ordinary = Rounded(value, T.RoughMultiplyAdd(slope + slope, spread, T.Underflow));

        Bounded<T> rough = Choose(x.Value + spread, VanishingExponent, new(limit, T.Vanishing), Unknown(x));
        return Choose(spread, SmallError, ordinary, rough);
    }

    private static Bounded<T> Logarithm(T value, T relativeError) => Rounded(value, 2 * T.Abs(relativeError));

    private static Bounded<T> BySeries(T value, T carried) =>
        new(value, carried + SeriesRoundoffs * T.Roundoff * T.Abs(value));

    /// <summary>
    /// The argument's error, with the series' own counted as more of it, which covers a zero's neighbourhood.
    /// </summary>
    private static T SeriesError(Bounded<T> x) => x.Error + SeriesRoundoffs * T.Roundoff * T.Abs(x.Value);

    /// <summary>The sensitivity is a bound on |x · slope| for x > 0. The poles below 0 multiply it.</summary>
    private static Bounded<T> GammaLike(Bounded<T> x, T value, T sensitivity)
    {
        T share = SeriesError(x) / T.Abs(x.Value) * T.Map(x.Value, NearnessToPole);
        return IfClearOfZero(x, Choose(share, SmallError, BySeries(value, share * sensitivity), Unknown(x)));
    }

    private static double NearnessToPole(double x) => x >= 0 ? 1 : 1 - x / Math.Abs(x - Math.Round(x));
}
