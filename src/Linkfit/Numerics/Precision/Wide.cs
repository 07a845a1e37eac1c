using System.Numerics;
using System.Runtime.CompilerServices;

namespace Linkfit.Numerics;

/// <summary>
/// A number with twice a double's digits and an exponent that is itself a double. A formula that overflows or cancels
/// in doubles is run again on these, so no family needs clamps. Zero times infinity is zero, as in 0 · log 0.
/// </summary>
internal readonly struct Wide : IExtended<Wide>
{
    /// <summary>A shift that fits an int, and that already takes any finite double to zero or infinity.</summary>
    private const int MaxShift = 5000;

    /// <summary>
    /// Doubles hold every whole number only up to 2⁵³, about 9e15. From this exponent on, which is itself nearly that
    /// coarse, <see cref="Exp"/> gives a bare power of two.
    /// </summary>
    private const double MaxExponentWithDigits = 1e15;

    /// <summary>
    /// About √2. Scaling the digits to within this factor of 1 leaves nothing to cancel in their logarithm.
    /// </summary>
    private const double RoughSqrtTwo = 1.4;

    /// <summary>
    /// Digits within this factor of 1 are not rescaled, so ordinary numbers share the exponent 0 and add quickly. Their
    /// products, and the low parts of those, are still far from the ends of a double's range.
    /// </summary>
    private const double DigitsRange = 1e100;

    /// <summary>Within this distance of 0, eˣ − 1 comes straight from its series.</summary>
    private const double NearZero = 0.5;

    private const double VanishingExponent = -3000;

    private static readonly Wide LogTwo = new(DoubleDouble.LogTwo, exponent: 0);

    // The number is digits · 2^exponent. Zero, the infinities and NaN have exponent 0.
    private readonly DoubleDouble digits;
    private readonly double exponent;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private Wide(DoubleDouble digits, double exponent)
    {
        this.digits = digits;
        this.exponent = exponent;
    }

    public static int Bits => 106;

    /// <summary>2⁻¹⁰⁰, which leaves a few bits for the rounding inside a function.</summary>
    public static Wide Roundoff => 8e-31;

    public static Wide Underflow => default;

    public static Wide Vanishing => new(1, VanishingExponent);

    public static Wide LargestExponent => MaxExponentWithDigits / 2;

    public static bool HasStableGammaRise => false;

    public static Wide Pi => new(DoubleDouble.Pi, exponent: 0);

    public static Wide LogSqrtTwoPi => new(DoubleDouble.LogSqrtTwoPi, exponent: 0);

    public double Value => exponent == 0 ? digits.High : Math.ScaleB(digits.High, ToShift(exponent));

    public double BinaryOrder => IsOrdinary ? exponent + Math.ILogB(digits.High) : Math.Log2(Math.Abs(digits.High));

    private bool IsZero => digits.High == 0;

    private bool IsInfinite => double.IsInfinity(digits.High);

    /// <summary>Neither zero, infinite nor NaN.</summary>
    private bool IsOrdinary
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        get => !IsZero && double.IsFinite(digits.High);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static implicit operator Wide(double value) => value == 0 ? new(value, exponent: 0) : Of(value, exponent: 0);

    public static Wide operator -(Wide x) => new(-x.digits, x.exponent);

    public static Wide operator -(Wide a, Wide b) => a + -b;

    public static Wide operator +(Wide a, Wide b)
    {
        DoubleDouble sum = a.digits + b.digits;
        return a.exponent == b.exponent && IsInRange(sum.High) ? new(sum, a.exponent) : AlignedSum(a, b);
    }

    public static Wide operator *(Wide a, Wide b)
    {
        if (a.IsOrdinary && b.IsOrdinary)
            return Of(a.digits * b.digits, a.exponent + b.exponent);

        bool isZeroTimesInfinity = (a.IsZero && b.IsInfinite) || (b.IsZero && a.IsInfinite);
        return isZeroTimesInfinity ? 0 : a.digits.High * b.digits.High;
    }

    public static Wide operator /(Wide a, Wide b)
    {
        if (a.IsOrdinary && b.IsOrdinary)
            return Of(a.digits / b.digits, a.exponent - b.exponent);

        // As a product, so that the rule for zero times infinity covers 0/0 and ∞/∞ too.
        return a * (1 / b.digits.High);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Wide Abs(Wide x) => double.IsNegative(x.digits.High) ? -x : x;

    public static Wide FromInteger(BigInteger whole)
    {
        double high = (double)whole;
        return (Wide)high + (double)(whole - (BigInteger)high);
    }

    public static Wide Ratio(double numerator, double denominator) => (Wide)numerator / denominator;

    public static Wide Sqrt(Wide x) => Series<Wide>.Sqrt(x);

    /// <summary>eˣ = 2ⁿ · exp(x − n · log 2), for the whole n that leaves the least remainder.</summary>
    public static Wide Exp(Wide x)
    {
        double powerOfTwo = Math.Round(x.Value / DoubleDouble.LogTwo.High);
        if (double.IsNaN(powerOfTwo))
            return double.NaN;
        if (Math.Abs(powerOfTwo) >= MaxExponentWithDigits)
            return Of(1, powerOfTwo);

        DoubleDouble remainder = x.digits.Scaled(ToShift(x.exponent)) - DoubleDouble.LogTwo * powerOfTwo;
        return Of(1 + DoubleDouble.Expm1NearZero(remainder), powerOfTwo);
    }

    public static Wide Expm1(Wide x)
    {
        if (!(Math.Abs(x.Value) < NearZero))
            return Exp(x) - 1;
        bool isItsOwnSeries = x.BinaryOrder < -Bits;
        return isItsOwnSeries ? x : Of(DoubleDouble.Expm1NearZero(x.digits.Scaled(ToShift(x.exponent))), exponent: 0);
    }

    /// <summary>log x = log(digits) + exponent · log 2.</summary>
    public static Wide Log(Wide x)
    {
        if (!x.IsOrdinary || x.digits.High < 0)
            return Math.Log(x.digits.High);

        int halvings = Math.ILogB(x.digits.High * RoughSqrtTwo);
        DoubleDouble logDigits = DoubleDouble.LogNearOne(x.digits.Scaled(-halvings));
        return Of(logDigits, exponent: 0) + LogTwo * (x.exponent + halvings);
    }

    public static Wide Sin(Wide x) => Series<Wide>.Sin(x);

    public static Wide Cos(Wide x) => Series<Wide>.Cos(x);

    public static Wide Tan(Wide x) => Sin(x) / Cos(x);

    public static Wide Atan(Wide x) => Series<Wide>.Atan(x);

    public static Wide NormalQuantile(Wide p) => Series<Wide>.NormalQuantile(p);

    public static Wide MillsRatio(Wide x) => Series<Wide>.MillsRatio(x);

    public static Wide LogGamma(Wide x) => GammaSeries<Wide>.LogGamma(x);

    public static Wide Gamma(Wide x) => GammaSeries<Wide>.Gamma(x);

    public static Wide Polygamma(int order, Wide x) => GammaSeries<Wide>.Polygamma(order, x);

    public static Wide MultiplyAdd(Wide a, Wide b, Wide addend) => a * b + addend;

    public static Wide RoughMultiplyAdd(Wide a, Wide b, Wide addend)
    {
        double result = a.digits.High * b.digits.High + addend.digits.High;
        bool areUnscaled = a.exponent == 0 && b.exponent == 0 && addend.exponent == 0;
        return areUnscaled && !double.IsNaN(result) ? result : a * b + addend;
    }

    public static Wide WhereLess(Wide a, Wide b, Wide then, Wide otherwise)
    {
        bool highPartsDecide = a.exponent == b.exponent && a.digits.High != b.digits.High;
        bool isLess = highPartsDecide ? a.digits.High < b.digits.High : (a - b).digits.High < 0;
        return isLess ? then : otherwise;
    }

    public static Wide WhereZero(Wide x, Wide then, Wide otherwise) => x.IsZero ? then : otherwise;

    public static Wide Map(Wide x, Func<double, double> function) => function(x.Value);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static bool IsInRange(double digits) => Math.Abs(digits) is > 1 / DigitsRange and < DigitsRange;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Wide Of(DoubleDouble digits, double exponent) =>
        IsInRange(digits.High) && double.IsFinite(exponent) ? new(digits, exponent) : Rescaled(digits, exponent);

    private static Wide Rescaled(DoubleDouble digits, double exponent)
    {
        // Where even the exponent has overflowed, a signed infinity or zero is left.
        if (double.IsInfinity(exponent))
            return new(Math.CopySign(Math.Exp(exponent), digits.High), exponent: 0);
        if (digits.High == 0 || !double.IsFinite(digits.High))
            return new(digits.High, exponent: 0);

        int shift = Math.ILogB(digits.High);
        return new(digits.Scaled(-shift), exponent + shift);
    }

    private static Wide AlignedSum(Wide a, Wide b)
    {
        if (a.IsZero)
            return b;
        if (b.IsZero)
            return a;
        if (!a.IsOrdinary || !b.IsOrdinary)
            return a.digits.High + b.digits.High;
        if (a.exponent < b.exponent)
            return AlignedSum(b, a);

        DoubleDouble aligned = b.digits.Scaled(ToShift(b.exponent - a.exponent));
        return Of(a.digits + aligned, a.exponent);
    }

    private static int ToShift(double exponent) => (int)Math.Clamp(exponent, -MaxShift, MaxShift);
}
