[GlmFamily(Link.Log, Support.PositiveCounts, ThetaIsMean = false)]
internal sealed partial class AtLeastOne
{
    static double A(double theta) => 1 / Excess(theta);

    static double B(double y) => 1 / Special.Factorial(y);

    static double Q(double theta) => double.Log(theta);

    static double Excess(double theta) => Math.Exp(theta) - 1;
}

[GlmFamily(Link.Log, Support.Counts)]
internal sealed partial class Polya(double size)
{
    double A(double theta)
    {
        double share = size / (size + theta);
        return Math.Pow(share, size);
    }

    double B(double y) => Special.Gamma(y + size) / (Special.Gamma(size) * Special.Factorial(y));

    double Q(double theta) => Math.Log(theta / (size + theta));
}

[GlmDensity(Support.Positive)]
internal sealed partial class Lifetime
{
    static double Density(double y, [Linked(Link.Log)] double scale, [Linked(Link.Log)] double shape) =>
        shape * Math.Exp((shape - 1) * Math.Log(y) - Math.Pow(y / scale, shape)) / Math.Pow(scale, shape);
}

[GlmDensity(Support.Counts)]
internal sealed partial class ClumpedTrials(int n)
{
    double HighestY => n;

    double Density(double y, [Linked(Link.Logit)] double mu, [Linked(Link.Log)] double phi)
    {
        double a = mu * phi;
        double b = (1 - mu) * phi;
        return Special.Choose(n, y) * Special.Beta(y + a, n - y + b) / Special.Beta(a, b);
    }
}

[GlmDensity<GammaDensity>(Link.Log)]
internal sealed partial class Costs;

namespace Some.Where
{
    internal static partial class Outer
    {
        [GlmFamily<Poisson>(Link.Custom)]
        internal sealed partial class CubeRoot
        {
            static double G(double theta) => Math.Pow(theta, 1.0 / 3);

            static double InverseG(double eta) => Math.Pow(eta, 3);
        }

        [GlmFamily<Gamma>(Link.Sqrt)]
        internal sealed partial class RootGamma;

        [GlmQuasiFamily(Link.Log, Support.NonNegative)]
        internal sealed partial class Overdispersed
        {
            static double Variance(double mu) => mu + 0.4 * mu * mu;
        }
    }
}
