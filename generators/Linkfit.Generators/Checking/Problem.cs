using Linkfit.Generators.Diagnostics;
using Linkfit.Generators.Parsing;
using Linkfit.Symbolic;
using Microsoft.CodeAnalysis;

namespace Linkfit.Generators.Checking;

/// <summary>A diagnostic that has no location yet, so that it stays cached when its declaration moves.</summary>
/// <param name="Rule">The rule that is broken.</param>
/// <param name="Member">The declared member to blame, or null for the class as a whole.</param>
/// <param name="Message">What is wrong, and how to mend it.</param>
internal sealed record Problem(DiagnosticDescriptor Rule, string? Member, string Message)
{
    /// <summary>An exception that stopped the derivation.</summary>
    public static Problem FromFailure(Exception failure) =>
        new(Rules.TooComplex, Member: null, Rules.DescribeFailure(failure));

    /// <summary>A check's finding, under its rule.</summary>
    public static Problem? Of(Finding? finding) =>
        finding is null ? null : new(RuleFor(finding.Fault), finding.Member, finding.Message);

    public Diagnostic ToDiagnostic(Places places) => Diagnostic.Create(Rule, places.Of(Member), Message);

    private static DiagnosticDescriptor RuleFor(Fault fault) =>
        fault switch
        {
            Fault.QNotMonotone => Rules.NotMonotone,
            Fault.MeanIsNotTheta => Rules.WrongMean,
            Fault.VarianceNotPositive => Rules.WrongVariance,
            Fault.LinkNotInverse => Rules.WrongInverse,
            Fault.NotNormalised => Rules.NotNormalised,
            Fault.MeanOutsideSupport => Rules.MeanOutsideSupport,
            Fault.NegativeB => Rules.NegativeB,
            _ => Rules.Undefined,
        };
}
