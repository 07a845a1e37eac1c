using Linkfit.Symbolic;
using Microsoft.CodeAnalysis;

namespace Linkfit.Generators.Diagnostics;

/// <summary>The diagnostics. docs/diagnostics.md has an example of each.</summary>
internal static class Rules
{
    public static DiagnosticDescriptor NotPartial { get; } =
        Error("LINKFIT001", "A family or a model must be a partial class");

    public static DiagnosticDescriptor WrongMember { get; } = Error("LINKFIT002", "A member is missing or mistyped");

    public static DiagnosticDescriptor NotAllowed { get; } =
        Error("LINKFIT003", "The expression is outside the allowed set");

    public static DiagnosticDescriptor Recursion { get; } = Error("LINKFIT004", "The declaration is recursive");

    public static DiagnosticDescriptor NotMonotone { get; } = Error("LINKFIT005", "Q must be strictly monotone");

    public static DiagnosticDescriptor WrongMean { get; } = Error("LINKFIT006", "The implied mean is not theta");

    public static DiagnosticDescriptor WrongVariance { get; } = Error("LINKFIT007", "The variance must be positive");

    public static DiagnosticDescriptor WrongInverse { get; } = Error("LINKFIT008", "G and InverseG must be inverses");

    public static DiagnosticDescriptor NotNormalised { get; } = Warning("LINKFIT009", "The density does not total 1");

    public static DiagnosticDescriptor Undefined { get; } =
        Error("LINKFIT010", "A member is undefined on the whole range of theta");

    public static DiagnosticDescriptor TooComplex { get; } =
        Error("LINKFIT011", "The declaration could not be derived");

    public static DiagnosticDescriptor Ignored { get; } = Warning("LINKFIT012", "A member is ignored");

    public static DiagnosticDescriptor MeanOutsideSupport { get; } =
        Warning("LINKFIT013", "The implied mean is outside the support");

    public static DiagnosticDescriptor NegativeB { get; } = Warning("LINKFIT014", "B is negative");

    public static DiagnosticDescriptor ModelNotFound { get; } = Error("LINKFIT015", "The model's file is not found");

    public static DiagnosticDescriptor ModelUnreadable { get; } = Error("LINKFIT016", "The model cannot be compiled");

    public static DiagnosticDescriptor FamilyNeeded { get; } = Error("LINKFIT017", "The model's mean needs its family");

    public static DiagnosticDescriptor MisnamedArgument { get; } =
        Warning("LINKFIT018", "An argument may be another column");

    /// <summary>The message of <see cref="TooComplex"/> for an exception that stopped the generator.</summary>
    public static string DescribeFailure(Exception failure)
    {
        if (failure is TooComplexException or InsufficientExecutionStackException)
        {
            return "The formulas grow too large once their helpers and locals are written out and differentiated. "
                + "Simplify them.";
        }
        return $"The generator could not derive this family ({failure.GetType().Name}: {failure.Message}). "
            + "Write the formulas another way, and please report it.";
    }

    private static DiagnosticDescriptor Error(string id, string title) => Rule(id, title, DiagnosticSeverity.Error);

    private static DiagnosticDescriptor Warning(string id, string title) => Rule(id, title, DiagnosticSeverity.Warning);

    // Whoever reports a rule writes its whole message, so the format is one placeholder.
    private static DiagnosticDescriptor Rule(string id, string title, DiagnosticSeverity severity) =>
        new(id, title, messageFormat: "{0}", category: "Linkfit", severity, isEnabledByDefault: true);
}
