namespace Linkfit.Tests;

// Declarations copied as a textbook has them, with no thought for rounding.

[GlmFamily(Link.Logit, Support.Proportion, ThetaIsMean = false)]
internal sealed partial class ContinuousBernoulli
{
    static double A(double theta) => (1 - theta) * Math.Log((1 - theta) / theta) / (1 - 2 * theta);

    static double B(double y) => 1;

    static double Q(double theta) => Math.Log(theta / (1 - theta));
}

[GlmFamily(Link.Log, Support.PositiveCounts, ThetaIsMean = false)]
internal sealed partial class PoissonGivenAny
{
    static double A(double theta) => Math.Exp(-theta) / (1 - Math.Exp(-theta));

    static double B(double y) => 1 / Special.Factorial(y);

    static double Q(double theta) => Math.Log(theta);
}

[GlmFamily(Link.Log, Support.PositiveCounts, ThetaIsMean = false)]
internal sealed partial class TruncatedNegativeBinomial(double size)
{
    double A(double theta) => Zero(theta) / (1 - Zero(theta));

    double B(double y) => Special.Gamma(y + size) / (Special.Gamma(size) * Special.Factorial(y));

    double Q(double theta) => Math.Log(theta / (size + theta));

    double Zero(double theta) => Math.Pow(size / (size + theta), size);
}

[GlmFamily(Link.Log, Support.PositiveCounts)]
internal sealed partial class GeometricByMean
{
    static double A(double theta) => 1 / (theta - 1);

    static double B(double y) => 1;

    static double Q(double theta) => Math.Log(1 - 1 / theta);
}

[GlmQuasiFamily(Link.Log, Support.PositiveCounts)]
internal sealed partial class QuasiGeometric
{
    static double Variance(double mu) => mu * (mu - 1);
}

[GlmFamily(Link.Logit, Support.Counts, ThetaIsMean = false)]
internal sealed partial class BinomialCount(double n)
{
    double A(double theta) => Math.Pow(1 - theta, n);

    double B(double y) => Special.Factorial(n) / (Special.Factorial(y) * Special.Factorial(n - y));

    static double Q(double theta) => Math.Log(theta / (1 - theta));
}

[GlmFamily(Link.Logit, Support.Proportion, ThetaIsMean = false)]
internal sealed partial class Guessing(double g)
{
    double A(double theta) => 1 - P(theta);

    static double B(double y) => 1;

    double Q(double theta) => Math.Log(P(theta) / (1 - P(theta)));

    double P(double theta) => g + (1 - g) * theta;
}

[GlmFamily<Poisson>(Link.Custom)]
internal sealed partial class Softplus
{
    static double G(double theta) => Math.Log(Math.Exp(theta) - 1);

    static double InverseG(double eta) => Math.Log(1 + Math.Exp(eta));
}

[GlmFamily<Poisson>(Link.Custom)]
internal sealed partial class BoxCox(double lambda)
{
    double G(double theta) => (Math.Pow(theta, lambda) - 1) / lambda;

    double InverseG(double eta) => Math.Pow(1 + lambda * eta, 1 / lambda);
}

[GlmFamily<Bounded>(Link.Identity)]
internal sealed partial class LinearBounded(int trials);

[GlmQuasiFamily(Link.Log, Support.NonNegative)]
internal sealed partial class SaturatingVariance
{
    static double Variance(double mu) => 1 - Math.Exp(-mu);
}

[GlmFamily(Link.Logit, Support.PositiveCounts, ThetaIsMean = false)]
internal sealed partial class LogSeries
{
    static double A(double theta) => -1 / Math.Log(1 - theta);

    static double B(double y) => 1 / y;

    static double Q(double theta) => Math.Log(theta);
}
