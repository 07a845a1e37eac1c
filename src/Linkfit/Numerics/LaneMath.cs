using System.Runtime.CompilerServices;
using Linkfit.CompilerServices;
using Linkfit.Symbolic;

namespace Linkfit.Numerics;

/// <summary>Functions that the runtime lacks or computes naively, for any kind of lanes.</summary>
internal static class LaneMath
{
    /// <summary>
    /// About log 2, where e⁻ˣ passes ½. Formulas switch there, so as to work from the lesser of e⁻ˣ and 1 − e⁻ˣ.
    /// </summary>
    public const double RoughLogTwo = 0.7;

    /// <summary>
    /// Below this, Γ comes from the scalar function, which takes a whole number as a product. From here on it is
    /// exp(log Γ) in the lanes' own arithmetic.
    /// </summary>
    public const double ScalarGammaLimit = 100;

    /// <summary>
    /// log(1 + x). The second term restores what rounding 1 + x lost, which matters only for |x| below 1.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static T Log1p<T>(T x)
        where T : struct, ILanes<T>
    {
        T rounded = 1 + x;
        return T.Log(rounded) + T.WhereLess(T.Abs(x), 1, then: (x - (rounded - 1)) / rounded, otherwise: 0);
    }

    /// <summary>
    /// eˣ − 1, by Kahan's method for |x| below 1: with u = eˣ, the rounding errors of u − 1 and log u cancel.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static T Expm1<T>(T x)
        where T : struct, ILanes<T>
    {
        T u = T.Exp(x);
        T naive = u - 1;
        T distance = T.Abs(x);
        T corrected = T.WhereZero(naive, then: x, otherwise: naive * (x / T.Log(u)));
        return T.WhereLess(distance, 1, corrected, naive);
    }

    /// <summary>tanh(−|x|) = m / (2 + m) with m = exp(−2|x|) − 1, which can neither overflow nor cancel.</summary>
    public static T Tanh<T>(T x)
        where T : struct, ILanes<T>
    {
        T m = T.Expm1(-2 * T.Abs(x));
        T negative = m / (2 + m);
        return T.WhereLess(x, 0, negative, -negative);
    }

    /// <summary>See <see cref="ILanes{T}.GammaRise"/>. This is the difference as it stands, which may cancel.</summary>
    public static T PlainGammaRise<T>(int order, T x, T gap)
        where T : struct, ILanes<T> =>
        order == GammaLanes.LogGammaOrder
            ? T.LogGamma(x + gap) - T.LogGamma(x)
            : T.Polygamma(order, x + gap) - T.Polygamma(order, x);

    /// <summary>Φ(−x)/φ(x) for x ≥ 0, from a polynomial in t = (x − shift)/(x + shift).</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static T MillsRatio<T>(T x)
        where T : struct, ILanes<T>
    {
        double[] coefficients = ScalarFunctions.MillsPolynomial;
        T inverse = 1 / (x + ScalarFunctions.MillsShift);
        T t = 1 - 2 * ScalarFunctions.MillsShift * inverse;
        T tSquared = t * t;

        // Horner's rule. Even and odd powers are summed apart, which halves the chain of dependent operations.
        T even = 0;
        T odd = 0;
        for (int k = coefficients.Length - 2; k >= 0; k -= 2)
        {
            even = T.MultiplyAdd(even, tSquared, coefficients[k]);
            odd = T.MultiplyAdd(odd, tSquared, coefficients[k + 1]);
        }
        return T.MultiplyAdd(odd, t, even) * inverse;
    }

    /// <summary>
    /// Applies a function to each lane. It is not inlined, since taking x's address moves x to the stack.
    /// </summary>
    [MethodImpl(MethodImplOptions.NoInlining)]
    public static unsafe T Map<T>(T x, Func<double, double> function)
        where T : unmanaged, IVector<T>, ILanes<T>
    {
        double* lanes = (double*)&x;
        for (int i = 0; i < T.Count; i++)
            lanes[i] = function(lanes[i]);
        return x;
    }

    /// <summary>The least lane of one vector and the greatest lane of another.</summary>
    public static unsafe (double Least, double Greatest) Extremes<T>(T least, T greatest)
        where T : unmanaged, IVector<T>, ILanes<T>
    {
        double low = double.PositiveInfinity;
        double high = double.NegativeInfinity;
        for (int i = 0; i < T.Count; i++)
        {
            low = Math.Min(low, ((double*)&least)[i]);
            high = Math.Max(high, ((double*)&greatest)[i]);
        }
        return (low, high);
    }
}
