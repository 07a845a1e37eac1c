using Linkfit.Generators.Algebra;
using Linkfit.Generators.Diagnostics;
using Linkfit.Symbolic;
using Microsoft.CodeAnalysis;

namespace Linkfit.Generators.Checking;

/// <summary>Runs the checks that a build can, and puts each finding under its rule.</summary>
internal sealed class FamilyChecker(Density density)
{
    // The interpreter is given no constants, so the checks that need one are left to the family's first use.
    private readonly DeclarationChecks checks = new(
        density.Parts.ToDictionary(part => part.Key, part => part.Value),
        density.Declaration.Support,
        density.Declaration.ThetaIsMean,
        new Interpreter(),
        MathPrinter.Format
    );

    /// <summary>The first error, after which no code should be emitted.</summary>
    public Problem? FindError() => ProblemOf(checks.FirstError());

    /// <summary>The warning for a declaration that has no error.</summary>
    public Problem? FindWarning() => ProblemOf(checks.FirstWarning());

    private static Problem? ProblemOf(Finding? finding) =>
        finding is null ? null : new(RuleFor(finding.Fault), finding.Member, finding.Message);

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
