namespace Linkfit;

/// <summary>The built-in densities of several parameters, chosen at run time.</summary>
public static class Densities
{
    // Each is listed under every link of its first parameter, the default first.
    private static readonly (string Name, Link Link, Func<IDensity> Create)[] Entries =
    [
        ("zero-inflated-poisson", Link.Log, () => new ZeroInflatedPoisson()),
        ("zero-inflated-negative-binomial", Link.Log, () => new ZeroInflatedNegativeBinomial()),
        ("hurdle-poisson", Link.Log, () => new HurdlePoisson()),
        ("hurdle-negative-binomial", Link.Log, () => new HurdleNegativeBinomial()),
        ("beta", Link.Logit, () => new BetaDensity()),
        ("beta", Link.Probit, () => new BetaProbitDensity()),
        ("beta", Link.CLogLog, () => new BetaCLogLogDensity()),
        ("beta", Link.LogLog, () => new BetaLogLogDensity()),
        ("student-t", Link.Identity, () => new StudentTDensity()),
        ("tobit", Link.Identity, () => new Tobit()),
        ("gaussian", Link.Identity, () => new GaussianDensity()),
        ("gaussian", Link.Log, () => new GaussianLogDensity()),
        ("gaussian", Link.Inverse, () => new GaussianInverseDensity()),
        ("gamma", Link.Inverse, () => new GammaDensity()),
        ("gamma", Link.Log, () => new GammaLogDensity()),
        ("gamma", Link.Identity, () => new GammaIdentityDensity()),
        ("inverse-gaussian", Link.InverseSquare, () => new InverseGaussianDensity()),
        ("inverse-gaussian", Link.Log, () => new InverseGaussianLogDensity()),
        ("inverse-gaussian", Link.Inverse, () => new InverseGaussianInverseDensity()),
        ("inverse-gaussian", Link.Identity, () => new InverseGaussianIdentityDensity()),
        ("negative-binomial", Link.Log, () => new NegativeBinomialDensity()),
        ("negative-binomial", Link.Identity, () => new NegativeBinomialIdentityDensity()),
        ("negative-binomial", Link.Sqrt, () => new NegativeBinomialSqrtDensity()),
    ];

    /// <summary>The names that <see cref="Get"/> knows. Some are also those of <see cref="Families"/>.</summary>
    public static IReadOnlyList<string> Names { get; } = [.. Entries.Select(entry => entry.Name).Distinct()];

    /// <summary>Whether <see cref="Get"/> knows a name.</summary>
    public static bool Has(string name) => Names.Any(known => Families.IsSameName(known, name));

    /// <summary>The names of the links of a density's first parameter, the default first.</summary>
    public static IReadOnlyList<string> LinksOf(string name) =>
        [.. Named(name).Select(entry => Families.NameOf(entry.Link))];

    /// <summary>A built-in density. Names ignore case and punctuation.</summary>
    /// <param name="name">One of <see cref="Names"/>.</param>
    /// <param name="link">The first parameter's link: one of <see cref="LinksOf"/>, or null for the default.</param>
    /// <exception cref="LinkfitException">There is no such density or link.</exception>
    public static IDensity Get(string name, string? link = null)
    {
        foreach ((_, Link own, Func<IDensity> create) in Named(name))
        {
            if (link is null || Families.IsNamed(own, link))
                return create();
        }
        throw Error.Family(
            $"The {name} density has no link '{link}'. Its links are {string.Join(", ", LinksOf(name))}."
        );
    }

    /// <summary>A built-in density with another link for its first parameter.</summary>
    /// <exception cref="LinkfitException">The density is not built in, or has no such link.</exception>
    public static IDensity WithLink(IDensity density, Link link)
    {
        if (density.Parameters[0].Link == link)
            return density;
        if (IsBuiltIn(density))
            return Get(density.Name, Families.NameOf(link));
        throw Error.Family(
            $"The {density.Name} density is not built in. Declare its other link with [GlmDensity<{density.GetType().Name}>(Link.{link})]."
        );
    }

    internal static bool IsBuiltIn(IDensity density) => density.GetType().Assembly == typeof(Densities).Assembly;

    private static IEnumerable<(string Name, Link Link, Func<IDensity> Create)> Named(string name)
    {
        if (Has(name))
            return Entries.Where(entry => Families.IsSameName(entry.Name, name));
        throw Error.Family(
            $"There is no density '{name}'.{Spelling.Suggest(name, Names)} The densities are {string.Join(", ", Names)}."
        );
    }
}
