using System.Diagnostics.CodeAnalysis;
using Linkfit.Compiling;
using Linkfit.Serving;

namespace Linkfit;

/// <summary>Binds a model to a record type, to score one record at a time.</summary>
/// <remarks>
/// Binding compiles code, so do it once and keep the scorer. It is thread-safe. For a model that is known at build time,
/// and under Native AOT, use <see cref="GlmModelAttribute"/>.
/// </remarks>
public static class Scorers
{
    internal const string NeedsReflection =
        "A scorer is compiled at run time from a type's members. Use [GlmModel] instead.";

    /// <summary>Binds each column that the model reads to a public property or field.</summary>
    /// <typeparam name="T">The record type. A member's name may differ from its column's in case and punctuation.</typeparam>
    /// <param name="fit">The model.</param>
    /// <param name="members">For any column whose member has another name, that name.</param>
    /// <exception cref="LinkfitException">A column has no member, or one of the wrong type.</exception>
    [RequiresUnreferencedCode(NeedsReflection)]
    [RequiresDynamicCode(NeedsReflection)]
    public static Scorer<T> Scorer<T>(this GlmFit fit, IReadOnlyDictionary<string, string>? members = null)
    {
        var bound = new BoundPlan<T>(fit, members);
        return new(bound.Compile(OutputKind.Mean), bound.Compile(OutputKind.LinearPredictor));
    }

    /// <inheritdoc cref="Scorer{T}(GlmFit, IReadOnlyDictionary{string, string})"/>
    [RequiresUnreferencedCode(NeedsReflection)]
    [RequiresDynamicCode(NeedsReflection)]
    public static DistributionalScorer<T> Scorer<T>(
        this DistributionalFit fit,
        IReadOnlyDictionary<string, string>? members = null
    )
    {
        var bound = new BoundPlan<T>(fit, members);
        return new(
            fit.Density.Kernel,
            bound.Compile(OutputKind.Mean),
            OfEach(OutputKind.Parameter),
            OfEach(OutputKind.LinearPredictor)
        );

        Func<T, double>[] OfEach(OutputKind kind) =>
            [.. fit.Density.Parameters.Select(parameter => bound.Compile(kind, parameter.Name))];
    }

    /// <inheritdoc cref="Scorer{T}(GlmFit, IReadOnlyDictionary{string, string})"/>
    [RequiresUnreferencedCode(NeedsReflection)]
    [RequiresDynamicCode(NeedsReflection)]
    public static ClassScorer<T> Scorer<T>(
        this CategoricalFit fit,
        IReadOnlyDictionary<string, string>? members = null
    ) => new(fit.Classes, new BoundPlan<T>(fit, members).CompileProbabilities());
}
