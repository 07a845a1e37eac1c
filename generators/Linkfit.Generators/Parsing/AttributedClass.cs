using System.Text.RegularExpressions;
using Linkfit.Generators.Diagnostics;
using Linkfit.Symbolic;
using Microsoft.CodeAnalysis;

namespace Linkfit.Generators.Parsing;

/// <summary>A class, with what its GlmFamily, GlmQuasiFamily or GlmDensity attribute says.</summary>
/// <param name="type">The class.</param>
/// <param name="attribute">Its family attribute.</param>
/// <param name="errorPlace">Where errors go: the name of the family being read, which may be another class.</param>
internal sealed class AttributedClass(INamedTypeSymbol type, AttributeData attribute, Location errorPlace)
{
    private const string FamilyAttributeName = "GlmFamilyAttribute";
    private const string QuasiFamilyAttributeName = "GlmQuasiFamilyAttribute";
    private const string DensityAttributeName = "GlmDensityAttribute";

    /// <summary>The value of the public Dispersion.Estimated, which the generator cannot reference.</summary>
    private const int EstimatedDispersion = 1;

    /// <summary>Matches between the words of a name in Pascal case.</summary>
    private const string WordBoundary = "(?<=[a-z0-9])(?=[A-Z])";

    public INamedTypeSymbol Type => type;

    public bool IsQuasi => attribute.AttributeClass?.Name == QuasiFamilyAttributeName;

    public bool IsDensity => attribute.AttributeClass?.Name == DensityAttributeName;

    public bool EstimatesDispersion => IsQuasi || NamedArgument("Dispersion") is EstimatedDispersion;

    public bool ThetaIsMean => NamedArgument("ThetaIsMean") is not false;

    /// <summary>The name given, or else that of the class: NegativeBinomial becomes "negative-binomial".</summary>
    public string FamilyName =>
        NamedArgument("Name") as string ?? Regex.Replace(type.Name, WordBoundary, "-").ToLowerInvariant();

    // The type argument of GlmFamily<T> or GlmDensity<T>, or null for the other attributes.
    private ITypeSymbol? BaseFamily => attribute.AttributeClass is { TypeArguments: [var argument] } ? argument : null;

    public LinkKind ReadLink() => ReadEnumArgument<LinkKind>(position: 0);

    public SupportKind ReadSupport() => ReadEnumArgument<SupportKind>(position: IsDensity ? 0 : 1);

    /// <summary>The links that GlmDensity&lt;T&gt; lists.</summary>
    public LinkKind[] ReadLinks()
    {
        if (attribute.ConstructorArguments is not [{ Kind: TypedConstantKind.Array, IsNull: false } links])
            throw ReadingException.ReportedElsewhere();
        return [.. links.Values.Select(ReadEnum<LinkKind>)];
    }

    /// <summary>Refuses a class with several family attributes, so that two never emit the same file.</summary>
    public void RequireOneAttribute()
    {
        AttributeData[] all = [.. type.GetAttributes().Where(IsFamilyAttribute)];
        if (all.Length <= 1)
            return;

        // Each kind of attribute has a reading of its own, and only that of the first reports.
        if (!SymbolEqualityComparer.Default.Equals(all[0].AttributeClass, attribute.AttributeClass))
            throw ReadingException.ReportedElsewhere();
        string message = $"{type.Name} has more than one family attribute. Keep one.";
        throw new ReadingException(Rules.WrongMember, errorPlace, message);
    }

    /// <summary>Follows [GlmFamily&lt;T&gt;] to the class that declares the density, which may be this one.</summary>
    public AttributedClass FindRoot()
    {
        var seen = new HashSet<ISymbol>(SymbolEqualityComparer.Default) { type };
        AttributedClass current = this;
        while (current.BaseFamily is { } baseFamily)
        {
            if (baseFamily is not INamedTypeSymbol { TypeKind: not TypeKind.Error } named)
                throw ReadingException.ReportedElsewhere();
            INamedTypeSymbol next = named.OriginalDefinition;
            if (!seen.Add(next))
            {
                string message = $"{next.Name} is declared in terms of itself. Name a family that declares A, B and Q.";
                throw new ReadingException(Rules.Recursion, errorPlace, message);
            }
            current = new(next, FamilyAttributeOf(next), errorPlace);
        }
        return current;
    }

    private AttributeData FamilyAttributeOf(INamedTypeSymbol other)
    {
        AttributeData? found = other.GetAttributes().FirstOrDefault(IsFamilyAttribute);
        if (found is not null && (found.AttributeClass?.Name == DensityAttributeName) == IsDensity)
            return found;
        (string noun, string wanted) = IsDensity ? ("density", "GlmDensity") : ("family", "GlmFamily");
        string message = $"{other.Name} is not a declared {noun}. Name a class that has a {wanted} attribute.";

        throw new ReadingException(Rules.WrongMember, errorPlace, message);
    }

    private static bool IsFamilyAttribute(AttributeData candidate) =>
        candidate.AttributeClass is { ContainingNamespace.Name: "Linkfit" } attributeClass
        && attributeClass.Name is FamilyAttributeName or QuasiFamilyAttributeName or DensityAttributeName;

    // Null for an argument that is not given.
    private object? NamedArgument(string name)
    {
        TypedConstant argument = attribute.NamedArguments.FirstOrDefault(named => named.Key == name).Value;
        return argument.Value;
    }

    private T ReadEnumArgument<T>(int position)
        where T : struct
    {
        if (attribute.ConstructorArguments.Length <= position)
            throw ReadingException.ReportedElsewhere();
        return ReadEnum<T>(attribute.ConstructorArguments[position]);
    }

    private T ReadEnum<T>(TypedConstant argument)
        where T : struct
    {
        if (argument.Value is not int value)
            throw ReadingException.ReportedElsewhere();
        if (!Enum.IsDefined(typeof(T), value))
        {
            string message = $"{value} is no member of {argument.Type?.Name}. Use a named one.";
            throw new ReadingException(Rules.WrongMember, errorPlace, message);
        }
        return (T)Enum.ToObject(typeof(T), value);
    }
}
