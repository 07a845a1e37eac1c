namespace Linkfit.Symbolic;

/// <summary>Special functions for the interpreter, which runs inside the compiler and so can load no library.</summary>
internal static class ScalarFunctions
{
    /// <summary>log √(2π).</summary>
    public const double LogSqrtTwoPi = 0.91893853320467274178;

    /// <summary>The 5 in the variable of <see cref="MillsPolynomial"/>, which was fitted for this value.</summary>
    public const double MillsShift = 5;

    /// <summary>From here up, the first term that Stirling's series leaves out is below rounding error.</summary>
    private const double StirlingThreshold = 12;

    /// <summary>Polygamma's series starts at this plus the order, as a higher order needs a larger x.</summary>
    private const int PolygammaSeriesThreshold = 15;

    /// <summary>Polygamma climbs to its series by steps of 1. It gives up here, which bounds their number.</summary>
    private const double LowestPolygammaArgument = -1e4;

    /// <summary>
    /// Newton's method has all the digits of a normal quantile within this many steps of its rough start.
    /// </summary>
    private const int QuantileSteps = 7;

    /// <summary>Γ(171) = 170! is the last factorial that a double can hold.</summary>
    private const double LargestWholeGammaArgument = 171;

    /// <summary>
    /// (x + 5)·Φ(−x)/φ(x) in powers of (x − 5)/(x + 5), to 5e-17 for x ≥ 0. From tools/mills_ratio.py.
    /// </summary>
    public static readonly double[] MillsPolynomial =
    [
        1.9280810471531575,
        -1.66786659518896,
        1.2415470615738775,
        -0.7859110755465564,
        0.4136447157321585,
        -0.17325473408686237,
        0.05212550242204108,
        -0.007503282824110726,
        -0.001999962068763271,
        0.0013658591836822514,
        -0.00014883252059344195,
        -0.00012473575030704642,
        4.1812674011026156e-05,
        9.975019887056722e-06,
        -6.940506858753588e-06,
        -8.364769829555507e-07,
        1.0865133209531299e-06,
        9.71401406372952e-08,
        -1.689507858878682e-07,
        -1.7716963082651355e-08,
        2.323308281012633e-08,
        3.314020668482035e-09,
        -1.9658975117263014e-09,
        -3.5573872689804296e-10,
    ];

    /// <summary>The Bernoulli numbers B₂ to B₁₆.</summary>
    public static readonly double[] Bernoulli =
    [
        1.0 / 6,
        -1.0 / 30,
        1.0 / 42,
        -1.0 / 30,
        5.0 / 66,
        -691.0 / 2730,
        7.0 / 6,
        -3617.0 / 510,
    ];

    /// <summary>log |Γ(x)|, by Stirling's series. Exactly 0 at 1 and 2.</summary>
    public static double LogGamma(double x)
    {
        if (x is 1 or 2)
            return 0;
        bool isPole = x <= 0 && x == Math.Floor(x);
        if (isPole || double.IsPositiveInfinity(x))
            return double.PositiveInfinity;
        if (x < 0)
        {
            // The reflection formula, Γ(x)·Γ(1 − x) = π / sin πx. Taking off the whole part keeps the sine's digits.
            double sine = Math.Sin(Math.PI * (x - Math.Round(x)));
            return Math.Log(Math.PI / Math.Abs(sine)) - LogGamma(1 - x);
        }

        // Γ(x) = Γ(x + 1) / x carries a small argument up to the series.
        double risingProduct = 1;
        while (x < StirlingThreshold)
        {
            risingProduct *= x;
            x++;
        }
        return (x - 0.5) * Math.Log(x) - x + LogSqrtTwoPi + StirlingRemainder(x) - Math.Log(risingProduct);
    }

    /// <summary>log Γ(x) less (x − ½)·log x − x + log √(2π), for a large x: Σ B₂ₖ / (2k·(2k − 1)·x^(2k − 1)).</summary>
    public static double StirlingRemainder(double x)
    {
        double inverseSquare = 1 / (x * x);
        double sum = 0;
        for (int k = Bernoulli.Length; k >= 1; k--)
            sum = sum * inverseSquare + Bernoulli[k - 1] / (2 * k * (2 * k - 1));
        return sum / x;
    }

    /// <summary>Γ(x). A factorial is multiplied out, so that the small ones are exact.</summary>
    public static double Gamma(double x)
    {
        bool isFiniteFactorial = x >= 1 && x <= LargestWholeGammaArgument && x == Math.Floor(x);
        if (isFiniteFactorial)
            return Factorial((int)x - 1);

        // Γ is negative on (−1, 0), (−3, −2) and so on.
        double sign = x < 0 && Math.Floor(x) % 2 != 0 ? -1 : 1;
        return sign * Math.Exp(LogGamma(x));
    }

