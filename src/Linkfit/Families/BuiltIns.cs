namespace Linkfit;

/// <summary>The normal distribution with the identity link: least squares.</summary>
[GlmFamily(Link.Identity, Support.Real, Dispersion = Dispersion.Estimated)]
public sealed partial class Gaussian
{
    static double A(double theta) => Math.Exp(-theta * theta / 2);

    static double B(double y, double phi) => Math.Exp(-y * y / (2 * phi)) / Math.Sqrt(2 * Math.PI * phi);

    static double Q(double theta) => theta;
}

/// <summary>The binomial distribution with the logit link: logistic regression.</summary>
[GlmFamily(Link.Logit, Support.Proportion)]
public sealed partial class Binomial
{
    static double A(double theta) => 1 - theta;

    static double B(double y) => 1;

    static double Q(double theta) => Math.Log(theta / (1 - theta));
}

/// <summary>The binomial distribution with the probit link.</summary>
[GlmFamily<Binomial>(Link.Probit)]
public sealed partial class Probit;

/// <summary>The binomial distribution with the complementary log-log link.</summary>
[GlmFamily<Binomial>(Link.CLogLog)]
public sealed partial class CLogLog;

/// <summary>The Poisson distribution with the log link.</summary>
[GlmFamily(Link.Log, Support.Counts)]
public sealed partial class Poisson
{
    static double A(double theta) => Math.Exp(-theta);

    static double B(double y) => 1 / Special.Factorial(y);

    static double Q(double theta) => Math.Log(theta);
}

/// <summary>The gamma distribution with the inverse link.</summary>
[GlmFamily(Link.Inverse, Support.Positive, Dispersion = Dispersion.Estimated)]
public sealed partial class Gamma
{
    static double A(double theta) => 1 / theta;

    static double B(double y, double phi) => Math.Pow(y / phi, 1 / phi) / (y * Special.Gamma(1 / phi));

    static double Q(double theta) => -1 / theta;
}

/// <summary>The inverse Gaussian distribution with the link 1/μ².</summary>
[GlmFamily(Link.InverseSquare, Support.Positive, Dispersion = Dispersion.Estimated)]
public sealed partial class InverseGaussian
{
    static double A(double theta) => Math.Exp(1 / theta);

    static double B(double y, double phi) => Math.Exp(-1 / (2 * phi * y)) / Math.Sqrt(2 * Math.PI * phi * y * y * y);

    static double Q(double theta) => -1 / (2 * theta * theta);
}

/// <summary>The negative binomial distribution with the log link. Its variance is μ + μ²/size.</summary>
/// <param name="size">The size, which R's MASS calls theta.</param>
[GlmFamily(Link.Log, Support.Counts)]
public sealed partial class NegativeBinomial(double size) : IFreeConstant
{
    private readonly bool sizeIsFree;

    /// <summary>A negative binomial whose size a fit estimates by maximum likelihood. Until then it is 1.</summary>
    public NegativeBinomial()
        : this(1) => sizeIsFree = true;

    Func<double, IFamily>? IFreeConstant.WithValue => sizeIsFree ? value => new NegativeBinomial(value) : null;

    // In terms of θ/size, the loss has no term that grows with the size.
    double A(double theta) => Math.Pow(1 + theta / size, -size);

    double B(double y) => Special.Gamma(y + size) / (Special.Gamma(size) * Special.Factorial(y));

    double Q(double theta) => Math.Log(theta / size) - Math.Log(1 + theta / size);
}

/// <summary>The Tweedie family with the log link. Its variance is φ·μ^power.</summary>
/// <param name="power">Between 1 and 2 for amounts with exact zeros. Under any other it is a quasi-likelihood.</param>
[GlmQuasiFamily(Link.Log, Support.NonNegative)]
public sealed partial class Tweedie(double power) : IFreeConstant
{
    internal const double FirstPower = 1.5;

    private readonly bool powerIsFree;

    /// <summary>A Tweedie whose power a fit estimates by maximum likelihood. Until then it is 1.5.</summary>
    public Tweedie()
        : this(FirstPower) => powerIsFree = true;

    Func<double, IFamily>? IFreeConstant.WithValue => powerIsFree ? value => new Tweedie(value) : null;

    double Variance(double mu) => Math.Pow(mu, power);
}

/// <summary>Poisson regression with an estimated dispersion.</summary>
[GlmQuasiFamily(Link.Log, Support.NonNegative, Name = "quasipoisson")]
public sealed partial class QuasiPoisson
{
    static double Variance(double mu) => mu;
}

/// <summary>Logistic regression with an estimated dispersion.</summary>
[GlmQuasiFamily(Link.Logit, Support.Proportion, Name = "quasibinomial")]
public sealed partial class QuasiBinomial
{
    static double Variance(double mu) => mu * (1 - mu);
}
