namespace Linkfit;

/// <summary>The built-in families, chosen at run time.</summary>
public static class Families
{
    /// <summary>What a family without a constant is given, and ignores.</summary>
    private const double NoConstant = 0;

    /// <summary>R's name for <see cref="Link.InverseSquare"/>.</summary>
    private const string InverseSquareInR = "1/mu^2";

    /// <summary>The names that <see cref="Get"/> knows.</summary>
    public static IReadOnlyList<string> Names { get; } = [.. FamilyCatalog.Entries.Select(entry => entry.Name)];

    /// <summary>Whether <see cref="Get"/> knows a name.</summary>
    public static bool Has(string name) => Names.Any(known => IsSameName(known, name));

    /// <summary>The names of a family's links, the default first.</summary>
    public static IReadOnlyList<string> LinksOf(string name) =>
        [.. FindFamily(name).Links.Select(option => NameOf(option.Link))];

    /// <summary>A built-in family. Names ignore case and punctuation.</summary>
    /// <param name="name">One of <see cref="Names"/>.</param>
    /// <param name="link">One of <see cref="LinksOf"/>, or null for the default.</param>
    /// <param name="power">The Tweedie's power, or null to have the fit estimate it.</param>
    /// <param name="size">The negative binomial's size, or null to have the fit estimate it.</param>
    /// <exception cref="LinkfitException">There is no such family, or it does not take what was given.</exception>
    public static IFamily Get(string name, string? link = null, double? power = null, double? size = null)
    {
        FamilyCatalog.Entry entry = FindFamily(name);
        Func<double, IFamily> create = FindLink(entry, link).Create;
        if (power is not null && entry.Constant != FamilyCatalog.Power)
            throw Error.Family($"The {entry.Name} family takes no power.");
        if (size is not null && entry.Constant != FamilyCatalog.Size)
            throw Error.Family($"The {entry.Name} family takes no size.");

        return entry.Constant switch
        {
            FamilyCatalog.Power => power is null
                ? new FreeConstantFamily(create, Tweedie.FirstPower)
                : create(power.Value),
            FamilyCatalog.Size => CreateWithSize(create, size),
            _ => create(NoConstant),
        };
    }

    /// <summary>A built-in family under another of its links, with the same power or size.</summary>
    /// <exception cref="LinkfitException">The family is not built in, or has no such link.</exception>
    public static IFamily WithLink(IFamily family, Link link)
    {
        double? constant = GivenConstant(family);
        if (family.Link == link)
            return family;
        if (!IsBuiltIn(family))
        {
            throw Error.Family(
                $"The {family.Name} family is not built in. "
                    + $"Declare its other link with [GlmFamily<{family.GetType().Name}>(Link.{link})]."
            );
        }

        string? constantName = FindFamily(family.Name).Constant;
        double? power = constantName == FamilyCatalog.Power ? constant : null;
        double? size = constantName == FamilyCatalog.Size ? constant : null;
        return Get(family.Name, NameOf(link), power, size);
    }

    internal static bool IsBuiltIn(IFamily family) => family.GetType().Assembly == typeof(Families).Assembly;

    /// <summary>A link's name as users read and write it.</summary>
    internal static string NameOf(Link link) =>
        link == Link.InverseSquare ? "inverse-square" : link.ToString().ToLowerInvariant();

    /// <summary>Whether a name that a user gave means this link.</summary>
    internal static bool IsNamed(Link link, string name)
    {
        if (IsSameName(name, link.ToString()))
            return true;
        return link == Link.InverseSquare && name == InverseSquareInR;
    }

    private static FamilyCatalog.Entry FindFamily(string name)
    {
        foreach (FamilyCatalog.Entry entry in FamilyCatalog.Entries)
        {
            if (IsSameName(entry.Name, name))
                return entry;
        }

        if (Densities.Has(name))
        {
            throw Error.Family(
                $"The {name} density has several parameters. Get it from Densities, and fit it with Distributional."
            );
        }
        string suggestion = Spelling.Suggest(name, Names.Union(Densities.Names));
        string families = string.Join(", ", Names);
        throw Error.Family($"There is no family '{name}'.{suggestion} The families are {families}.");
    }

    private static FamilyCatalog.LinkOption FindLink(FamilyCatalog.Entry entry, string? link)
    {
        if (link is null)
            return entry.Links[0];
        foreach (FamilyCatalog.LinkOption option in entry.Links)
        {
            if (IsNamed(option.Link, link))
                return option;
        }

        string links = string.Join(", ", LinksOf(entry.Name));
        throw Error.Family($"The {entry.Name} family has no link '{link}'. Its links are {links}.");
    }

    private static IFamily CreateWithSize(Func<double, IFamily> create, double? size)
    {
        if (size is null)
            return new FreeConstantFamily(create, placeholder: 1);
        if (!(size > 0))
            throw Error.Family($"The size is {size}. It must be positive.");
        return create(size.Value);
    }

    /// <summary>
    /// The value of a family's only constant, or null if it has none, has several or leaves it to the fit.
    /// </summary>
    private static double? GivenConstant(IFamily family)
    {
        if (family is IFreeConstant { WithValue: not null })
            return null;
        return family.Kernel.Constants is [var only] ? only.Value : null;
    }

    internal static bool IsSameName(string a, string b) => WithoutCaseOrPunctuation(a) == WithoutCaseOrPunctuation(b);

    private static string WithoutCaseOrPunctuation(string name) =>
        string.Concat(name.Where(char.IsLetterOrDigit)).ToUpperInvariant();
}