    /// <summary>The derivative of log Γ of order n + 1: digamma for n = 0, trigamma for n = 1.</summary>
    public static double Polygamma(int n, double x)
    {
        if (!(x > LowestPolygammaArgument))
            return double.NaN;

        // The sum is (−1)^(n + 1) times the result. Each step of the recurrence adds n! / x^(n + 1) to it.
        double factorial = Gamma(n + 1);
        double sum = 0;
        while (x < PolygammaSeriesThreshold + n)
        {
            sum += factorial / (n == 0 ? x : Math.Pow(x, n + 1));
            x++;
        }

        // The asymptotic series: (n − 1)! / xⁿ + n! / (2·x^(n + 1)) + Σ B₂ₖ·(2k + n − 1)! / ((2k)!·x^(2k + n)).
        double leadingTerm = n == 0 ? -Math.Log(x) : factorial / n / Math.Pow(x, n);
        sum += leadingTerm + factorial / (2 * Math.Pow(x, n + 1));
        double term = factorial * (n + 1) / (2 * Math.Pow(x, n + 2));
        for (int k = 1; k <= Bernoulli.Length; k++)
        {
            sum += Bernoulli[k - 1] * term;
            term *= (2.0 * k + n) * (2 * k + n + 1) / ((2 * k + 1) * (2 * k + 2) * x * x);
        }
        return n % 2 == 0 ? -sum : sum;
    }

    /// <summary>Φ(x), from the tail that is the smaller.</summary>
    public static double NormalCdf(double x)
    {
        if (x > 0)
            return 1 - NormalCdf(-x);
        return Math.Exp(-x * x / 2 - LogSqrtTwoPi) * MillsRatio(-x);
    }

    /// <summary>log Φ(x), which stays finite where Φ underflows.</summary>
    public static double LogNormalCdf(double x)
    {
        if (x > 0)
            return Log1p(-NormalCdf(-x));
        return -x * x / 2 - LogSqrtTwoPi + Math.Log(MillsRatio(-x));
    }

    /// <summary>
    /// Φ⁻¹(p), by Newton's method on log Φ in the lower tail. That is concave, so the steps cannot overshoot.
    /// </summary>
    public static double NormalQuantile(double p)
    {
        if (p > 0.5)
            return -NormalQuantile(1 - p);
        if (p is 0 or 0.5)
            return p == 0 ? double.NegativeInfinity : 0;
        double x = -Math.Sqrt(-2 * Math.Log(p));
        for (int step = 0; step < QuantileSteps; step++)
            x -= (LogNormalCdf(x) - Math.Log(p)) * MillsRatio(-x);
        return x;
    }

    /// <summary>The inverse hyperbolic sine, which .NET Standard 2.0 lacks.</summary>
    public static double Asinh(double x)
    {
        double size = Math.Abs(x);
        double ofSize = Log1p(size + size / (1 / size + Math.Sqrt(1 + 1 / (size * size))));
        return x < 0 ? -ofSize : ofSize;
    }

    /// <summary>log(1 + x), with a first-order correction for what rounding the sum lost.</summary>
    public static double Log1p(double x)
    {
        double rounded = 1 + x;
        if (rounded == 0 || double.IsInfinity(rounded))
            return Math.Log(rounded);
        double roundingError = x - (rounded - 1);
        return Math.Log(rounded) + roundingError / rounded;
    }

    /// <summary>exp(x) − 1. Near 0 it is 2·exp(x/2)·sinh(x/2), in which nothing cancels.</summary>
    public static double Expm1(double x)
    {
        if (Math.Abs(x) < 1)
            return 2 * Math.Exp(x / 2) * Math.Sinh(x / 2);
        return Math.Exp(x) - 1;
    }

    private static double Factorial(int n)
    {
        double product = 1;
        for (int k = 1; k <= n; k++)
            product *= k;
        return product;
    }

    /// <summary>Φ(−x)/φ(x), for x ≥ 0.</summary>
    private static double MillsRatio(double x)
    {
        double t = 1 - 2 * MillsShift / (x + MillsShift);
        double sum = 0;
        for (int k = MillsPolynomial.Length - 1; k >= 0; k--)
            sum = sum * t + MillsPolynomial[k];
        return sum / (x + MillsShift);
    }
}
