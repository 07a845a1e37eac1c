using System.ComponentModel;
using Linkfit.Numerics;
using Linkfit.Symbolic;

namespace Linkfit.CompilerServices;

/// <summary>Arithmetic on one or several doubles at once. It serves generated code, and is not for other use.</summary>
/// <typeparam name="T">The implementing type.</typeparam>
[EditorBrowsable(EditorBrowsableState.Never)]
public interface ILanes<T>
    where T : struct, ILanes<T>
{
    /// <summary>log √(2π).</summary>
    static virtual T LogSqrtTwoPi => ScalarFunctions.LogSqrtTwoPi;

    /// <summary>π.</summary>
    internal static virtual T Pi => Math.PI;

    /// <summary>
    /// Whether it carries a bound on its error, which a trick that corrects for rounding would only widen.
    /// </summary>
    internal static virtual bool BoundsErrors => false;

    /// <summary>The value in every lane.</summary>
    static abstract implicit operator T(double value);

    /// <summary>a + b.</summary>
    static abstract T operator +(T a, T b);

    /// <summary>a − b.</summary>
    static abstract T operator -(T a, T b);

    /// <summary>a · b.</summary>
    static abstract T operator *(T a, T b);

    /// <summary>a / b.</summary>
    static abstract T operator /(T a, T b);

    /// <summary>−x.</summary>
    static abstract T operator -(T x);

    /// <summary>A fraction that no double holds, such as 1/10, to all the digits of the lanes.</summary>
    static virtual T Ratio(double numerator, double denominator) => numerator / denominator;

    /// <summary>|x|.</summary>
    static abstract T Abs(T x);

    /// <summary>√x.</summary>
    static abstract T Sqrt(T x);

    /// <summary>eˣ.</summary>
    static abstract T Exp(T x);

    /// <summary>The natural logarithm.</summary>
    static abstract T Log(T x);

    /// <summary>log |Γ(x)|.</summary>
    static virtual T LogGamma(T x) => T.Map(x, ScalarFunctions.LogGamma);

    /// <summary>a · b, and 0 where a is 0 even if b is infinite.</summary>
    static virtual T Times(T a, T b) => T.WhereZero(a, 0, a * b);

    /// <summary>x to any power, for x ≥ 0.</summary>
    static virtual T Pow(T x, T power) => T.Exp(T.Times(power, T.Log(x)));

    /// <summary>x to a positive whole power.</summary>
    static virtual T WholePower(T x, int power)
    {
        if (power == 1)
            return x;

        // By repeated squaring: x^(2k + 1) = x · (x²)^k.
        T oddFactor = power % 2 == 1 ? x : 1;
        return oddFactor * T.WholePower(x * x, power / 2);
    }

    /// <summary>xᵏ / k, or log x where k is 0.</summary>
    static virtual T PowerIntegral(T x, T k) => T.Quotient(T.Pow(x, k), k, T.Log(x));

    /// <summary>a / k, or the limit where k is 0.</summary>
    static virtual T Quotient(T a, T k, T limit) => T.WhereZero(k, limit, a / k);

    /// <summary>eˣ − 1.</summary>
    static virtual T Expm1(T x) => LaneMath.Expm1(x);

    /// <summary>log(1 + x).</summary>
    static virtual T Log1p(T x) => LaneMath.Log1p(x);

    /// <summary>log(1 − eˣ).</summary>
    static virtual T Log1mExp(T x) => T.WhereLess(x, -LaneMath.RoughLogTwo, T.Log1p(-T.Exp(x)), T.Log(-T.Expm1(x)));

    /// <summary>Φ(x).</summary>
    static virtual T NormalCdf(T x) => Tails.Probit(x).Theta;

    /// <summary>log Φ(x).</summary>
    static virtual T LogNormalCdf(T x) => Tails.Probit(x).LogTheta;

    /// <summary>Γ(x).</summary>
    static virtual T Gamma(T x) =>
        T.WhereLess(x, LaneMath.ScalarGammaLimit, T.Map(x, ScalarFunctions.Gamma), T.Exp(T.LogGamma(x)));

    /// <summary>The derivative of log Γ of the given order plus one.</summary>
    static virtual T Polygamma(int order, T x) => T.Map(x, value => ScalarFunctions.Polygamma(order, value));

    /// <summary>
    /// <see cref="Polygamma"/> at x + gap, less its value at x. An order of −1 stands for <see cref="LogGamma"/>.
    /// </summary>
    static virtual T GammaRise(int order, T x, T gap) => LaneMath.PlainGammaRise(order, x, gap);

    /// <summary>Φ⁻¹(p).</summary>
    static virtual T NormalQuantile(T p) => T.Map(p, ScalarFunctions.NormalQuantile);

    /// <summary>The cube root.</summary>
    static virtual T Cbrt(T x) => T.WhereLess(x, 0, -1, 1) * T.Pow(T.Abs(x), T.Ratio(1, 3));

    /// <summary>In each lane, <c>a &lt; b ? ifTrue : otherwise</c>.</summary>
    static virtual T IfLess(T a, T b, T ifTrue, T otherwise) => T.WhereLess(a, b, ifTrue, otherwise);

    /// <summary>In each lane, <c>a == b ? ifTrue : otherwise</c>.</summary>
    static virtual T IfEqual(T a, T b, T ifTrue, T otherwise) => T.WhereZero(a - b, ifTrue, otherwise);

    /// <summary>The sine.</summary>
    static virtual T Sin(T x) => T.Map(x, Math.Sin);

    /// <summary>The cosine.</summary>
    static virtual T Cos(T x) => T.Map(x, Math.Cos);

    /// <summary>The tangent.</summary>
    static virtual T Tan(T x) => T.Map(x, Math.Tan);

    /// <summary>The arcsine.</summary>
    static virtual T Asin(T x) => 2 * T.Atan(x / (1 + T.Sqrt((1 - x) * (1 + x))));

    /// <summary>The arccosine.</summary>
    static virtual T Acos(T x) => 4 * T.Atan(T.Sqrt(1 - x) / (T.Sqrt(2) + T.Sqrt(1 + x)));

    /// <summary>The arctangent.</summary>
    static virtual T Atan(T x) => T.Map(x, Math.Atan);

    /// <summary>The hyperbolic sine.</summary>
    static virtual T Sinh(T x) => 0.5 * (T.Expm1(x) - T.Expm1(-x));

    /// <summary>The hyperbolic cosine.</summary>
    static virtual T Cosh(T x) => 0.5 * (T.Exp(x) + T.Exp(-x));

    /// <summary>The hyperbolic tangent.</summary>
    static virtual T Tanh(T x) => LaneMath.Tanh(x);

    /// <summary>The inverse hyperbolic sine.</summary>
    static virtual T Asinh(T x) => T.WhereLess(x, 0, -1, 1) * T.Log1p(T.Abs(x) + x * x / (1 + T.Sqrt(1 + x * x)));

    /// <summary>The inverse hyperbolic cosine.</summary>
    static virtual T Acosh(T x) => T.Log1p((x - 1) + T.Sqrt(x - 1) * T.Sqrt(x + 1));

    /// <summary>The inverse hyperbolic tangent.</summary>
    static virtual T Atanh(T x) => 0.5 * (T.Log1p(x) - T.Log1p(-x));

    /// <summary>Φ(−x)/φ(x), for x ≥ 0.</summary>
    internal static virtual T MillsRatio(T x) => LaneMath.MillsRatio(x);

    /// <summary>a · b + addend, in one fused instruction where the hardware has it.</summary>
    internal static abstract T MultiplyAdd(T a, T b, T addend);

    /// <summary>In each lane, <c>a &lt; b ? then : otherwise</c>. The caller computes both sides.</summary>
    internal static abstract T WhereLess(T a, T b, T then, T otherwise);

    /// <summary>In each lane, <c>x == 0 ? then : otherwise</c>. The caller computes both sides.</summary>
    internal static abstract T WhereZero(T x, T then, T otherwise);

    /// <summary>Applies a function that has no vector form to one lane after another.</summary>
    internal static abstract T Map(T x, Func<double, double> function);
}
