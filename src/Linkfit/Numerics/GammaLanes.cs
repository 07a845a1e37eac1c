using System.Runtime.CompilerServices;
using Linkfit.CompilerServices;
using Linkfit.Symbolic;

namespace Linkfit.Numerics;

/// <summary>
/// log Γ and its first two derivatives on whole vectors of positive numbers. Each argument takes a fixed number of steps
/// up to Stirling's series, so that no lane branches. Order −1 is log Γ itself, 0 is digamma and 1 is trigamma.
/// </summary>
internal static class GammaLanes
{
    public const int LogGammaOrder = -1;

    public const int HighestOrder = 1;

    /// <summary>From 10 up, the first term that the series leaves out is below rounding.</summary>
    private const int Steps = 10;

    /// <summary>Within this factor of 1, the product of the steps stays in range.</summary>
    private const double Range = 1e25;

    /// <summary>The function of an order, by vectors if every lane allows, and else lane by lane.</summary>
    public static T Of<T>(int order, T x)
        where T : unmanaged, IVector<T>, ILanes<T>
    {
        T outside = T.WhereLess(1 / Range, x, T.WhereLess(x, Range, 0, 1), 1);
        if (order <= HighestOrder && outside.Sum() == 0)
            return OfPositive(order, x);
        return order == LogGammaOrder ? T.Map(x, ScalarFunctions.LogGamma) : ByLanes(order, x);
    }

    /// <summary>
    /// The function of an order at x + gap, less that at x. It keeps its digits however large x is, where the two values
    /// would cancel. Both arguments must be positive.
    /// </summary>
    [MethodImpl(MethodImplOptions.NoInlining | MethodImplOptions.AggressiveOptimization)]
    public static T Rise<T>(int order, T x, T gap)
        where T : unmanaged, IVector<T>, ILanes<T>
    {
        T steps = order == LogGammaOrder ? 1 : 0;
        for (int step = 0; step < Steps; step++)
        {
            T from = x + step;
            T to = from + gap;
            if (order == LogGammaOrder)
                steps *= to / from;
            else
                steps += order == 0 ? gap / from / to : RiseOfInverseSquare(from, to, gap);
        }

        T low = x + Steps;
        T high = low + gap;
        T ofSeries = Series(order, high) - Series(order, low);
        T ofInverse = gap / low / high;
        if (order == HighestOrder)
            return ofSeries - ofInverse - 0.5 * RiseOfInverseSquare(low, high, gap) - steps;
        T logRatio = T.Log1p(gap / low);
        if (order == 0)
            return logRatio + 0.5 * ofInverse + ofSeries + steps;
        return (low - 0.5) * logRatio + gap * (T.Log(high) - 1) + ofSeries - T.Log(steps);
    }

    // 1/from² − 1/to².
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static T RiseOfInverseSquare<T>(T from, T to, T gap)
        where T : unmanaged, IVector<T>, ILanes<T>
    {
        T inverseProduct = 1 / (from * to);
        return gap * inverseProduct * ((from + to) * inverseProduct);
    }

    private static T ByLanes<T>(int order, T x)
        where T : unmanaged, IVector<T>, ILanes<T> => T.Map(x, value => ScalarFunctions.Polygamma(order, value));

    [MethodImpl(MethodImplOptions.NoInlining | MethodImplOptions.AggressiveOptimization)]
    private static T OfPositive<T>(int order, T x)
        where T : unmanaged, IVector<T>, ILanes<T>
    {
        T steps = order == LogGammaOrder ? 1 : 0;
        for (int step = 0; step < Steps; step++)
        {
            T from = x + step;
            if (order == LogGammaOrder)
                steps *= from;
            else
                steps += 1 / (order == 0 ? from : from * from);
        }

        T z = x + Steps;
        if (order == HighestOrder)
            return (1 + 0.5 / z) / z + Series(order, z) + steps;
        if (order == 0)
            return T.Log(z) - 0.5 / z + Series(order, z) - steps;
        return (z - 0.5) * T.Log(z) - z + T.LogSqrtTwoPi + Series(order, z) - T.Log(steps);
    }

    // The terms of Stirling's series that hold Bernoulli numbers, differentiated to an order.
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static T Series<T>(int order, T z)
        where T : unmanaged, IVector<T>, ILanes<T>
    {
        double[] coefficients = SeriesCoefficients[order - LogGammaOrder];
        T inverse = 1 / z;
        T inverseSquare = inverse * inverse;
        T sum = 0;
        for (int k = coefficients.Length - 1; k >= 0; k--)
            sum = T.MultiplyAdd(sum, inverseSquare, coefficients[k]);
        return order switch
        {
            LogGammaOrder => sum * inverse,
            0 => sum * inverseSquare,
            _ => sum * inverseSquare * inverse,
        };
    }

    // By order. The k-th Bernoulli number in the list is B₂ₖ₊₂.
    private static double[][] SeriesCoefficients { get; } =
    [
        [.. ScalarFunctions.Bernoulli.Select((b, k) => b / ((2 * k + 2) * (2 * k + 1)))],
        [.. ScalarFunctions.Bernoulli.Select((b, k) => -b / (2 * k + 2))],
        ScalarFunctions.Bernoulli,
    ];
}
