using System.Text.Json;
using Linkfit.Fitting;
using Linkfit.Formulas;
using Linkfit.Numerics;
using Linkfit.Solvers;

namespace Linkfit.Storage;

/// <summary>Reads every format version.</summary>
internal static class ModelReader
{
    public static ModelFit Read(JsonElement model, IFamily? family, IDensity? density)
    {
        Estimates estimates = ReadEstimates(model);
        ModelFit fit = model.Text("kind") switch
        {
            "Glm" => ReadGlm(model, estimates, family),
            ModelWriter.DistributionalKind => ReadDistributional(model, estimates, density),
            _ => ReadCategorical(model, estimates),
        };

        // The checksum catches accidents. This catches a file whose parts do not fit together, whoever made it.
        if (!IsConsistent(fit))
            throw new FormatException();
        return fit;
    }

    private static Estimates ReadEstimates(JsonElement model)
    {
        JsonElement[] coefficients = [.. model.GetProperty("coefficients").EnumerateArray()];
        return new()
        {
            Names = Array.ConvertAll(coefficients, coefficient => coefficient.Text("name")!),
            Classes = Array.ConvertAll(coefficients, coefficient => coefficient.Text("class")!),
            Values = NumberOfEach(coefficients, "estimate"),
            Predictor = ReadPredictor(model, coefficients),
            Covariance = ReadCovariance(model, coefficients),
            CovarianceName = model.Text("covarianceKind"),
            TestDf = model.Number("testDf"),
            Parameters = model.Number("parameters"),
            LogLikelihood = new(model.Number("logLikelihood")),
            Converged = model.GetProperty("converged").GetBoolean(),
            Iterations = model.GetProperty("iterations").GetInt32(),
            Observations = model.GetProperty("observations").GetInt64(),
            DroppedRows = model.GetProperty("droppedRows").GetInt32(),
            Warnings = [.. model.GetProperty("warnings").EnumerateArray().Select(ReadWarning)],
            Penalty = model.Text("penalty"),
            Recipe = model.Optional("formula") is { } formula ? ReadRecipe(formula) : null,
        };
    }

    private static double[] NumberOfEach(JsonElement[] coefficients, string key) =>
        Array.ConvertAll(coefficients, coefficient => coefficient.Number(key));

    private static LinearPredictor ReadPredictor(JsonElement model, JsonElement[] coefficients)
    {
        double[] finitePart = NumberOfEach(coefficients, "finitePart");
        double[][] directions = model.GetProperty("infiniteDirections").AsPaddedVectors(coefficients.Length);
        return new(finitePart, directions) { NullVectors = model.GetProperty("nullVectors").AsVectors() };
    }

    private static CovarianceRoot? ReadCovariance(JsonElement model, JsonElement[] coefficients)
    {
        if (model.Optional("covarianceRoot") is not { } root)
            return null;

        // The vectors are read now, while the document is open.
        double[][] vectors = root.AsPaddedVectors(coefficients.Length);
        double[]? diagonal = model.TryGetProperty("covarianceDiagonal", out JsonElement saved)
            ? saved.AsPadded(coefficients.Length)
            : null;
        var parts = new InverseParts(vectors, diagonal);
        return new(NumberOfEach(coefficients, "variance"), () => parts);
    }

    private static FitWarning ReadWarning(JsonElement warning) =>
        new(Enum.Parse<WarningCode>(warning.Text("code")!), warning.Text("message")!, warning.Texts("terms"));

    private static Recipe ReadRecipe(JsonElement saved)
    {
        var learnt = new Learnt { Reading = SavedReading.Read(saved) };
        foreach (JsonProperty levels in saved.GetProperty("levels").EnumerateObject())
            learnt.Levels[levels.Name] = levels.Value.AsTexts();
        foreach (JsonProperty constants in saved.GetProperty("constants").EnumerateObject())
            learnt.Constants[constants.Name] = constants.Value.AsNumbers();
        learnt.Dates.UnionWith(saved.Texts("dates"));
        foreach ((string column, ColumnKind kind) in SavedFormula.KindsOf(saved))
            learnt.Kinds[column] = kind;

        Recipe[] parts = Array.ConvertAll(SavedFormula.PartsOf(saved), part => Recipe.Recall(part, learnt));
        return parts[0] with
        {
            Text = saved.Text("text")!,
            LaterParts = parts[1..],
            Subset = saved.TryGetProperty("subset", out JsonElement subset) ? subset.GetString() : null,
        };
    }

