using System.Numerics;

namespace Linkfit.Numerics;

/// <summary>
/// A number with as many digits as <see cref="Accuracy"/> asks for, and no limit on its exponent. It is the last resort
/// for a formula that cancels. Zero times infinity is zero, as it is for a <see cref="Wide"/>.
/// </summary>
internal readonly partial struct BigFloat : IExtended<BigFloat>
{
    private const int DoubleBits = 53;

    /// <summary>A shift that already takes any finite double to zero or infinity.</summary>
    private const int MaxShift = 5000;

    private const int VanishingExponent = -3000;

    // The number is digits · 2^exponent, unless nonFinite is an infinity or NaN.
    private readonly BigInteger digits;
    private readonly BigInteger exponent;
    private readonly double nonFinite;

    private BigFloat(BigInteger digits, BigInteger exponent)
    {
        int excess = Math.Max(0, LengthOf(digits) - Bits);
        this.digits = digits >> excess;
        this.exponent = digits.IsZero ? 0 : exponent + excess;
    }

    private BigFloat(double nonFinite) => this.nonFinite = nonFinite;

    /// <summary>The binary digits to which each operation and function on this thread is right.</summary>
    [field: ThreadStatic]
    public static int Accuracy { get; set; }

    /// <summary>The digits beyond <see cref="Accuracy"/> absorb what the series lose.</summary>
    public static int Bits => Accuracy + Accuracy / 8 + 32;

    public static BigFloat Roundoff => new(BigInteger.One, -Accuracy);

    public static BigFloat Underflow => default;

    public static BigFloat Vanishing => new(BigInteger.One, VanishingExponent);

    public double Value
    {
        get
        {
            if (!IsFinite)
                return nonFinite;

            // The last bit kept is rounded, since conversion would cut it off.
            int excess = Math.Max(0, LengthOf(digits) - DoubleBits);
            BigInteger half = excess == 0 ? 0 : BigInteger.One << (excess - 1);
            double leading = (double)((digits + half) >> excess);
            return Math.ScaleB(leading, (int)BigInteger.Clamp(exponent + excess, -MaxShift, MaxShift));
        }
    }

    public double BinaryOrder =>
        IsOrdinary ? Math.Clamp((double)TopExponent, double.MinValue, double.MaxValue) : Math.Log2(Math.Abs(Value));

    private bool IsFinite => nonFinite == 0;

    private bool IsZero => IsFinite && digits.IsZero;

    /// <summary>Neither zero, infinite nor NaN.</summary>
    private bool IsOrdinary => !digits.IsZero;

    /// <summary>The power of two that is just above its size.</summary>
    private BigInteger TopExponent => exponent + LengthOf(digits);

    /// <summary>
    /// A double that acts as it does beside an infinity or a zero: its sign, or its non-finite value.
    /// </summary>
    private double Kind => IsFinite ? digits.Sign : nonFinite;

    public static implicit operator BigFloat(double value)
    {
        if (value == 0 || !double.IsFinite(value))
            return new(nonFinite: value);
        int exponent = Math.ILogB(value) - (DoubleBits - 1);
        long digits = (long)Math.ScaleB(value, -exponent);
        int zeros = BitOperations.TrailingZeroCount(digits);
        return new(digits >> zeros, exponent + zeros);
    }

    public static BigFloat operator -(BigFloat x) => x.IsFinite ? new BigFloat(-x.digits, x.exponent) : -x.nonFinite;

    public static BigFloat operator -(BigFloat a, BigFloat b) => a + -b;

    public static BigFloat operator +(BigFloat a, BigFloat b)
    {
        if (!a.IsFinite || !b.IsFinite)
            return a.Kind + b.Kind;
        if (a.IsZero || b.IsZero)
            return a.IsZero ? b : a;

        BigInteger lead = a.TopExponent - b.TopExponent;
        if (BigInteger.Abs(lead) > Bits)
            return lead.Sign > 0 ? a : b;

        BigInteger exponent = BigInteger.Min(a.exponent, b.exponent);
        BigInteger first = a.digits << (int)(a.exponent - exponent);
        BigInteger second = b.digits << (int)(b.exponent - exponent);
        return new(first + second, exponent);
    }

    public static BigFloat operator *(BigFloat a, BigFloat b)
    {
        if (a.IsFinite && b.IsFinite)
            return new(a.digits * b.digits, a.exponent + b.exponent);

        bool isZeroTimesInfinity = (a.IsZero || b.IsZero) && double.IsInfinity(a.Kind + b.Kind);
        return isZeroTimesInfinity ? 0 : a.Kind * b.Kind;
    }

    public static BigFloat operator /(BigFloat a, BigFloat b)
    {
        if (!a.IsOrdinary || !b.IsOrdinary)
            return a * (1 / b.Kind);

        int shift = Bits + LengthOf(b.digits) - LengthOf(a.digits) + 1;
        return new((a.digits << shift) / b.digits, a.exponent - b.exponent - shift);
    }

    public static BigFloat FromInteger(BigInteger whole) => new(whole, exponent: 0);

    public static BigFloat Abs(BigFloat x) => x.Kind < 0 ? -x : x;

    public static BigFloat MultiplyAdd(BigFloat a, BigFloat b, BigFloat addend) => a * b + addend;

    public static BigFloat WhereLess(BigFloat a, BigFloat b, BigFloat then, BigFloat otherwise) =>
        (a - b).Kind < 0 ? then : otherwise;

    public static BigFloat WhereZero(BigFloat x, BigFloat then, BigFloat otherwise) => x.IsZero ? then : otherwise;

    public static BigFloat Map(BigFloat x, Func<double, double> function) => function(x.Value);

    private static int LengthOf(BigInteger digits) => (int)BigInteger.Abs(digits).GetBitLength();

    /// <summary>The number times a power of two.</summary>
    private BigFloat Scaled(BigInteger binaryExponent) => new(digits, exponent + binaryExponent);
}
