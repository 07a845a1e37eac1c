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
        IMethodSymbol method = call.TargetMethod;
        if (
            !method.IsStatic
            || !method
                .ContainingType.GetAttributes()
                .Any(own => SymbolEqualityComparer.Default.Equals(own.AttributeClass, attribute))
        )
        {
            return;
        }

        if (
            method.DeclaringSyntaxReferences.Any(place =>
                !place.SyntaxTree.FilePath.EndsWith(".g.cs", StringComparison.Ordinal)
            )
        )
        {
            return;
        }

        foreach (IArgumentOperation argument in call.Arguments)
        {
            if (
                argument
                is not {
                    Syntax: ArgumentSyntax { NameColon: null },
                    Parameter: { Type.IsRefLikeType: false } parameter
                }
            )
            {
                continue;
            }

            if (MisleadingNameOf(argument.Value, method) is { } name && !AreAlike(name, parameter.Name))
            {
                string message =
                    $"{name} is given for the model's column {parameter.Name}. If that is meant, write '{parameter.Name}:' before it.";
                context.ReportDiagnostic(
                    Diagnostic.Create(Rules.MisnamedArgument, argument.Syntax.GetLocation(), message)
                );
            }
        }
    }

    // A property's name says what it holds. A variable's says so only if it is that of some column.
    private static string? MisleadingNameOf(IOperation value, IMethodSymbol method)
    {
        return value switch
        {
            IConversionOperation conversion => MisleadingNameOf(conversion.Operand, method),
            IPropertyReferenceOperation
            {
                Property: { IsIndexer: false, IsStatic: false, Name: not "Value" } property
            } => property.Name,
            IFieldReferenceOperation field => IfColumn(field.Field.Name),
            ILocalReferenceOperation local => IfColumn(local.Local.Name),
            IParameterReferenceOperation parameter => IfColumn(parameter.Parameter.Name),
            _ => null,
        };

        string? IfColumn(string name) => method.Parameters.Any(column => AreAlike(name, column.Name)) ? name : null;
    }

    private static bool AreAlike(string first, string second) =>
        string.Equals(first.Replace("_", ""), second.Replace("_", ""), StringComparison.OrdinalIgnoreCase);
}
