using Linkfit.Symbolic;
using MathNet.Numerics;

namespace Linkfit.Numerics;

/// <summary>Tail areas and quantiles. Each tail is computed directly, never as one minus the rest.</summary>
internal static class Distributions
{
    /// <summary>
    /// A guard on the search for a quantile of t, which needs many steps only when the tails are very heavy.
    /// </summary>
    private const int MaxNewtonSteps = 200;

    /// <summary>
    /// The relative step that ends the search. Newton's method is quadratic, so the error left is smaller.
    /// </summary>
    private const double QuantileTolerance = 1e-12;

    /// <summary>A guard on the continued fraction, whose length grows with the degrees of freedom.</summary>
    private const int MaxFractionTerms = 1_000_000;

    /// <summary>
    /// The fraction has converged when a term changes it by no more than this: a few rounding errors.
    /// </summary>
    private const double FractionTolerance = 1e-15;

    // It is dear, and all of a fit's coefficients ask for the same one.
    [ThreadStatic]
    private static (double A, double B, double Value) lastLogBeta;

    /// <summary>Φ⁻¹(p), or NaN if p is no probability.</summary>
    public static double NormalQuantile(double p) =>
        p is >= 0 and <= 1 ? -Math.Sqrt(2) * SpecialFunctions.ErfcInv(2 * p) : double.NaN;

    /// <summary>P(|T| > |t|), for the normal when df is infinite.</summary>
    public static double TwoSidedTail(double t, double df)
    {
        if (double.IsPositiveInfinity(df))
            return 2 * ScalarFunctions.NormalCdf(-Math.Abs(t));
        return FTail(t * t, df1: 1, df2: df);
    }

    /// <summary>The t with P(|T| ≤ t) = level, for the normal when df is infinite.</summary>
    public static double CriticalValue(double level, double df)
    {
        if (level is not (> 0 and < 1))
            throw Error.Request($"The confidence level is {level}. It must lie between 0 and 1, as 0.95 does.");
        if (!(df > 0))
            return double.NaN;

        double alpha = 1 - level;
        double t = -NormalQuantile(alpha / 2);
        if (double.IsPositiveInfinity(df))
            return t;

        // The tail is convex and the normal's quantile lies below the root, so Newton's method rises to it.
        for (int i = 0; i < MaxNewtonSteps; i++)
        {
            double density = StudentDensity(t, df);
            double step = (TwoSidedTail(t, df) - alpha) / (2 * density);
            t += step;
            if (!(step > QuantileTolerance * t))
                break;
        }
        return t;
    }

    /// <summary>P(χ² > x).</summary>
    public static double ChiSquareTail(double x, double df)
    {
        if (!(df > 0) || double.IsNaN(x))
            return double.NaN;
        if (x <= 0)
            return 1;
        if (double.IsInfinity(x))
            return 0;
        return SpecialFunctions.GammaUpperRegularized(df / 2, x / 2);
    }

    /// <summary>P(F > f).</summary>
    public static double FTail(double f, double df1, double df2)
    {
        bool hasDegreesOfFreedom = df1 > 0 && df2 > 0;
        if (!hasDegreesOfFreedom || double.IsNaN(f))
            return double.NaN;
        if (double.IsPositiveInfinity(df2))
            return ChiSquareTail(f * df1, df1);

        double odds = Math.Max(f, 0) * df1 / df2;
        if (odds == 0)
            return 1;
        if (double.IsInfinity(odds))
            return 0;
        return IncompleteBeta(df2 / 2, df1 / 2, odds);
    }

    private static double StudentDensity(double t, double df)
    {
        double exponent = -LogBeta(df / 2, 0.5) - (df + 1) / 2 * ScalarFunctions.Log1p(t * t / df);
        return Math.Exp(exponent) / Math.Sqrt(df);
    }

    /// <summary>
    /// The regularised I_x(a, b) at x = 1/(1 + odds). From the odds, x and 1 − x both keep their digits.
    /// </summary>
    /// <remarks>Math.NET's stops after 140 terms and cancels in log Γ, which shows at millions of rows.</remarks>
    private static double IncompleteBeta(double a, double b, double odds)
    {
        // xᵃ(1 − x)ᵇ / B(a, b).
        double logPrefactor = -a * ScalarFunctions.Log1p(odds) - b * ScalarFunctions.Log1p(1 / odds) - LogBeta(a, b);
        double prefactor = Math.Exp(logPrefactor);

        // The fraction converges quickly below this point. Above it, I_x(a, b) = 1 − I_(1−x)(b, a).
        double x = 1 / (1 + odds);
        if (x < (a + 1) / (a + b + 2))
            return prefactor * BetaFraction(a, b, x) / a;
        double complement = odds * x;
        return 1 - prefactor * BetaFraction(b, a, complement) / b;
    }

    /// <summary>log B(a, b), in extended precision because its terms cancel for large arguments.</summary>
    private static double LogBeta(double a, double b)
    {
        if (lastLogBeta.A != a || lastLogBeta.B != b)
            lastLogBeta = (a, b, (Wide.LogGamma(a) + Wide.LogGamma(b) - Wide.LogGamma((Wide)a + b)).Value);
        return lastLogBeta.Value;
    }

    /// <summary>
    /// The continued fraction 1/(1 + d₁/(1 + d₂/…)) of Abramowitz and Stegun 26.5.8, by Lentz's method.
    /// </summary>
    private static double BetaFraction(double a, double b, double x)
    {
        // The method carries the ratios of successive convergents' numerators and (inverted) of their denominators.
        double convergent = 1;
        double numeratorRatio = 1;
        double denominatorRatio = 0;
        for (int k = 1; k < MaxFractionTerms; k++)
        {
            bool isOdd = k % 2 == 1;
            int m = k / 2;
            double factors = isOdd ? -(a + m) * (a + b + m) : m * (b - m);
            double d = factors * x / ((a + k - 1) * (a + k));

            denominatorRatio = 1 / (1 + d * denominatorRatio);
            numeratorRatio = 1 + d / numeratorRatio;
            double change = numeratorRatio * denominatorRatio;
            convergent *= change;

            // An even term can be tiny long before the fraction has converged, so only the odd ones are tested.
            if (isOdd && !(Math.Abs(change - 1) > FractionTolerance))
                break;
        }
        return 1 / convergent;
    }
}
