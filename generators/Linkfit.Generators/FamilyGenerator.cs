using System.Collections.Immutable;
using Linkfit.Generators.Algebra;
using Linkfit.Generators.Checking;
using Linkfit.Generators.Emitting;
using Linkfit.Generators.Parsing;
using Linkfit.Symbolic;
using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CSharp.Syntax;

namespace Linkfit.Generators;

/// <summary>Reads each declared family or density, does its calculus, checks it and emits its code.</summary>
[Generator(LanguageNames.CSharp)]
public sealed class FamilyGenerator : IIncrementalGenerator
{
    private static readonly string[] AttributeNames =
    [
        "Linkfit.GlmFamilyAttribute",
        "Linkfit.GlmFamilyAttribute`1",
        "Linkfit.GlmQuasiFamilyAttribute",
        "Linkfit.GlmDensityAttribute",
        "Linkfit.GlmDensityAttribute`1",
    ];

    /// <inheritdoc/>
    public void Initialize(IncrementalGeneratorInitializationContext context)
    {
        foreach (string attributeName in AttributeNames)
            RegisterPipeline(context, attributeName);
    }

    private static void RegisterPipeline(IncrementalGeneratorInitializationContext context, string attributeName)
    {
        IncrementalValuesProvider<Reading> readings = context.SyntaxProvider.ForAttributeWithMetadataName(
            attributeName,
            predicate: (node, _) => node is TypeDeclarationSyntax,
            transform: DeclarationReader.Read
        );

        // The algebra sees no locations, so moving a declaration does not run it again.
        IncrementalValuesProvider<Outcome> outcomes = readings
            .Select((reading, _) => reading.Declaration)
            .Where(declaration => declaration is not null)
            .Select((declaration, _) => Derive(declaration!))
            .WithTrackingName("Derive");

        context.RegisterSourceOutput(outcomes.Where(outcome => outcome.Source is not null), AddSource);

        // A problem gets its location back from the reading that has the same declaration.
        IncrementalValueProvider<ImmutableArray<Outcome>> outcomesWithProblems = outcomes
            .Where(outcome => outcome.Problem is not null)
            .Collect();
        context.RegisterSourceOutput(readings.Combine(outcomesWithProblems), Report);
    }

    private static Outcome Derive(Declaration declaration)
    {
        for (int attempt = 0; ; attempt++)
        {
            try
            {
                return Derive(declaration, Approach.InOrder[attempt]);
            }
            catch (TooComplexException) when (attempt + 1 < Approach.InOrder.Length)
            {
                // The next approach may keep the formulas smaller.
            }
            catch (Exception failure) when (failure is not OperationCanceledException)
            {
                return new(declaration, Source: null, Problem.FromFailure(failure));
            }
        }
    }

    private static Outcome Derive(Declaration declaration, Approach approach)
    {
        Approach.Current = approach;
        WorkLimit.Reset();
        return declaration.HasSeveralParameters ? DeriveDensity(declaration) : DeriveFamily(declaration);
    }

    private static Outcome DeriveDensity(Declaration declaration)
    {
        Dictionary<string, Expr> parts = DensityDerivation.PartsOf(declaration);
        var checks = new DensityChecks(parts, declaration.Support, new Interpreter());
        if (Problem.Of(checks.FirstError()) is { } error)
            return new(declaration, Source: null, error);

        Problem? warning = Problem.Of(checks.FirstWarning());
        return new(declaration, Approach.Current.MayKeepConstants ? ExactConstants.Keeping(Emit) : Emit(), warning);

        string Emit() =>
            new DensityEmitter(declaration, new(declaration)).Emit(parts, drewWarning: warning is not null);
    }

    private static Outcome DeriveFamily(Declaration declaration)
    {
        var density = new Density(declaration);
        var checker = new FamilyChecker(density);
        if (checker.FindError() is { } error)
            return new(declaration, Source: null, error);
        Problem? warning = checker.FindWarning();
        string source = new FamilyEmitter(
            density,
            DerivedFormulas.Of(density),
            drewWarning: warning is not null
        ).Emit();
        return new(declaration, source, warning);
    }

    private static void AddSource(SourceProductionContext output, Outcome outcome)
    {
        if (outcome.Source is { } source)
            output.AddSource(outcome.Declaration.Placement.FileName, source);
    }

    private static void Report(SourceProductionContext output, (Reading, ImmutableArray<Outcome>) input)
    {
        (Reading reading, ImmutableArray<Outcome> outcomes) = input;
        if (reading.Diagnostic is { } diagnostic)
            output.ReportDiagnostic(diagnostic);
        foreach (Outcome outcome in outcomes)
        {
            if (outcome.Declaration == reading.Declaration && outcome.Problem is { } problem)
                output.ReportDiagnostic(problem.ToDiagnostic(reading.Places));
        }
    }

    /// <summary>What came of a declaration: its source, an error, or its source and a warning.</summary>
    private sealed record Outcome(Declaration Declaration, string? Source, Problem? Problem);
}
