using Linkfit.Cli.Output;

namespace Linkfit.Cli.Commands;

/// <summary>Lists what --family and --link accept.</summary>
internal sealed class FamiliesVerb() : Verb("families", "List the families and their links.", "families")
{
    /// <summary>Room for the longest name, zero-inflated-negative-binomial, and two spaces.</summary>
    private const int NameWidth = 33;

    protected override int Run(Results results)
    {
        List<FamilyLinks> families = AllFamilies();
        DensityParameters[] densities = [.. Densities.Names.Select(ParametersOf)];
        results.Add(new { families }, () => Tabulate(families));
        results.Add(new { densities }, () => Tabulate(densities));
        return ExitCode.Success;
    }

    private static List<FamilyLinks> AllFamilies() =>
        [
            .. Families.Names.Select(name => new FamilyLinks(name, Families.LinksOf(name))),
            new(ClassFamilies.Multinomial, ["logit"]),
            new(ClassFamilies.Ordinal, ClassFamilies.OrdinalLinkNames),
            new(ClassFamilies.ConditionalLogit, ["logit"]),
            new(ClassFamilies.LeastSquares, ["identity"]),
        ];

    private static string Tabulate(List<FamilyLinks> families)
    {
        List<string> lines = ["Family".PadRight(NameWidth) + "Links, the default first"];
        foreach (FamilyLinks family in families)
            lines.Add(family.Name.PadRight(NameWidth) + string.Join(", ", family.Links));
        return string.Join('\n', lines);
    }

    private static DensityParameters ParametersOf(string name) =>
        new(name, Densities.LinksOf(name), [.. Densities.Get(name).Parameters.Select(LinkedParameter.Of)]);

    private static string Tabulate(DensityParameters[] densities)
    {
        List<string> lines =
        [
            "Family, for y ~ x | z".PadRight(NameWidth) + "A parameter for each part, with its links",
        ];
        foreach (DensityParameters density in densities)
        {
            string first = $"{density.Parameters[0].Name} ({string.Join(", ", density.Links)})";
            IEnumerable<string> later = density
                .Parameters.Skip(1)
                .Select(parameter => $"{parameter.Name} ({parameter.Link})");
            lines.Add(density.Name.PadRight(NameWidth) + string.Join(" | ", later.Prepend(first)));
        }

        return string.Join('\n', lines);
    }

    /// <summary>A row of the list, whose properties are its JSON keys.</summary>
    private sealed record FamilyLinks(string Name, IEnumerable<string> Links);

    /// <summary>A density of several parameters, and the links that its first may have.</summary>
    private sealed record DensityParameters(string Name, IEnumerable<string> Links, LinkedParameter[] Parameters);
}
