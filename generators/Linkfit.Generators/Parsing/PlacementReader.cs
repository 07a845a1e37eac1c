using Linkfit.Generators.Diagnostics;
using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CSharp;
using Microsoft.CodeAnalysis.CSharp.Syntax;

namespace Linkfit.Generators.Parsing;

/// <summary>Finds the namespace and the enclosing types that the generated half must reopen.</summary>
internal static class PlacementReader
{
    /// <summary>A small odd prime, as is usual for a polynomial hash of a string.</summary>
    private const uint HashMultiplier = 31;

    public static Placement Read(INamedTypeSymbol family, CancellationToken cancellation)
    {
        bool isPlainClass = family is { TypeKind: TypeKind.Class, IsRecord: false, IsStatic: false };
        if (!isPlainClass)
        {
            string message = $"{family.Name} must be a plain class. Declare it as 'partial class'.";
            throw new ReadingException(Rules.NotPartial, family.Locations[0], message);
        }
        return ReadAny(family, cancellation);
    }

    /// <summary>The same for a class that may be static, as a model's is.</summary>
    public static Placement ReadAny(INamedTypeSymbol declared, CancellationToken cancellation)
    {
        List<INamedTypeSymbol> nesting = OutermostFirst(declared);
        string[] headers = [.. nesting.Select(type => ReadHeader(type, cancellation))];
        INamespaceSymbol containingNamespace = declared.ContainingNamespace;
        string? namespaceName = containingNamespace.IsGlobalNamespace ? null : containingNamespace.ToDisplayString();
        return new(
            FileName(namespaceName, nesting),
            namespaceName,
            Containers: string.Join("\n", headers.Take(headers.Length - 1)),
            Header: headers[headers.Length - 1],
            HasOddNames: nesting.Any(type => type.Arity > 0 || type.Name.All(char.IsLower))
        );
    }

    private static List<INamedTypeSymbol> OutermostFirst(INamedTypeSymbol declared)
    {
        var nesting = new List<INamedTypeSymbol>();
        for (INamedTypeSymbol? type = declared; type is not null; type = type.ContainingType)
            nesting.Insert(0, type);
        return nesting;
    }

    private static string FileName(string? namespaceName, List<INamedTypeSymbol> nesting)
    {
        string fullName = string.Join(".", nesting.Select(type => type.MetadataName.Replace('`', '_')));
        if (namespaceName is not null)
            fullName = namespaceName.Replace("@", "") + "." + fullName;

        // File names are compared without case, so the places of the capitals are part of the name.
        return $"{fullName}.{HashOfCapitals(fullName):x8}.g.cs";
    }

    private static uint HashOfCapitals(string name)
    {
        uint hash = 0;
        foreach (char letter in name)
        {
            uint digit = char.IsUpper(letter) ? 2u : 1u;
            hash = unchecked(hash * HashMultiplier + digit);
        }
        return hash;
    }

    // The line that reopens a type, such as "partial class Outer<T>".
    private static string ReadHeader(INamedTypeSymbol type, CancellationToken cancellation)
    {
        SyntaxNode? node = type.DeclaringSyntaxReferences.FirstOrDefault()?.GetSyntax(cancellation);
        if (node is not TypeDeclarationSyntax { Identifier.IsMissing: false } syntax)
            throw ReadingException.ReportedElsewhere();
        RequireExtensible(type, syntax);

        string keyword = type is { IsRecord: true, IsValueType: true } ? "record struct" : syntax.Keyword.Text;
        string header = $"partial {keyword} {syntax.Identifier.Text}";
        if (type.Arity == 0 || syntax.TypeParameterList is not { } list)
            return header;
        string typeParameters = string.Join(", ", list.Parameters.Select(WithVariance));
        return $"{header}<{typeParameters}>";
    }

    private static void RequireExtensible(INamedTypeSymbol type, TypeDeclarationSyntax syntax)
    {
        if (!syntax.Modifiers.Any(SyntaxKind.PartialKeyword))
        {
            string message = $"{type.Name} is not partial, so no code can be added to it. Add 'partial'.";
            throw new ReadingException(Rules.NotPartial, syntax.Identifier.GetLocation(), message);
        }
        if (type.IsFileLocal)
        {
            string message = $"{type.Name} is local to its file, so no code can be added to it. Remove 'file'.";
            throw new ReadingException(Rules.NotPartial, syntax.Identifier.GetLocation(), message);
        }
    }

    private static string WithVariance(TypeParameterSyntax parameter) =>
        $"{parameter.VarianceKeyword.Text} {parameter.Identifier.Text}".Trim();
}
