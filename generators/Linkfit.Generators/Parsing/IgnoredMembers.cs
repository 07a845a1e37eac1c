using Linkfit.Generators.Diagnostics;
using Linkfit.Symbolic;
using Microsoft.CodeAnalysis;

namespace Linkfit.Generators.Parsing;

/// <summary>
/// Finds a method that is named as one of a family's formulas, but that its attribute has no use for.
/// </summary>
internal static class IgnoredMembers
{
    private static readonly string[] Names = [Part.A, Part.B, Part.Q, Part.Variance, Part.G, Part.InverseG];

    /// <summary>The warning for the first such method, if there is one.</summary>
    /// <param name="family">The class being read.</param>
    /// <param name="root">The class that declares its density, which may be the same.</param>
    /// <param name="link">Its link.</param>
    /// <param name="read">The members that were read, as formulas or as their helpers.</param>
    public static Diagnostic? Find(INamedTypeSymbol family, AttributedClass root, LinkKind link, HashSet<ISymbol> read)
    {
        bool hasOwnDensity = SymbolEqualityComparer.Default.Equals(root.Type, family) && !root.IsQuasi;
        foreach (string name in hasOwnDensity ? Names : Names.Append(Part.T))
        {
            IMethodSymbol[] methods = [.. family.GetMembers(name).OfType<IMethodSymbol>()];
            if (methods.Length == 0 || methods.Any(read.Contains))
                continue;
            string message = $"{name} is ignored, because {Reason(name, family, root, link)}";
            return Diagnostic.Create(Rules.Ignored, methods[0].Locations[0], message);
        }
        return null;
    }

    private static string Reason(string name, INamedTypeSymbol family, AttributedClass root, LinkKind link)
    {
        if (name is Part.G or Part.InverseG)
            return $"the link is Link.{link}. Say Link.Custom to use it, or remove it.";
        if (!SymbolEqualityComparer.Default.Equals(root.Type, family))
            return $"the formulas are those of {root.Type.Name}. To use your own, say GlmFamily without a type argument.";
        if (root.IsQuasi)
            return "a quasi-family has only a Variance. Say GlmFamily to declare a density, or remove it.";
        return "the variance follows from A and Q. Say GlmQuasiFamily to declare only a variance, or remove it.";
    }
}
