using Linkfit.Symbolic;

namespace Linkfit;

/// <summary>
/// The special functions that a declaration may call. The generator works with their logarithms, so they never overflow
/// there.
/// </summary>
public static class Special
{
    /// <summary>The gamma function Γ(x).</summary>
    public static double Gamma(double x) => ScalarFunctions.Gamma(x);

    /// <summary>log |Γ(x)|.</summary>
    public static double LogGamma(double x) => ScalarFunctions.LogGamma(x);

    /// <summary>x!, which is Γ(x + 1).</summary>
    public static double Factorial(double x) => ScalarFunctions.Gamma(x + 1);

    /// <summary>The beta function Γ(a)·Γ(b)/Γ(a + b), for positive a and b.</summary>
    public static double Beta(double a, double b) => Math.Exp(LogGamma(a) + LogGamma(b) - LogGamma(a + b));

    /// <summary>The binomial coefficient n!/(k!·(n − k)!), for k from 0 to n.</summary>
    public static double Choose(double n, double k) =>
        Math.Exp(LogGamma(n + 1) - LogGamma(k + 1) - LogGamma(n - k + 1));

    /// <summary>The standard normal distribution function Φ(x).</summary>
    public static double NormalCdf(double x) => ScalarFunctions.NormalCdf(x);

    /// <summary>The standard normal quantile Φ⁻¹(p).</summary>
    public static double NormalQuantile(double p) => ScalarFunctions.NormalQuantile(p);
}
