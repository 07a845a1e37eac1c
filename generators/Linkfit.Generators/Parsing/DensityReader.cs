using Linkfit.Generators.Diagnostics;
using Linkfit.Symbolic;
using Microsoft.CodeAnalysis;

namespace Linkfit.Generators.Parsing;

/// <summary>Reads the members of a class that has a GlmDensity attribute.</summary>
/// <param name="type">The class.</param>
/// <param name="typePlace">Its name, which is blamed when there is no better place.</param>
internal sealed class DensityReader(INamedTypeSymbol type, Location typePlace)
{
    private const string Example = "double Density(double y, [Linked(Link.Log)] double mu, …)";

    public DeclaredParameter[] ReadParameters()
    {
        IMethodSymbol[] methods = [.. type.GetMembers(Part.Density).OfType<IMethodSymbol>()];
        IMethodSymbol? density = methods.FirstOrDefault(method => method.Parameters.Any(IsLinked))
            ?? methods.FirstOrDefault();
        if (density is null)
            throw new ReadingException(Rules.WrongMember, typePlace, $"{type.Name} has no Density. Add '{Example}'.");

        int count = density.Parameters.Length - 1;
        if (count is < 1 or > DeclaredParameter.MaxCount || IsLinked(density.Parameters[0]))
        {
            string message =
                $"Density takes y and then from 1 to {DeclaredParameter.MaxCount} parameters. Declare it as '{Example}'.";
            throw new ReadingException(Rules.WrongMember, density.Locations[0], message);
        }
        return
        [
            .. density
                .Parameters.Skip(1)
                .Select((parameter, k) => new DeclaredParameter(k, parameter.Name, LinkOf(parameter))),
        ];
    }

    /// <summary>
    /// The symbols for the parameters of Mean, which may take any of the density's by name. Null if there is none.
    /// </summary>
    public string[]? SymbolsOfMean(DeclaredParameter[] parameters, HashSet<ISymbol> helpers)
    {
        IMethodSymbol[] methods = [.. type.GetMembers(Part.Mean).OfType<IMethodSymbol>()];
        if (methods.Length == 0 || methods.Any(helpers.Contains))
            return null;
        return [.. methods[0].Parameters.Select(SymbolOf)];

        string SymbolOf(IParameterSymbol own)
        {
            if (Array.Find(parameters, parameter => parameter.Name == own.Name) is { } named)
                return named.Symbol;
            string names = string.Join(", ", parameters.Select(parameter => parameter.Name));
            string message = $"Mean takes {own.Name}, which is no parameter of Density. They are {names}.";
            throw new ReadingException(Rules.WrongMember, own.Locations[0], message);
        }
    }

    /// <summary>The parameters, with the first few under other links.</summary>
    public DeclaredParameter[] Relink(DeclaredParameter[] parameters, LinkKind[] links)
    {
        if (links.Length <= parameters.Length && !links.Contains(LinkKind.Custom))
            return [.. parameters.Select((own, k) => k < links.Length ? own with { Link = links[k].ToString() } : own)];
        string message =
            $"{type.Name} has {parameters.Length} parameters. Give at most that many links, none of them Custom.";
        throw new ReadingException(Rules.WrongMember, typePlace, message);
    }

    private static bool IsLinked(IParameterSymbol parameter) => LinkAttributeOf(parameter) is not null;

    private static AttributeData? LinkAttributeOf(IParameterSymbol parameter) =>
        parameter.GetAttributes().FirstOrDefault(attribute => attribute.AttributeClass?.Name == "LinkedAttribute");

    private static string LinkOf(IParameterSymbol parameter)
    {
        if (
            LinkAttributeOf(parameter) is
            { ConstructorArguments: [{ Value: int link and >= 0 and < (int)LinkKind.Custom }] }
        )
        {
            return ((LinkKind)link).ToString();
        }
        string message =
            $"{parameter.Name} needs a link other than Custom. Mark it as in '[Linked(Link.Log)] double {parameter.Name}'.";
        throw new ReadingException(Rules.WrongMember, parameter.Locations[0], message);
    }
}
