namespace Linkfit.ScoringTests;

[GlmFamily(Link.Log, Support.PositiveCounts, ThetaIsMean = false)]
public sealed partial class TruncatedPoisson
{
    static double A(double theta) => 1 / (Math.Exp(theta) - 1);

    static double B(double y) => 1 / Special.Factorial(y);

    static double Q(double theta) => Math.Log(theta);
}

[GlmFamily(Link.Logit, Support.Counts, ThetaIsMean = false)]
public sealed partial class Geometric
{
    static double A(double theta) => theta;

    static double B(double y) => 1;

    static double Q(double theta) => Math.Log(1 - theta);
}

[GlmFamily<Poisson>(Link.Custom)]
public sealed partial class CubeRootPoisson
{
    static double G(double theta) => Math.Pow(theta, 1.0 / 3);

    static double InverseG(double eta) => eta * eta * eta;
}

[GlmFamily<Binomial>(Link.Probit)]
public sealed partial class OwnProbit;

[GlmQuasiFamily(Link.Log, Support.NonNegative)]
public sealed partial class Overdispersed(double k)
{
    double Variance(double mu) => mu + k * mu * mu;
}

/// <summary>Its mean cancels near η = 0.</summary>
[GlmFamily(Link.Identity, Support.Proportion, ThetaIsMean = false)]
public sealed partial class ContinuousBernoulli
{
    static double A(double theta) => theta / (Math.Exp(theta) - 1);

    static double B(double y) => 1;

    static double Q(double theta) => theta;
}

/// <summary>Its mean is an integral.</summary>
[GlmFamily(Link.Log, Support.Positive, ThetaIsMean = false)]
public sealed partial class Pareto(double least)
{
    double A(double theta) => theta * Math.Pow(least, theta);

    static double B(double y) => 1 / y;

    static double Q(double theta) => -theta;

    static double T(double y) => Math.Log(y);

    double LowestY => least;
}

[GlmDensity(Support.Positive)]
public sealed partial class Weibull
{
    static double Density(double y, [Linked(Link.Log)] double scale, [Linked(Link.Log)] double shape) =>
        shape / scale * Math.Pow(y / scale, shape - 1) * Math.Exp(-Math.Pow(y / scale, shape));

    static double Mean(double scale, double shape) => scale * Special.Gamma(1 + 1 / shape);
}

/// <summary>It declares no mean.</summary>
[GlmDensity(Support.Positive)]
public sealed partial class Lifetime
{
    static double Density(double y, [Linked(Link.Log)] double scale, [Linked(Link.Log)] double shape) =>
        shape / scale * Math.Pow(y / scale, shape - 1) * Math.Exp(-Math.Pow(y / scale, shape));
}

/// <summary>Its mean is infinite for a shape of 1 or less, where the formula is negative. A parameter is called mean.</summary>
[GlmDensity(Support.Positive)]
public sealed partial class Lomax
{
    static double Density(double y, [Linked(Link.Log)] double mean, [Linked(Link.Log)] double shape) =>
        shape / mean * Math.Pow(1 + y / mean, -shape - 1);

    static double Mean(double mean, double shape) => mean / (shape - 1);
}
