// The other usual links of the built-in families, which Families.Get serves by name.
namespace Linkfit;

[GlmFamily<Gaussian>(Link.Log)]
internal sealed partial class GaussianLog;

[GlmFamily<Gaussian>(Link.Inverse)]
internal sealed partial class GaussianInverse;

[GlmFamily<Binomial>(Link.LogLog)]
internal sealed partial class BinomialLogLog;

[GlmFamily<Binomial>(Link.Cauchit)]
internal sealed partial class BinomialCauchit;

[GlmFamily<Binomial>(Link.Log)]
internal sealed partial class BinomialLog;

[GlmFamily<Binomial>(Link.Identity)]
internal sealed partial class BinomialIdentity;

[GlmFamily<Poisson>(Link.Identity)]
internal sealed partial class PoissonIdentity;

[GlmFamily<Poisson>(Link.Sqrt)]
internal sealed partial class PoissonSqrt;

[GlmFamily<Gamma>(Link.Log)]
internal sealed partial class GammaLog;

[GlmFamily<Gamma>(Link.Identity)]
internal sealed partial class GammaIdentity;

[GlmFamily<InverseGaussian>(Link.Log)]
internal sealed partial class InverseGaussianLog;

[GlmFamily<InverseGaussian>(Link.Inverse)]
internal sealed partial class InverseGaussianInverse;

[GlmFamily<InverseGaussian>(Link.Identity)]
internal sealed partial class InverseGaussianIdentity;

[GlmFamily<NegativeBinomial>(Link.Identity)]
internal sealed partial class NegativeBinomialIdentity(double size);

[GlmFamily<NegativeBinomial>(Link.Sqrt)]
internal sealed partial class NegativeBinomialSqrt(double size);

[GlmFamily<Tweedie>(Link.Identity)]
internal sealed partial class TweedieIdentity(double power);

[GlmFamily<Tweedie>(Link.Inverse)]
internal sealed partial class TweedieInverse(double power);

[GlmFamily<Tweedie>(Link.Sqrt)]
internal sealed partial class TweedieSqrt(double power);

[GlmFamily<QuasiPoisson>(Link.Identity)]
internal sealed partial class QuasiPoissonIdentity;

[GlmFamily<QuasiPoisson>(Link.Sqrt)]
internal sealed partial class QuasiPoissonSqrt;

[GlmFamily<QuasiBinomial>(Link.Probit)]
internal sealed partial class QuasiBinomialProbit;

[GlmFamily<QuasiBinomial>(Link.CLogLog)]
internal sealed partial class QuasiBinomialCLogLog;

[GlmFamily<QuasiBinomial>(Link.LogLog)]
internal sealed partial class QuasiBinomialLogLog;

[GlmFamily<QuasiBinomial>(Link.Cauchit)]
internal sealed partial class QuasiBinomialCauchit;

[GlmFamily<QuasiBinomial>(Link.Log)]
internal sealed partial class QuasiBinomialLog;

[GlmFamily<QuasiBinomial>(Link.Identity)]
internal sealed partial class QuasiBinomialIdentity;
