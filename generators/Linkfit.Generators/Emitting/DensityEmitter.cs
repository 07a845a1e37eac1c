using Linkfit.Compiling;
using Linkfit.Generators.Algebra;
using Linkfit.Generators.Parsing;
using Linkfit.Symbolic;

namespace Linkfit.Generators.Emitting;

/// <summary>Writes the generated half of a density of several parameters.</summary>
internal sealed class DensityEmitter(Declaration declaration, DensityDerivation derivation)
{
    private const string Etas = "global::System.ReadOnlySpan<T> eta";

    private readonly SourceWriter writer = new();

    /// <param name="parts">The metadata.</param>
    /// <param name="drewWarning">Whether the checks had a warning, which each fit then repeats.</param>
    public string Emit(Dictionary<string, Expr> parts, bool drewWarning)
    {
        var generated = new GeneratedClass(declaration, writer);
        generated.OpenFile();
        foreach (DeclaredParameter parameter in derivation.Parameters)
        {
            writer.Lines(
                $"// {Definitions.EtaName(parameter.Index)} is {parameter.Name} under the {parameter.Link} link"
            );
        }
        generated.OpenClass("IDensity");
        WritePublicMethods();

        bool isSound = !generated.HasConstants && !drewWarning;
        string traits = "FormulaTraits." + (isSound ? "DensityIsSound" : "None");
        generated.WriteKernel(
            "IDensity",
            "DensityKernel",
            "Create",
            $"global::Linkfit.Support.{declaration.Support}",
            traits
        );

        generated.OpenFormulas("IDensityFormulas");
        writer.Lines(
            "// The body of the pass. It writes each score and then the lower triangle of the observed information,"
        );
        writer.Lines("// and returns the log-density but for terms in y alone.");
        WriteMethod($"T Terms<T>(T y, {Etas}, global::System.Span<T> slopes)", derivation.Kernel, derivation.Slopes);
        WriteMethod($"T LogDensity<T>(T y, {Etas})", derivation.LogDensity);
        WriteMethod($"T Mean<T>({Etas})", derivation.Mean ?? double.NaN);
        return generated.Close(parts);
    }

    private void WritePublicMethods()
    {
        WritePublicMethod("double", "MeanAt", "The mean, given each parameter's linear predictor.", takesY: false);
        WritePublicMethod("double", "LogLikelihood", "The log of the density.");
        WritePublicMethod(
            "double[]",
            "Score",
            "The derivative of the log-likelihood with respect to each linear predictor."
        );
        WritePublicMethod("double[,]", "Information", "The observed information about the linear predictors.");
    }

    private void WritePublicMethod(string type, string name, string summary, bool takesY = true)
    {
        writer.Lines(
            $"/// <summary>{summary}</summary>",
            $"public {type} {name}({(takesY ? "double y, " : "")}params double[] eta) => LinkfitKernel.{name}({(takesY ? "y, " : "")}eta);"
        );
        writer.BlankLine();
    }

    private void WriteMethod(string signature, Expr returned, params Expr[] slopes)
    {
        Expr[] results = [.. slopes.Append(returned).Select(Stabiliser.Apply)];
        List<Definition> definitions = derivation.Definitions.NeededBy(results);
        Expr[] values = [.. definitions.Select(definition => Stabiliser.Apply(definition.Value))];
        var body = new MethodBody([.. values, .. results], names: [], spellsFractions: true);
        for (int k = 0; k < values.Length; k++)
            body.Define(definitions[k], values[k]);
        for (int k = 0; k < slopes.Length; k++)
            body.Assign($"slopes[{k}]", results[k]);
        string code = body.LocalOrCode(results[slopes.Length]);

        writer.Lines("[MethodImpl(MethodImplOptions.AggressiveOptimization)]");
        writer.Open($"public {signature} where T : struct, ILanes<T>");
        foreach (DeclaredParameter parameter in derivation.Parameters)
            writer.Lines($"T {Definitions.EtaName(parameter.Index)} = eta[{parameter.Index}];");
        writer.Lines(body.Statements);
        writer.Lines($"return {code};");
        writer.Close();
        writer.BlankLine();
    }
}