    private static DistributionalFit ReadDistributional(JsonElement model, Estimates estimates, IDensity? supplied)
    {
        IDensity density = SavedDensity.Read(model.GetProperty("density"), supplied);
        if (estimates.Recipe is not { } recipe || recipe.Parts.Count != density.Parameters.Count)
            throw new FormatException();

        string[] owners = Array.ConvertAll(recipe.Layout.Owners, part => density.Parameters[part].Name);
        return new(estimates with { Owners = owners }, density, training: null);
    }

    private static GlmFit ReadGlm(JsonElement model, Estimates estimates, IFamily? family)
    {
        var facts = new GlmFacts(
            SavedFamily.Read(model.GetProperty("family"), family),
            model.Number("deviance"),
            new Lazy<double>(model.Number("nullDeviance")),
            model.Number("dfResidual"),
            model.Number("dfNull"),
            model.Number("dispersion")
        )
        {
            HasOffset = model.GetProperty("hasOffset").GetBoolean(),
            Weighting = model.TryGetProperty("weighting", out JsonElement weighting) ? ReadWeighting(weighting) : null,
            Constraints = model.TryGetProperty("constraints", out JsonElement list)
                ? [.. list.EnumerateArray().Select(ReadConstraint)]
                : [],
            Correlation = model.TryGetProperty("correlation", out JsonElement working)
                ? (Enum.Parse<WorkingCorrelation>(working.Text("kind")!), working.Number("estimate"))
                : null,
            Size = ReadConstant("size", model.Optional("size")),
            Power = model.TryGetProperty("power", out JsonElement power) ? ReadConstant("power", power) : null,
        };
        return new(estimates, facts, training: null);
    }

    private static Weighting ReadWeighting(JsonElement saved) =>
        new(saved.Text("weights"), saved.Text("frequency"), saved.GetProperty("hasTrials").GetBoolean());

    private static Constraint ReadConstraint(JsonElement saved) => new(saved.Text("description")!, saved.Texts("ties"));

    // A size or power has an interval, but no test statistic or p-value.
    private static Coefficient? ReadConstant(string name, JsonElement? saved)
    {
        if (saved?.AsNumbers() is not [var estimate, var stdError, var lower, var upper])
            return null;
        return new(name, estimate, stdError, double.NaN, double.NaN, lower, upper);
    }

    private static CategoricalFit ReadCategorical(JsonElement model, Estimates estimates)
    {
        CategoricalModel kind = Enum.Parse<CategoricalModel>(model.Text("kind")!);
        Link link = Enum.Parse<Link>(model.Text("link")!);
        return new(estimates, kind, link, model.Texts("classes"), procedure: null);
    }

    /// <summary>
    /// Whether the coefficients and the null vectors are those of the columns that the formula makes.
    /// </summary>
    private static bool IsConsistent(ModelFit fit)
    {
        Estimates estimates = fit.Estimates;
        string[] columns = estimates.Recipe is { } recipe
            ? [.. recipe.Parts.SelectMany(part => part.Names)]
            : estimates.Names;
        (int slopeSets, int cutPoints) = LayoutOf(fit);

        // Cut-points come last, and take the place of the intercept.
        IEnumerable<string> oneSet = columns.Skip(cutPoints > 0 ? 1 : 0);
        IEnumerable<string> expectedNames = Enumerable.Repeat(oneSet, slopeSets).SelectMany(names => names);
        return estimates.Names.SkipLast(cutPoints).SequenceEqual(expectedNames)
            && estimates.Predictor.NullVectors.All(vector => vector.Length == columns.Length);
    }

    /// <summary>How many times a model has a coefficient for each column, and how many cut-points it has.</summary>
    private static (int SlopeSets, int CutPoints) LayoutOf(ModelFit fit)
    {
        if (fit is not CategoricalFit categorical)
            return (1, 0);
        int classes = categorical.Classes.Count;
        return categorical.Model switch
        {
            CategoricalModel.Multinomial => (classes - 1, 0),
            CategoricalModel.Ordinal => (1, classes - 1),
            CategoricalModel.SeparateSlopes => (classes - 1, classes - 1),
            _ => (classes, 0),
        };
    }
}
