// The built-in families with a formula for their dispersion or size, and their other usual links.
namespace Linkfit;

/// <summary>The normal distribution with the mean mu and the variance phi.</summary>
[GlmDensity(Support.Real, Name = "gaussian")]
public sealed partial class GaussianDensity
{
    static double Density(double y, [Linked(Link.Identity)] double mu, [Linked(Link.Log)] double phi) =>
        Math.Exp(-(y - mu) * (y - mu) / (2 * phi)) / Math.Sqrt(2 * Math.PI * phi);

    static double Mean(double mu) => mu;
}

/// <summary>The gamma distribution with the mean mu, under the inverse link, and the variance phi·mu².</summary>
[GlmDensity(Support.Positive, Name = "gamma")]
public sealed partial class GammaDensity
{
    static double Density(double y, [Linked(Link.Inverse)] double mu, [Linked(Link.Log)] double phi) =>
        Math.Pow(y / (mu * phi), 1 / phi) * Math.Exp(-y / (mu * phi)) / (y * Special.Gamma(1 / phi));

    static double Mean(double mu) => mu;
}

/// <summary>
/// The inverse Gaussian distribution with the mean mu, under the link 1/μ², and the variance phi·mu³.
/// </summary>
[GlmDensity(Support.Positive, Name = "inverse-gaussian")]
public sealed partial class InverseGaussianDensity
{
    static double Density(double y, [Linked(Link.InverseSquare)] double mu, [Linked(Link.Log)] double phi) =>
        Math.Exp(-Math.Pow(y / mu - 1, 2) / (2 * phi * y)) / Math.Sqrt(2 * Math.PI * phi * y * y * y);

    static double Mean(double mu) => mu;
}

/// <summary>The negative binomial distribution with the mean mu and the variance mu + mu²/size.</summary>
[GlmDensity(Support.Counts, Name = "negative-binomial")]
public sealed partial class NegativeBinomialDensity
{
    static double Density(double y, [Linked(Link.Log)] double mu, [Linked(Link.Log)] double size) =>
        Special.Choose(y + size - 1, y) * Math.Pow(mu / size, y) * Math.Pow(1 + mu / size, -y - size);

    static double Mean(double mu) => mu;
}

[GlmDensity<GaussianDensity>(Link.Log)]
internal sealed partial class GaussianLogDensity;

[GlmDensity<GaussianDensity>(Link.Inverse)]
internal sealed partial class GaussianInverseDensity;

[GlmDensity<GammaDensity>(Link.Log)]
internal sealed partial class GammaLogDensity;

[GlmDensity<GammaDensity>(Link.Identity)]
internal sealed partial class GammaIdentityDensity;

[GlmDensity<InverseGaussianDensity>(Link.Log)]
internal sealed partial class InverseGaussianLogDensity;

[GlmDensity<InverseGaussianDensity>(Link.Inverse)]
internal sealed partial class InverseGaussianInverseDensity;

[GlmDensity<InverseGaussianDensity>(Link.Identity)]
internal sealed partial class InverseGaussianIdentityDensity;

[GlmDensity<NegativeBinomialDensity>(Link.Identity)]
internal sealed partial class NegativeBinomialIdentityDensity;

[GlmDensity<NegativeBinomialDensity>(Link.Sqrt)]
internal sealed partial class NegativeBinomialSqrtDensity;

[GlmDensity<BetaDensity>(Link.Probit)]
internal sealed partial class BetaProbitDensity;

[GlmDensity<BetaDensity>(Link.CLogLog)]
internal sealed partial class BetaCLogLogDensity;

[GlmDensity<BetaDensity>(Link.LogLog)]
internal sealed partial class BetaLogLogDensity;
