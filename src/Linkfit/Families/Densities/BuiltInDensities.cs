namespace Linkfit;

/// <summary>A Poisson count with the mean mu, or with the chance zero an extra 0.</summary>
[GlmDensity(Support.Counts)]
public sealed partial class ZeroInflatedPoisson
{
    static double Density(double y, [Linked(Link.Log)] double mu, [Linked(Link.Logit)] double zero) =>
        (y == 0 ? zero : 0) + (1 - zero) * Math.Exp(-mu) * Math.Pow(mu, y) / Special.Factorial(y);

    static double Mean(double mu, double zero) => (1 - zero) * mu;
}

/// <summary>0 with the chance zero, and otherwise a Poisson count with the mean mu, given that it is not 0.</summary>
[GlmDensity(Support.Counts)]
public sealed partial class HurdlePoisson
{
    static double Density(double y, [Linked(Link.Log)] double mu, [Linked(Link.Logit)] double zero) =>
        y == 0 ? zero : (1 - zero) * Math.Exp(-mu) * Math.Pow(mu, y) / Special.Factorial(y) / (1 - Math.Exp(-mu));

    static double Mean(double mu, double zero) => (1 - zero) * mu / (1 - Math.Exp(-mu));
}

/// <summary>A negative binomial count with the mean mu, or with the chance zero an extra 0.</summary>
[GlmDensity(Support.Counts)]
public sealed partial class ZeroInflatedNegativeBinomial
{
    static double Density(
        double y,
        [Linked(Link.Log)] double mu,
        [Linked(Link.Logit)] double zero,
        [Linked(Link.Log)] double size
    ) =>
        (y == 0 ? zero : 0)
        + (1 - zero) * Special.Choose(y + size - 1, y) * Math.Pow(mu / size, y) * Math.Pow(1 + mu / size, -y - size);

    static double Mean(double mu, double zero) => (1 - zero) * mu;
}

/// <summary>
/// 0 with the chance zero, and otherwise a negative binomial count with the mean mu, given that it is not 0.
/// </summary>
[GlmDensity(Support.Counts)]
public sealed partial class HurdleNegativeBinomial
{
    static double Density(
        double y,
        [Linked(Link.Log)] double mu,
        [Linked(Link.Logit)] double zero,
        [Linked(Link.Log)] double size
    ) => y == 0 ? zero : (1 - zero) * Count(y, mu, size) / (1 - Count(0, mu, size));

    static double Mean(double mu, double zero, double size) => (1 - zero) * mu / (1 - Count(0, mu, size));

    static double Count(double y, double mu, double size) =>
        Special.Choose(y + size - 1, y) * Math.Pow(mu / size, y) * Math.Pow(1 + mu / size, -y - size);
}

/// <summary>A share strictly between 0 and 1, with the mean mu and the precision phi.</summary>
[GlmDensity(Support.Proportion, Name = "beta")]
public sealed partial class BetaDensity
{
    static double Density(double y, [Linked(Link.Logit)] double mu, [Linked(Link.Log)] double phi) =>
        Math.Pow(y, mu * phi - 1)
        * Math.Pow(1 - y, (1 - mu) * phi - 1)
        * Special.Gamma(phi)
        / (Special.Gamma(mu * phi) * Special.Gamma((1 - mu) * phi));

    static double Mean(double mu) => mu;
}

/// <summary>An amount for which (y − mu)/sigma has Student's t distribution with df degrees of freedom.</summary>
[GlmDensity(Support.Real, Name = "student-t")]
public sealed partial class StudentTDensity
{
    static double Density(
        double y,
        [Linked(Link.Identity)] double mu,
        [Linked(Link.Log)] double sigma,
        [Linked(Link.Log)] double df
    ) =>
        Math.Pow(1 + Math.Pow((y - mu) / sigma, 2) / df, -(df + 1) / 2)
        / (sigma * Math.Sqrt(df) * Special.Beta(df / 2, 0.5));

    static double Mean(double mu, double df) => df > 1 ? mu : double.NaN;
}

/// <summary>A normal amount with the mean mu and the standard deviation sigma, seen as 0 if it is below that.</summary>
[GlmDensity(Support.NonNegative)]
public sealed partial class Tobit
{
    static double Density(double y, [Linked(Link.Identity)] double mu, [Linked(Link.Log)] double sigma) =>
        y == 0 ? Special.NormalCdf(-mu / sigma) : Normal((y - mu) / sigma) / sigma;

    static double Mean(double mu, double sigma) => mu * Special.NormalCdf(mu / sigma) + sigma * Normal(mu / sigma);

    static double Normal(double z) => Math.Exp(-z * z / 2) / Math.Sqrt(2 * Math.PI);
}
