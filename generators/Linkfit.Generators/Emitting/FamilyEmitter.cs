using Linkfit.Compiling;
using Linkfit.Generators.Algebra;
using Linkfit.Generators.Parsing;
using Linkfit.Symbolic;

namespace Linkfit.Generators.Emitting;

/// <summary>Writes the generated half of a family: its derivation in a comment, its members and its metadata.</summary>
internal sealed class FamilyEmitter(Density density, DerivedFormulas formulas, bool drewWarning)
{
    /// <summary>The length of the longest label in the derivation, "log a(theta)".</summary>
    private const int LabelWidth = 12;

    private static readonly PublicMethod[] PublicMethods =
    [
        new("MeanAt", ["eta"], "The mean at a linear predictor."),
        new("VarianceAt", ["eta"], "The variance function at a linear predictor."),
        new("Score", ["y", "eta"], "The derivative of the log-likelihood with respect to the linear predictor."),
        new("FisherInformation", ["eta"], "The expected information about the linear predictor."),
        new("Deviance", ["y", "eta"], "The unit deviance."),
        new("LogLikelihood", ["y", "eta"], "The log of the density at dispersion 1, or NaN for a quasi-family."),
    ];

    private readonly Declaration declaration = density.Declaration;
    private readonly Derivation derivation = formulas.Derivation;

    private readonly SourceWriter writer = new();

    public string Emit()
    {
        var generated = new GeneratedClass(declaration, writer);
        generated.OpenFile();
        WriteDerivation();
        generated.OpenClass("IFamily");
        foreach (PublicMethod method in PublicMethods)
            WritePublicMethod(method);
        WriteKernel(generated);
        generated.OpenFormulas("IFamilyFormulas");
        new FormulasEmitter(formulas, writer).Emit();
        return generated.Close(density.Parts);
    }

    private void WriteDerivation()
    {
        WriteStep("log a(theta)", density.LogA);
        WriteStep("log b(y)", density.LogB);
        WriteStep("T(y)", density.HasStatistic ? density.InResponse(density.Y) : null);
        WriteStep("Q(theta)", density.Q);
        WriteStep("Q'(theta)", density.QSlope);
        WriteStep("mu", density.Mean);
        WriteStep("variance", density.Variance);
        WriteStep("score", DescribeScore());
    }

    private void WriteStep(string label, Expr? formula)
    {
        if (formula is not null)
            WriteStep(label, MathPrinter.Format(formula));
    }

    private void WriteStep(string label, string text) => writer.Lines($"// {label.PadRight(LabelWidth)} = {text}");

    private string DescribeScore()
    {
        if (!derivation.IsCanonical)
            return $"(y - mu)·Q'(theta)·dtheta/deta, under the {declaration.Link} link";
        Expr naturalSlope = density.Link.InEta(density.QSlope * LinkForms.Slope);
        Expr score = naturalSlope * (density.Y - Expr.Symbol("mu"));
        return $"{MathPrinter.Format(score)}, for the {declaration.Link} link is canonical";
    }

    private void WritePublicMethod(PublicMethod method)
    {
        string parameters = GeneratedClass.DoubleParameters(method.Parameters);
        string arguments = string.Join(", ", method.Parameters);
        writer.Lines(
            $"/// <summary>{method.Summary}</summary>",
            $"public double {method.Name}({parameters}) => LinkfitKernel.{method.Name}({arguments});"
        );
        writer.BlankLine();
    }

    private void WriteKernel(GeneratedClass generated)
    {
        IEnumerable<string> traits = Traits(generated.HasConstants).DefaultIfEmpty("None");
        generated.WriteKernel(
            "IFamily",
            "FamilyKernel",
            formulas.AreStable ? "CreateStable" : "Create",
            $"global::Linkfit.Link.{declaration.Link}",
            $"global::Linkfit.Support.{declaration.Support}",
            string.Join(" | ", traits.Select(name => "FormulaTraits." + name))
        );
    }

    // The members of the core's FormulaTraits that hold for this family.
    private IEnumerable<string> Traits(bool hasConstants)
    {
        bool isQuasi = density.LogB is null;
        if (declaration.ThetaIsMean)
            yield return "ThetaIsMean";
        if (derivation.IsCanonical)
            yield return "Canonical";
        if (declaration.EstimatesDispersion)
            yield return "EstimatedDispersion";
        if (isQuasi)
            yield return "Quasi";
        if (declaration.BTakesPhi && !isQuasi)
            yield return "BTakesPhi";
        if (derivation.Deviance.Loss is null)
            yield return "LossByQuadrature";
        if (derivation.Deviance is { Loss: not null, SaturatedLoss: null })
            yield return "SaturatedByRootFinding";
        if (density.HasStatistic)
            yield return "Statistic";
        if (density.HasBounds)
            yield return "Bounds";
        if (!hasConstants && !drewWarning)
            yield return "DensityIsSound";
    }

    /// <summary>A method of IFamily, which hands its arguments to the kernel's method of the same name.</summary>
    private sealed record PublicMethod(string Name, string[] Parameters, string Summary);
}
