// What a user might declare: densities of several parameters, and families with a statistic or bounds.
namespace Linkfit.Tests;

[GlmDensity(Support.Positive)]
internal sealed partial class Weibull
{
    static double Density(double y, [Linked(Link.Log)] double scale, [Linked(Link.Log)] double shape) =>
        shape / scale * Math.Pow(y / scale, shape - 1) * Math.Exp(-Math.Pow(y / scale, shape));
}

[GlmDensity(Support.Counts)]
internal sealed partial class BetaBinomial(double trials)
{
    double HighestY => trials;

    double Density(double y, [Linked(Link.Logit)] double mu, [Linked(Link.Log)] double phi) =>
        Special.Choose(trials, y)
        * Special.Beta(y + mu * phi, trials - y + (1 - mu) * phi)
        / Special.Beta(mu * phi, (1 - mu) * phi);

    double Mean(double mu) => trials * mu;
}

[GlmDensity(Support.Real)]
internal sealed partial class TwoNormals
{
    static double Density(
        double y,
        [Linked(Link.Identity)] double low,
        [Linked(Link.Identity)] double high,
        [Linked(Link.Log)] double sigma,
        [Linked(Link.Logit)] double share
    ) => (1 - share) * Normal(y, low, sigma) + share * Normal(y, high, sigma);

    static double Normal(double y, double mu, double sigma) =>
        Math.Exp(-Math.Pow((y - mu) / sigma, 2) / 2) / (sigma * Math.Sqrt(2 * Math.PI));
}

[GlmDensity(Support.Positive)]
internal sealed partial class CappedExponential(double cap)
{
    double HighestY => cap;

    double Density(double y, [Linked(Link.Log)] double mu) => y == cap ? Math.Exp(-y / mu) : Math.Exp(-y / mu) / mu;
}

[GlmDensity(Support.Counts)]
internal sealed partial class DiscreteWeibull
{
    static double Density(double y, [Linked(Link.Logit)] double q, [Linked(Link.Log)] double shape) =>
        Math.Pow(q, Math.Pow(y, shape)) - Math.Pow(q, Math.Pow(y + 1, shape));
}

[GlmDensity(Support.Positive)]
internal sealed partial class Lomax
{
    static double Density(double y, [Linked(Link.Log)] double scale, [Linked(Link.Log)] double shape) =>
        shape / scale * Math.Pow(1 + y / scale, -shape - 1);

    static double Mean(double scale, double shape) => scale / (shape - 1);
}

[GlmDensity<ZeroInflatedPoisson>(Link.Log, Link.Probit)]
internal sealed partial class ProbitZeros;

[GlmFamily(Link.Log, Support.Positive, ThetaIsMean = false)]
internal sealed partial class Pareto(double least)
{
    double LowestY => least;

    double A(double theta) => theta * Math.Pow(least, theta);

    static double B(double y) => 1 / y;

    static double Q(double theta) => -theta;

    static double T(double y) => Math.Log(y);
}

[GlmFamily(Link.Log, Support.Positive, ThetaIsMean = false)]
internal sealed partial class KnownShapeWeibull(double shape)
{
    double A(double theta) => Math.Pow(theta, -shape);

    double B(double y) => shape * Math.Pow(y, shape - 1);

    double Q(double theta) => -Math.Pow(theta, -shape);

    double T(double y) => Math.Pow(y, shape);
}

[GlmFamily(Link.Identity, Support.Positive, Dispersion = Dispersion.Estimated)]
internal sealed partial class LogNormal
{
    static double A(double theta) => Math.Exp(-theta * theta / 2);

    static double B(double y, double phi) =>
        Math.Exp(-Math.Pow(Math.Log(y), 2) / (2 * phi)) / (y * Math.Sqrt(2 * Math.PI * phi));

    static double Q(double theta) => theta;

    static double T(double y) => Math.Log(y);
}

[GlmFamily(Link.Log, Support.Counts, ThetaIsMean = false)]
internal sealed partial class PoissonUpToThree
{
    const double HighestY = 3;

    static double A(double theta) => 1 / (1 + theta + theta * theta / 2 + theta * theta * theta / 6);

    static double B(double y) => 1 / Special.Factorial(y);

    static double Q(double theta) => Math.Log(theta);
}

[GlmFamily(Link.Log, Support.PositiveCounts, ThetaIsMean = false)]
internal sealed partial class BoundedBorel
{
    static double HighestTheta => 1;

    static double A(double theta) => 1 / theta;

    static double B(double y) => Math.Pow(y, y - 1) / Special.Factorial(y);

    static double Q(double theta) => Math.Log(theta) - theta;
}
