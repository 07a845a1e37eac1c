using Linkfit.CompilerServices;
using Linkfit.Symbolic;

namespace Linkfit.Numerics;

/// <summary>Elementary functions and the normal tail, to as many digits as a kind of number holds.</summary>
internal static class Series<T>
    where T : struct, IExtended<T>, ILanes<T>
{
    /// <summary>A little over π, so that rounding cannot keep an angle from counting as reduced.</summary>
    private const double LargestReducedAngle = 3.2;

    /// <summary>
    /// The Mills ratio's series loses 0.72·x² bits. It is used while x² is below this share of the bits held.
    /// </summary>
    private const double MillsSeriesShare = 1.0 / 13;

    /// <summary>Whether a term is past the last digit of a sum. A NaN is, so that every series ends.</summary>
    public static bool IsNegligible(T term, T sum) => !(term.BinaryOrder > sum.BinaryOrder - T.Bits);

    /// <summary>A first guess by logarithms, and one of Newton's steps for the digits that they lost.</summary>
    public static T Sqrt(T x)
    {
        T root = T.Exp(0.5 * T.Log(x));
        return double.IsFinite(root.BinaryOrder) ? 0.5 * (root + x / root) : root;
    }

    public static T Sin(T x)
    {
        T angle = Reduced(x);
        return AlternatingSeries(firstTerm: angle, firstPower: 1, angle * angle);
    }

    public static T Cos(T x)
    {
        T angle = Reduced(x);
        return AlternatingSeries(firstTerm: 1, firstPower: 0, angle * angle);
    }

    /// <summary>The double's arctangent a, plus the arctangent of the tiny tan(atan x − a).</summary>
    public static T Atan(T x)
    {
        if (Math.Abs(x.Value) > 1)
            return Math.CopySign(0.5, x.Value) * T.Pi - Atan(1 / x);

        T guess = Math.Atan(x.Value);
        T tangent = Sin(guess) / Cos(guess);
        T rest = (x - tangent) / (1 + x * tangent);
        T sum = guess + rest;
        T power = rest;
        for (int k = 3; !IsNegligible(power, sum); k += 2)
        {
            power = -power * rest * rest;
            sum += power / k;
        }
        return sum;
    }

    /// <summary>Newton's method on log Φ in the lower tail, from the double's quantile or a rougher start.</summary>
    public static T NormalQuantile(T p)
    {
        T complement = 1 - p;
        if ((complement - p).Value < 0)
            return -NormalQuantile(complement);
        if (!double.IsFinite(p.BinaryOrder) || !(p.Value >= 0))
            return ScalarFunctions.NormalQuantile(p.Value);

        T logP = T.Log(p);
        T x = double.IsNormal(p.Value) ? ScalarFunctions.NormalQuantile(p.Value) : -Math.Sqrt(-2 * logP.Value);
        for (int bits = 1; bits < 2 * T.Bits; bits *= 2)
        {
            T ratio = MillsRatio(-x);
            T step = (T.Log(ratio) - 0.5 * x * x - T.LogSqrtTwoPi - logP) * ratio;
            x -= step;
            if (IsNegligible(step * step, 1))
                break;
        }
        return x;
    }

    /// <summary>Φ(−x)/φ(x), for x ≥ 0.</summary>
    public static T MillsRatio(T x)
    {
        bool isSmall = x.Value * x.Value < MillsSeriesShare * T.Bits;
        return isSmall ? MillsRatioBySeries(x) : MillsRatioByFraction(x);
    }

    // 1/(2φ(x)) − Σ x^(2k + 1)/(2k + 1)!!
    private static T MillsRatioBySeries(T x)
    {
        T square = x * x;
        T term = x;
        T sum = x;
        for (int k = 3; !IsNegligible(term, sum); k += 2)
        {
            term = term * square / k;
            sum += term;
        }
        return 0.5 * T.Exp(0.5 * square + T.LogSqrtTwoPi) - sum;
    }

    // Laplace's 1/(x + 1/(x + 2/(x + …))), from the far end.
    private static T MillsRatioByFraction(T x)
    {
        if (!double.IsFinite(x.BinaryOrder))
            return 1 / x;

        // Each level gains 2·arsinh(x/(2√k)) in the logarithm of the error.
        int levels = 0;
        for (double gained = 0; gained < T.Bits * Math.Log(2); levels++)
            gained += 2 * Math.Asinh(x.Value / (2 * Math.Sqrt(levels + 1)));

        T denominator = x;
        for (int k = levels + 1; k >= 1; k--)
            denominator = x + k / denominator;
        return 1 / denominator;
    }

    // Each round takes off as many turns as a double can count.
    private static T Reduced(T angle)
    {
        while (Math.Abs(angle.Value) > LargestReducedAngle)
        {
            if (double.IsInfinity(angle.Value))
                return double.NaN;
            angle -= 2 * Math.Round(angle.Value / Math.Tau) * T.Pi;
        }
        return angle;
    }

    // xᵏ/k! − xᵏ⁺²/(k + 2)! + …
    private static T AlternatingSeries(T firstTerm, int firstPower, T square)
    {
        T term = firstTerm;
        T sum = firstTerm;
        for (int k = firstPower + 2; !IsNegligible(term, firstTerm); k += 2)
        {
            term = -term * square / ((k - 1.0) * k);
            sum += term;
        }
        return sum;
    }
}
