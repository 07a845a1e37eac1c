using Linkfit.Generators.Algebra;
using Linkfit.Symbolic;

namespace Linkfit.Generators.Checking;

/// <summary>Runs the checks that a build can.</summary>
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
    public Problem? FindError() => Problem.Of(checks.FirstError());

    /// <summary>The warning for a declaration that has no error.</summary>
    public Problem? FindWarning() => Problem.Of(checks.FirstWarning());
}
