namespace Linkfit;

/// <summary>
/// The table of the built-in families and their links, which <see cref="Families"/> looks names up in.
/// </summary>
internal static class FamilyCatalog
{
    /// <summary>The name of the negative binomial's constant.</summary>
    public const string Size = "size";

    /// <summary>The name of the Tweedie's constant.</summary>
    public const string Power = "power";

    public const string Tweedie = "tweedie";

    public static readonly Entry[] Entries =
    [
        new(
            "gaussian",
            Constant: null,
            [
                new(Link.Identity, _ => new Gaussian()),
                new(Link.Log, _ => new GaussianLog()),
                new(Link.Inverse, _ => new GaussianInverse()),
            ]
        ),
        new(
            "binomial",
            Constant: null,
            [
                new(Link.Logit, _ => new Binomial()),
                new(Link.Probit, _ => new Probit()),
                new(Link.CLogLog, _ => new CLogLog()),
                new(Link.LogLog, _ => new BinomialLogLog()),
                new(Link.Cauchit, _ => new BinomialCauchit()),
                new(Link.Log, _ => new BinomialLog()),
                new(Link.Identity, _ => new BinomialIdentity()),
            ]
        ),
        new(
            "poisson",
            Constant: null,
            [
                new(Link.Log, _ => new Poisson()),
                new(Link.Identity, _ => new PoissonIdentity()),
                new(Link.Sqrt, _ => new PoissonSqrt()),
            ]
        ),
        new(
            "gamma",
            Constant: null,
            [
                new(Link.Inverse, _ => new Gamma()),
                new(Link.Log, _ => new GammaLog()),
                new(Link.Identity, _ => new GammaIdentity()),
            ]
        ),
        new(
            "inverse-gaussian",
            Constant: null,
            [
                new(Link.InverseSquare, _ => new InverseGaussian()),
                new(Link.Log, _ => new InverseGaussianLog()),
                new(Link.Inverse, _ => new InverseGaussianInverse()),
                new(Link.Identity, _ => new InverseGaussianIdentity()),
            ]
        ),
        new(
            "negative-binomial",
            Constant: Size,
            [
                new(Link.Log, size => new NegativeBinomial(size)),
                new(Link.Identity, size => new NegativeBinomialIdentity(size)),
                new(Link.Sqrt, size => new NegativeBinomialSqrt(size)),
            ]
        ),
        new(
            Tweedie,
            Constant: Power,
            [
                new(Link.Log, power => new Tweedie(power)),
                new(Link.Identity, power => new TweedieIdentity(power)),
                new(Link.Inverse, power => new TweedieInverse(power)),
                new(Link.Sqrt, power => new TweedieSqrt(power)),
            ]
        ),
        new(
            "quasipoisson",
            Constant: null,
            [
                new(Link.Log, _ => new QuasiPoisson()),
                new(Link.Identity, _ => new QuasiPoissonIdentity()),
                new(Link.Sqrt, _ => new QuasiPoissonSqrt()),
            ]
        ),
        new(
            "quasibinomial",
            Constant: null,
            [
                new(Link.Logit, _ => new QuasiBinomial()),
                new(Link.Probit, _ => new QuasiBinomialProbit()),
                new(Link.CLogLog, _ => new QuasiBinomialCLogLog()),
                new(Link.LogLog, _ => new QuasiBinomialLogLog()),
                new(Link.Cauchit, _ => new QuasiBinomialCauchit()),
                new(Link.Log, _ => new QuasiBinomialLog()),
                new(Link.Identity, _ => new QuasiBinomialIdentity()),
            ]
        ),
    ];

    /// <summary>A built-in family.</summary>
    /// <param name="Name">The name that users give.</param>
    /// <param name="Constant">The name of the one constant that the family takes, or null if it takes none.</param>
    /// <param name="Links">Its links, the default first.</param>
    public sealed record Entry(string Name, string? Constant, LinkOption[] Links);

    /// <summary>One link of a family, and how to make the family under it from the value of its constant.</summary>
    public sealed record LinkOption(Link Link, Func<double, IFamily> Create);
}
