using System.Collections.Immutable;
using Linkfit.Generators.Models;
using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CSharp.Syntax;

namespace Linkfit.Generators;

/// <summary>Reads the saved model of each class that has the attribute GlmModel, and emits the code that scores it.</summary>
[Generator(LanguageNames.CSharp)]
public sealed class ModelGenerator : IIncrementalGenerator
{
    /// <inheritdoc/>
    public void Initialize(IncrementalGeneratorInitializationContext context)
    {
        IncrementalValuesProvider<ModelReading> readings = context.SyntaxProvider.ForAttributeWithMetadataName(
            ModelClass.AttributeName,
            predicate: (node, _) => node is TypeDeclarationSyntax,
            transform: ModelClass.Read
        );

        // Compiling sees no locations and no other file, so only a change to the class or its model runs it again.
        IncrementalValuesProvider<CompiledModel> outcomes = readings
            .Select((reading, _) => reading.Class)
            .Where(declared => declared is not null)
            .Combine(context.AdditionalTextsProvider.Collect())
            .Select((pair, _) => (Class: pair.Left!, Found: pair.Left!.FindIn(pair.Right)))
            .Select((pair, cancellation) => Compile(pair.Class, pair.Found, cancellation))
            .WithTrackingName("Compile");

        // Only the search for a family's class looks at the whole project.
        IncrementalValuesProvider<CompiledModel> families = outcomes
            .Where(outcome => outcome.Need is not null)
            .Combine(context.CompilationProvider)
            .Select((pair, _) => MeetNeed(pair.Left.Class, pair.Left.Need!, pair.Right));

        Register(context, readings, outcomes, filePrefix: "");
        Register(context, readings, families, filePrefix: "Family.");
        context.RegisterSourceOutput(readings.Where(reading => reading.Diagnostic is not null), (output, reading) =>
            output.ReportDiagnostic(reading.Diagnostic!)
        );
    }

    private static CompiledModel Compile(
        ModelClass declared,
        (AdditionalText? File, ModelProblem? Problem) found,
        CancellationToken cancellation
    ) =>
        found.File is null
            ? CompiledModel.Failed(declared, found.Problem!)
            : ModelCompiler.Compile(declared, found.File.GetText(cancellation)?.ToString());

    // Without a class the member is still declared, so that the one error is the one that says what to do.
    private static CompiledModel MeetNeed(ModelClass declared, FamilyNeed need, Compilation compilation) =>
        need.SourceIn(compilation) is { } source
            ? new(declared, source, Problem: null, Need: null)
            : new(declared, need.Placeholder, need.Problem, Need: null);

    private static void Register(
        IncrementalGeneratorInitializationContext context,
        IncrementalValuesProvider<ModelReading> readings,
        IncrementalValuesProvider<CompiledModel> outcomes,
        string filePrefix
    )
    {
        context.RegisterSourceOutput(outcomes.Where(outcome => outcome.Source is not null), (output, outcome) =>
            output.AddSource(filePrefix + outcome.Class.Placement.FileName, outcome.Source!)
        );
        context.RegisterSourceOutput(
            readings.Combine(outcomes.Where(outcome => outcome.Problem is not null).Collect()),
            Report
        );
    }

    private static void Report(SourceProductionContext output, (ModelReading, ImmutableArray<CompiledModel>) input)
    {
        (ModelReading reading, ImmutableArray<CompiledModel> outcomes) = input;
        if (outcomes.FirstOrDefault(outcome => outcome.Class == reading.Class)?.Problem is { } problem)
            output.ReportDiagnostic(Diagnostic.Create(problem.Rule, reading.Location, problem.Message));
    }
}
