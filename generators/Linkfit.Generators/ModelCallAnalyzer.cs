using System.Collections.Immutable;
using Linkfit.Generators.Diagnostics;
using Linkfit.Generators.Models;
using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CSharp.Syntax;
using Microsoft.CodeAnalysis.Diagnostics;
using Microsoft.CodeAnalysis.Operations;

namespace Linkfit.Generators;

/// <summary>
/// Watches the calls of a compiled model. A refit can swap one column for another of the same type, and a call that goes by
/// position would then still compile.
/// </summary>
[DiagnosticAnalyzer(LanguageNames.CSharp)]
public sealed class ModelCallAnalyzer : DiagnosticAnalyzer
{
    /// <inheritdoc/>
    public override ImmutableArray<DiagnosticDescriptor> SupportedDiagnostics => [Rules.MisnamedArgument];

    /// <inheritdoc/>
    public override void Initialize(AnalysisContext context)
    {
        context.ConfigureGeneratedCodeAnalysis(GeneratedCodeAnalysisFlags.None);
        context.EnableConcurrentExecution();
        context.RegisterCompilationStartAction(start =>
        {
            if (start.Compilation.GetTypeByMetadataName(ModelClass.AttributeName) is { } attribute)
                start.RegisterOperationAction(call => Check(call, attribute), OperationKind.Invocation);
        });
    }

    private static void Check(OperationAnalysisContext context, INamedTypeSymbol attribute)
    {
        var call = (IInvocationOperation)context.Operation;
        if (!IsOfModel(call.TargetMethod, attribute))
            return;

        foreach (IArgumentOperation argument in call.Arguments.Where(IsColumnByPosition))
        {
            string column = argument.Parameter!.Name;
            if (TellingNameOf(argument.Value, call.TargetMethod) is not { } name || AreAlike(name, column))
                continue;

            string message =
                $"{name} is given for the model's column {column}. If that is meant, write '{column}:' before it.";
            context.ReportDiagnostic(Diagnostic.Create(Rules.MisnamedArgument, argument.Syntax.GetLocation(), message));
        }
    }

    private static bool IsOfModel(IMethodSymbol method, INamedTypeSymbol attribute)
    {
        IEnumerable<INamedTypeSymbol?> attributes = method
            .ContainingType.GetAttributes()
            .Select(own => own.AttributeClass);
        IEnumerable<string> files = method.DeclaringSyntaxReferences.Select(place => place.SyntaxTree.FilePath);
        bool isGenerated = files.All(file => file.EndsWith(".g.cs", StringComparison.Ordinal));
        return method.IsStatic && isGenerated && attributes.Contains(attribute, SymbolEqualityComparer.Default);
    }

    private static bool IsColumnByPosition(IArgumentOperation argument) =>
        argument is { Syntax: ArgumentSyntax { NameColon: null }, Parameter.Type.IsRefLikeType: false };

    // A property's name says what it holds. A variable's says so only if it is that of some column.
    private static string? TellingNameOf(IOperation value, IMethodSymbol method)
    {
        return value switch
        {
            IConversionOperation conversion => TellingNameOf(conversion.Operand, method),
            IPropertyReferenceOperation read when IsOfRecord(read.Property) => read.Property.Name,
            IFieldReferenceOperation field => IfColumn(field.Field.Name),
            ILocalReferenceOperation local => IfColumn(local.Local.Name),
            IParameterReferenceOperation parameter => IfColumn(parameter.Parameter.Name),
            _ => null,
        };

        static bool IsOfRecord(IPropertySymbol property) =>
            property is { IsIndexer: false, IsStatic: false, Name: not "Value" };

        string? IfColumn(string name) => method.Parameters.Any(column => AreAlike(name, column.Name)) ? name : null;
    }

    private static bool AreAlike(string first, string second) =>
        string.Equals(first.Replace("_", ""), second.Replace("_", ""), StringComparison.OrdinalIgnoreCase);
}
