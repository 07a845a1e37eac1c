using System.Text.Json.Nodes;
using Linkfit.Fitting;
using Linkfit.Formulas;

namespace Linkfit.Storage;

/// <summary>A fit as JSON. docs/saved-models.md describes the keys, which must stay readable for ever.</summary>
internal static class ModelWriter
{
    public const string DistributionalKind = "Distributional";

    public static JsonObject Write(ModelFit fit)
    {
        Estimates estimates = fit.Estimates;
        JsonObject model = WritePredictor(fit);
        foreach ((int j, JsonNode? coefficient) in model["coefficients"]!.AsArray().Index())
            coefficient!["variance"] = (estimates.Covariance?.Variances[j] ?? double.NaN).ToJson();
        if (fit is GlmFit glm)
            AddMeasures(model, glm);
        model["converged"] = fit.Converged;
        model["iterations"] = fit.Iterations;
        model["observations"] = fit.Observations;
        model["droppedRows"] = fit.DroppedRows;
        model["logLikelihood"] = fit.LogLikelihood.ToJson();
        model["parameters"] = estimates.Parameters.ToJson();
        model["testDf"] = estimates.TestDf.ToJson();
        model["penalty"] = estimates.Penalty;
        model["covarianceKind"] = estimates.CovarianceName;
        model["warnings"] = fit.Warnings.Where(IsSaved).Select(WriteWarning).ToJsonArray();
        model["covarianceRoot"] = estimates.Covariance?.Vectors.Select(WithoutTrailingZeros).ToJson();
        if (estimates.Covariance?.Parts.Diagonal is { } diagonal)
            model["covarianceDiagonal"] = diagonal.ToJson();
        if (fit is GlmFit { Power: { } power })
            model["power"] = WriteConstant(power);
        if (fit is GlmFit { Constraints: [_, ..] constraints })
            model["constraints"] = constraints.Select(WriteConstraint).ToJsonArray();
        if (fit is GlmFit { Facts.Correlation: (var kind, var estimate) })
            model["correlation"] = new JsonObject { ["kind"] = kind.ToString(), ["estimate"] = estimate.ToJson() };
        return model;
    }

    /// <summary>Only what scoring needs, none of which takes a pass over the rows or an inverse.</summary>
    public static JsonObject WritePredictor(ModelFit fit)
    {
        Estimates estimates = fit.Estimates;
        JsonObject model = fit switch
        {
            GlmFit glm => WriteGlm(glm),
            CategoricalFit categorical => WriteCategorical(categorical),
            DistributionalFit distributional => new()
            {
                ["kind"] = DistributionalKind,
                ["density"] = SavedDensity.Write(distributional.Density),
            },
            _ => throw Error.Request($"A conditional logit predicts nothing, so it is not saved."),
        };
        model["formula"] = estimates.Recipe is { } recipe ? WriteRecipe(recipe) : null;
        model["coefficients"] = estimates.Names.Select((_, j) => WriteCoefficient(estimates, j)).ToJsonArray();
        model["infiniteDirections"] = estimates.Predictor.Directions.ToJson();
        model["nullVectors"] = estimates.Predictor.NullVectors.ToJson();
        return model;
    }

    private static JsonObject WriteGlm(GlmFit fit) =>
        new()
        {
            ["kind"] = "Glm",
            ["family"] = SavedFamily.Write(fit.Family),
            ["dispersion"] = fit.Dispersion.ToJson(),
            ["hasOffset"] = fit.Facts.HasOffset,
        };

    private static void AddMeasures(JsonObject model, GlmFit fit)
    {
        model["deviance"] = fit.Deviance.ToJson();
        model["nullDeviance"] = fit.NullDeviance.ToJson();
        model["dfResidual"] = fit.DfResidual.ToJson();
        model["dfNull"] = fit.DfNull.ToJson();
        model["size"] = fit.Size is { } size ? WriteConstant(size) : null;
        if (fit.Facts.Weighting is { } weighting)
            model["weighting"] = WriteWeighting(weighting);
    }

    private static JsonObject WriteWeighting(Weighting weighting) =>
        new()
        {
            ["weights"] = weighting.Weights,
            ["frequency"] = weighting.Frequency,
            ["hasTrials"] = weighting.HasTrials,
        };

    private static JsonArray WriteConstant(Coefficient constant)
    {
        double[] parts = [constant.Estimate, constant.StdError, constant.Lower, constant.Upper];
        return parts.ToJson();
    }

    private static JsonObject WriteConstraint(Constraint constraint) =>
        new() { ["description"] = constraint.Description, ["ties"] = constraint.Ties.ToJson() };

    private static JsonObject WriteCategorical(CategoricalFit fit) =>
        new()
        {
            ["kind"] = fit.Model.ToString(),
            ["link"] = fit.Link.ToString(),
            ["classes"] = fit.Classes.ToJson(),
        };

    private static JsonObject WriteRecipe(Recipe recipe)
    {
        var levels = new JsonObject();
        foreach ((string label, string[] values) in recipe.Learnt.Levels)
            levels.Add(label, values.ToJson());

        var constants = new JsonObject();
        foreach ((string label, double[] values) in recipe.Learnt.Constants)
            constants.Add(label, values.ToJson());

        var kinds = new JsonObject();
        foreach ((string column, ColumnKind kind) in recipe.Learnt.Kinds)
            kinds.Add(column, kind.ToString());

        var saved = new JsonObject
        {
            ["text"] = recipe.Text,
            ["dot"] = (recipe.Formula.DotColumns ?? []).ToJson(),
            ["levels"] = levels,
            ["constants"] = constants,
            ["dates"] = recipe.Learnt.Dates.ToJson(),
        };
        if (kinds.Count > 0)
            saved[SavedFormula.KindsKey] = kinds;
        if (recipe.Subset is { } subset)
            saved["subset"] = subset;
        if (recipe.LaterParts.Count > 0)
        {
            saved["laterDots"] = recipe
                .LaterParts.Select(part => (part.Formula.DotColumns ?? []).ToJson())
                .ToJsonArray();
        }
        if (!recipe.Learnt.Reading.IsPlain)
            saved[SavedFormula.ReadingKey] = SavedReading.Write(recipe.Learnt.Reading);
        return saved;
    }

    private static JsonObject WriteCoefficient(Estimates estimates, int j) =>
        new()
        {
            ["name"] = estimates.Names[j],
            ["class"] = estimates.Classes?[j],
            ["estimate"] = estimates.Values[j].ToJson(),
            ["finitePart"] = estimates.Predictor.Beta[j].ToJson(),
        };

    // Warnings about the input quote its rows or its path, so they stay behind.
    private static bool IsSaved(FitWarning warning) =>
        warning.Code is not (WarningCode.Input or WarningCode.FractionalCounts);

    private static JsonObject WriteWarning(FitWarning warning) =>
        new()
        {
            ["code"] = warning.Code.ToString(),
            ["message"] = warning.Message,
            ["terms"] = warning.Terms.ToJson(),
        };

    // A root is usually triangular, so this about halves it.
    private static double[] WithoutTrailingZeros(double[] vector)
    {
        int lastNonZero = Array.FindLastIndex(vector, entry => entry != 0);
        return vector[..(lastNonZero + 1)];
    }
}
