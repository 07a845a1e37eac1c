using Linkfit.Compiling;
using Linkfit.Generators.Diagnostics;
using Microsoft.CodeAnalysis;

namespace Linkfit.Generators.Models;

/// <summary>A model whose mean has no formula, and whose class gives no instance of its family to compute it.</summary>
/// <param name="declared">The model's class.</param>
/// <param name="response">Its family or density.</param>
internal sealed class FamilyNeed(ModelClass declared, ResponseFacts response)
{
    public ModelProblem Problem =>
        new(
            Rules.FamilyNeeded,
            $"The mean of '{Spelling.Shorten(response.Name)}' has no formula in {declared.Path}, and no class was found to compute it. "
                + $"Give {declared.Name} an instance, as in 'static readonly MyFamily {ModelClass.FamilyMember} = new();'."
        );

    /// <summary>A further part of the class, which has the member but no instance.</summary>
    public string Placeholder =>
        PartWith(response.Parameters is [(null, _)] ? "global::Linkfit.IFamily?" : "global::Linkfit.IDensity?", "null");

    /// <summary>A further part of the class, which makes that instance, or null if the project has no class to make it from.</summary>
    public string? SourceIn(Compilation compilation)
    {
        if (FindClass(compilation) is not { } family || FindConstructor(family, compilation) is not { } constructor)
            return null;

        string type = family.ToDisplayString(SymbolDisplayFormat.FullyQualifiedFormat);
        IEnumerable<string> arguments = constructor.Parameters.Select(parameter =>
            $"({parameter.Type.ToDisplayString()})({CSharpText.Number(response.Constants[parameter.Name])})"
        );
        return PartWith(type, $"new({string.Join(", ", arguments)})");
    }

    // A file must not make a program create just any class.
    private static bool IsFamily(INamedTypeSymbol type) =>
        type is { IsGenericType: false, IsAbstract: false, IsStatic: false }
        && type.GetAttributes()
            .Any(own =>
                own.AttributeClass
                    is { Name: "GlmFamilyAttribute" or "GlmQuasiFamilyAttribute" or "GlmDensityAttribute" }
            );

    private string PartWith(string type, string value)
    {
        SourceWriter writer = declared.OpenPart(comment: null);
        writer.Lines($"private static {type} {ModelClass.FamilyMember} => {value};");
        return writer.CloseAll();
    }

    // The class that fitted the model, or else the project's own one of that name. Its behaviour is checked on first use.
    private INamedTypeSymbol? FindClass(Compilation compilation)
    {
        if (response.ClassName is not { } fullName)
            return null;
        if (compilation.GetTypeByMetadataName(fullName) is { } same && IsFamily(same))
            return same;

        IEnumerable<ISymbol> namesakes = compilation.GetSymbolsWithName(
            fullName.Split('.', '+')[^1],
            SymbolFilter.Type
        );
        return namesakes.OfType<INamedTypeSymbol>().Where(IsFamily).ToArray() is [var only] ? only : null;
    }

    private IMethodSymbol? FindConstructor(INamedTypeSymbol family, Compilation compilation) =>
        family
            .InstanceConstructors.Where(own =>
                compilation.IsSymbolAccessibleWithin(own, compilation.Assembly) && own.Parameters.All(IsSaved)
            )
            .OrderByDescending(own => own.Parameters.Length)
            .FirstOrDefault();

    private bool IsSaved(IParameterSymbol parameter) =>
        response.Constants.ContainsKey(parameter.Name)
        && parameter.Type.SpecialType is >= SpecialType.System_SByte and <= SpecialType.System_Double;
}
