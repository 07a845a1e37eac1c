using Linkfit.Compiling;
using Linkfit.Generators.Algebra;
using Linkfit.Symbolic;

namespace Linkfit.Generators.Emitting;

/// <summary>Writes the members of IFamilyFormulas.</summary>
internal sealed class FormulasEmitter(DerivedFormulas source, SourceWriter writer)
{
    private readonly Density density = source.Density;
    private readonly Derivation derivation = source.Derivation;
    private readonly Expr mean = Stabiliser.Apply(source.Derivation.Mean);

    public void Emit()
    {
        WriteFormula("Mean", "T eta", derivation.Mean);
        WriteFormula("MeanSlope", "T eta", derivation.MeanSlope);
        WriteFormula("MeanBend", "T eta", derivation.MeanBend);
        WriteFormula("Variance", "T eta", derivation.Variance);
        WriteFormula("Score", "T y, T eta", derivation.Score);
        WriteFormula("Information", "T eta", derivation.Information);
        WriteIrls();
        WriteFormulaWithMagnitude(
            "SaturatedLoss",
            "T y",
            derivation.Deviance.SaturatedLoss,
            comment: "The least loss for this y. The unit deviance is the loss less this."
        );
        WriteFormulaWithMagnitude(
            "LogLikelihood",
            "T y, T eta, T phi",
            derivation.Deviance.LogLikelihood,
            comment: "The magnitude of the terms tells the caller when they have cancelled."
        );
        WriteLink();
    }

    private void WriteFormula(string name, string parameters, Expr formula)
    {
        Expr result = Stabiliser.Apply(formula);
        MethodBody body = BodyFor([result]);
        string returned = body.Code(result);
        WriteMethod($"T {name}<T>({parameters})", body, returned);
    }

    private void WriteFormulaWithMagnitude(string name, string parameters, Expr? formula, string comment)
    {
        Expr result = StabilisedOrNaN(formula);
        Expr magnitude = MagnitudeOf(result);
        MethodBody body = BodyFor([result, magnitude]);
        string returned = body.Code(result);
        body.Assign("magnitude", magnitude);

        writer.Lines(formula is null ? "// This family has none in closed form." : $"// {comment}");
        WriteMethod($"T {name}<T>({parameters}, out T magnitude)", body, returned);
    }

    private void WriteIrls()
    {
        // In the order of the parameters of RowTerms.
        Expr loss = StabilisedOrNaN(derivation.Deviance.Loss);
        (Expr Formula, string Name)[] results =
        [
            (Stabiliser.Apply(derivation.Score), "score"),
            (Stabiliser.Apply(derivation.Information), "information"),
            (Stabiliser.Apply(derivation.Curvature), "curvature"),
            (loss, "loss"),
            (MagnitudeOf(loss), "magnitude"),
        ];
        Expr[] formulas = [.. results.Select(result => result.Formula)];
        MethodBody body = BodyFor(formulas.Distinct(), results);
        string arguments = string.Join(", ", formulas.Select(body.LocalOrCode));

        writer.Lines(
            "// The body of the IRLS loop. The loss is the unit deviance but for terms in y alone.",
            "[MethodImpl(MethodImplOptions.AggressiveInlining)]"
        );
        WriteMethod("RowTerms<T> Irls<T>(T y, T eta)", body, $"new({arguments})");
    }

    private void WriteLink()
    {
        if (density.Link.G is { } g)
            WriteFormula("Link", "T theta", g);
        else
            WriteMethod("T Link<T>(T theta)", BodyFor([]), $"Quantiles.{density.Declaration.Link}(theta)");
    }

    private static Expr StabilisedOrNaN(Expr? formula) => Stabiliser.Apply(formula ?? double.NaN);

    // The sum of the terms' absolute values.
    private static Expr MagnitudeOf(Expr sum)
    {
        Expr[] sizes = [.. sum.Terms.Select(AbsoluteValue)];
        return sizes.Length == 1 ? sizes[0] : Expr.Node("+", sizes);
    }

    private static Expr AbsoluteValue(Expr e) => e.Op == Op.Number ? Math.Abs(e.Value) : Expr.Node(Fn.Abs, e);

    // Wherever the mean occurs, it is called mu.
    private MethodBody BodyFor(IEnumerable<Expr> results, params (Expr Part, string Name)[] otherNames) =>
        new(results, [(mean, "mu"), .. otherNames], spellsFractions: !source.AreStable);

    private void WriteMethod(string signature, MethodBody body, string returned)
    {
        string header = $"public {signature} where T : struct, ILanes<T>";
        if (body.Statements.Count == 0 && !body.UsesTails)
        {
            writer.Lines($"{header} => {returned};");
        }
        else
        {
            writer.Open(header);
            if (body.UsesTails)
                writer.Lines($"var tails = Tails.{density.Declaration.Link}(eta);");
            writer.Lines(body.Statements);
            writer.Lines($"return {returned};");
            writer.Close();
        }
        writer.BlankLine();
    }
}
