using System.Runtime.CompilerServices;
using Linkfit.CompilerServices;

namespace Linkfit.Numerics;

/// <summary>Vectors whose lanes can be taken apart into a power of two and the rest.</summary>
internal interface IBinaryLanes<T> : ILanes<T>
    where T : struct, IBinaryLanes<T>, ILanes<T>
{
    /// <summary>Moves each lane's lowest bits to the place of the exponent.</summary>
    static abstract T ShiftIntoExponent(T x);

    /// <summary>Moves each lane's exponent to its lowest bits.</summary>
    static abstract T ShiftFromExponent(T x);

    static abstract T And(T a, T b);

    static abstract T Or(T a, T b);
}

/// <summary>
/// The exponential and the logarithm of whole vectors, to one unit in the last place. The runtime's own go lane by lane
/// if one value is extreme, and run unoptimised throughout a process's first fit.
/// </summary>
internal static class ExpAndLog
{
    public const int FractionBits = 52;

    private const double ExponentBias = 1023;

    /// <summary>From 2⁵² up doubles are whole, and their lowest bits count from there.</summary>
    private const double TwoToThe52 = 1L << FractionBits;

    /// <summary>Adding this and taking it away again rounds to a whole number.</summary>
    private const double Rounder = 1.5 * TwoToThe52;

    // log 2 in two parts. The first ends in enough zeros that its product with an exponent is exact.
    private const double LogTwoHigh = 0.69314718036912381649;
    private const double LogTwoLow = 1.90821492927058770002e-10;

    // Beyond these, eˣ rounds to 0 or overflows.
    private const double LeastArgument = -746;
    private const double GreatestArgument = 710;

    private const double LeastNormal = 2.2250738585072014e-308;

    /// <summary>The largest subnormal number, whose bits are just those of the fraction.</summary>
    private const double FractionMask = LeastNormal - double.Epsilon;

    private const double SqrtTwo = 1.4142135623730951;

    /// <summary>2ᵏ·eʳ with |r| at most ½ log 2, where Taylor's series to the 13th power is exact to rounding.</summary>
    [MethodImpl(MethodImplOptions.NoInlining | MethodImplOptions.AggressiveOptimization)]
    public static T Exp<T>(T x)
        where T : struct, IBinaryLanes<T>, ILanes<T>
    {
        x = T.WhereLess(x, LeastArgument, LeastArgument, x);
        x = T.WhereLess(GreatestArgument, x, GreatestArgument, x);
        T k = T.MultiplyAdd(x, 1 / (LogTwoHigh + LogTwoLow), Rounder) - Rounder;
        T r = T.MultiplyAdd(k, -LogTwoLow, T.MultiplyAdd(k, -LogTwoHigh, x));
        T square = r * r;

        // Even and odd powers are summed apart, which halves the chain of dependent operations.
        T even = T.MultiplyAdd(square, 1.0 / 479_001_600, 1.0 / 3_628_800);
        T odd = T.MultiplyAdd(square, 1.0 / 6_227_020_800, 1.0 / 39_916_800);
        even = T.MultiplyAdd(square, even, 1.0 / 40_320);
        odd = T.MultiplyAdd(square, odd, 1.0 / 362_880);
        even = T.MultiplyAdd(square, even, 1.0 / 720);
        odd = T.MultiplyAdd(square, odd, 1.0 / 5_040);
        even = T.MultiplyAdd(square, even, 1.0 / 24);
        odd = T.MultiplyAdd(square, odd, 1.0 / 120);
        even = T.MultiplyAdd(square, even, 1.0 / 2);
        odd = T.MultiplyAdd(square, odd, 1.0 / 6);
        T reduced = 1 + T.MultiplyAdd(square, T.MultiplyAdd(r, odd, even), r);

        // In two halves, since 2ᵏ itself may be out of range.
        T half = T.MultiplyAdd(k, 0.5, Rounder) - Rounder;
        return reduced * PowerOfTwo(half) * PowerOfTwo(k - half);
    }

    /// <summary>
    /// k·log 2 + log(1 + f) with 1 + f within √2 of 1, by the series of 2·atanh(s) for s = f/(2 + f).
    /// </summary>
    [MethodImpl(MethodImplOptions.NoInlining | MethodImplOptions.AggressiveOptimization)]
    public static T Log<T>(T x)
        where T : struct, IBinaryLanes<T>, ILanes<T>
    {
        T normal = T.WhereLess(x, LeastNormal, x * TwoToThe52, x);
        T bias = T.WhereLess(x, LeastNormal, TwoToThe52 + ExponentBias + FractionBits, TwoToThe52 + ExponentBias);
        T k = T.Or(T.ShiftFromExponent(normal), TwoToThe52) - bias;
        T significand = T.Or(T.And(normal, FractionMask), 1);
        k = T.WhereLess(SqrtTwo, significand, k + 1, k);
        T f = T.WhereLess(SqrtTwo, significand, significand * 0.5, significand) - 1;

        T s = f / (2 + f);
        T square = s * s;
        T fourth = square * square;
        T even = T.MultiplyAdd(fourth, 2.0 / 19, 2.0 / 15);
        T odd = T.MultiplyAdd(fourth, 2.0 / 21, 2.0 / 17);
        even = T.MultiplyAdd(fourth, even, 2.0 / 11);
        odd = T.MultiplyAdd(fourth, odd, 2.0 / 13);
        even = T.MultiplyAdd(fourth, even, 2.0 / 7);
        odd = T.MultiplyAdd(fourth, odd, 2.0 / 9);
        even = T.MultiplyAdd(fourth, even, 2.0 / 3);
        odd = T.MultiplyAdd(fourth, odd, 2.0 / 5);
        T series = square * T.MultiplyAdd(square, odd, even);

        // 2s is written as f − (1 − s)·f²/2, so that the leading term is exact.
        T halfSquare = 0.5 * f * f;
        T correction = halfSquare - T.MultiplyAdd(s, halfSquare + series, k * LogTwoLow);
        T log = T.MultiplyAdd(k, LogTwoHigh, f - correction);

        T ofPositive = T.WhereLess(x, double.PositiveInfinity, log, x);
        return T.WhereLess(0, x, ofPositive, T.WhereZero(x, double.NegativeInfinity, double.NaN));
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static T PowerOfTwo<T>(T exponent)
        where T : struct, IBinaryLanes<T>, ILanes<T> => T.ShiftIntoExponent(exponent + (TwoToThe52 + ExponentBias));
}
