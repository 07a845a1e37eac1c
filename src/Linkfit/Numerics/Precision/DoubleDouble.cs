using System.Runtime.CompilerServices;
using Linkfit.Symbolic;

namespace Linkfit.Numerics;

/// <summary>A finite number held as the sum of two doubles, good to about 31 digits (Dekker 1971).</summary>
internal readonly record struct DoubleDouble(double High, double Low)
{
    /// <summary>
    /// An argument of up to ½ is halved this often, after which <see cref="ExpTerms"/> reach the last digit.
    /// </summary>
    private const int ExpHalvings = 4;

    private const int ExpTerms = 14;

    private static readonly DoubleDouble[] InverseFactorials =
    [
        .. Enumerable.Range(0, ExpTerms + 1).Select(k => (DoubleDouble)1 / ScalarFunctions.Gamma(k + 1)),
    ];

    public static readonly DoubleDouble Pi = new(Math.PI, 1.2246467991473532e-16);

    public static readonly DoubleDouble LogTwo = new(0.6931471805599453, 2.3190468138462996e-17);

    public static readonly DoubleDouble LogSqrtTwoPi = new(0.9189385332046728, -3.8782941580672414e-17);

    public static implicit operator DoubleDouble(double value) => new(value, 0);

    public static DoubleDouble operator -(DoubleDouble x) => new(-x.High, -x.Low);

    public static DoubleDouble operator -(DoubleDouble a, DoubleDouble b) => a + -b;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static DoubleDouble operator +(DoubleDouble a, DoubleDouble b)
    {
        // The low parts are summed exactly too, since they are all that remains when the high parts cancel.
        DoubleDouble highs = TwoSum(a.High, b.High);
        DoubleDouble lows = TwoSum(a.Low, b.Low);
        DoubleDouble partial = TwoSum(highs.High, highs.Low + lows.High);
        return TwoSum(partial.High, partial.Low + lows.Low);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static DoubleDouble operator *(DoubleDouble a, DoubleDouble b)
    {
        double product = a.High * b.High;
        double productError = Math.FusedMultiplyAdd(a.High, b.High, -product);
        return TwoSum(product, productError + a.High * b.Low + a.Low * b.High);
    }

    public static DoubleDouble operator /(DoubleDouble a, DoubleDouble b)
    {
        // Long division, with a double for each of two digits.
        double quotient = a.High / b.High;
        DoubleDouble remainder = a - b * quotient;
        return TwoSum(quotient, remainder.High / b.High);
    }

    /// <summary>
    /// eˣ − 1 for |x| up to about ½: Taylor's series at x / 2ᵏ, then k doublings by e²ˣ − 1 = m·(2 + m).
    /// </summary>
    public static DoubleDouble Expm1NearZero(DoubleDouble x)
    {
        DoubleDouble small = x * (1.0 / (1 << ExpHalvings));
        DoubleDouble sum = 0;
        for (int k = ExpTerms; k >= 1; k--)
            sum = (sum + InverseFactorials[k]) * small;
        for (int k = 0; k < ExpHalvings; k++)
            sum *= 2 + sum;
        return sum;
    }

    /// <summary>
    /// log x for x between about 0.7 and 1.4: the double's logarithm g, plus log(1 + r) for r = x·exp(−g) − 1.
    /// </summary>
    public static DoubleDouble LogNearOne(DoubleDouble x)
    {
        double guess = Math.Log(x.High);
        DoubleDouble rest = (x - 1) + x * Expm1NearZero(-guess);
        return guess + (rest - 0.5 * rest.High * rest.High);
    }

    /// <summary>The number times a power of two.</summary>
    public DoubleDouble Scaled(int binaryExponent) =>
        binaryExponent == 0 ? this : new(Math.ScaleB(High, binaryExponent), Math.ScaleB(Low, binaryExponent));

    /// <summary>a + b exactly: the rounded sum, and what rounding took from it.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static DoubleDouble TwoSum(double a, double b)
    {
        double sum = a + b;
        double fromB = sum - a;
        double fromA = sum - fromB;
        return new(sum, (a - fromA) + (b - fromB));
    }
}
