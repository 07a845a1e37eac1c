using Linkfit.Cli.Options;
using Linkfit.Cli.Output;
using Linkfit.Cli.Parsing;
using static Linkfit.Cli.Parsing.VerbOption;

namespace Linkfit.Cli.Commands;

/// <summary>Applies a saved model to new rows.</summary>
internal sealed class PredictVerb : Verb
{
    private readonly Positional modelFile;
    private readonly DataOptions data;
    private readonly LevelOption level;
    private readonly ChoiceOption<Scale> scale;
    private readonly NumberListOption quantiles;

    public PredictVerb()
        : base(
            "predict",
            "Write the data as CSV, with a saved model's predictions added.",
            "predict model.json new.csv > predicted.csv",
            "predict model.json new.csv --scale link --level 0.9"
        )
    {
        modelFile = new(this, "MODEL", "A file from 'linkfit fit --save'.");
        data = new(this);
        level = new(this);
        scale = new(this, "--scale", "Predict the mean, or the linear predictor. JSON always has both.");
        quantiles = new(
            this,
            "--quantiles",
            "P1,P2,..",
            "Add these quantiles of each row's response, such as 0.05,0.5,0.95."
        );
    }

    /// <summary>The values of --scale: the mean, or the linear predictor.</summary>
    private enum Scale
    {
        Response,
        Link,
    }

    protected override int Run(Results results)
    {
        ModelFit fit = SavedModels.Load(modelFile.Value);
        if (fit is CategoricalFit)
            Refuse("does not apply to a categorical model", level, scale, quantiles);

        Table table = data.ReadWhole(keepsText: !WantsJson);
        if (fit is GlmFit glm)
            PredictMeans(results, glm, table);
        else if (fit is DistributionalFit distributional)
            PredictDistributions(results, distributional, table);
        else
            PredictClasses(results, (CategoricalFit)fit, table);
        return ExitCode.Success;
    }

    private void PredictMeans(Results results, GlmFit fit, Table table)
    {
        Prediction prediction = fit.Predict(table, level.Value);
        PredictedQuantile[] requested = QuantilesBy(prediction.Quantile);
        if (WantsJson)
        {
            results.AddJson(prediction);
            AddQuantiles(results, requested);
            results.Warn(prediction.Warnings);
            return;
        }

        Column[] columns =
            scale.Value == Scale.Link
                ? PredictionColumns.OfLinearPredictor(prediction)
                : PredictionColumns.OfMean(prediction);
        WriteCsv(table, [.. columns, .. requested.Select(quantile => quantile.ToColumn())], prediction.Warnings);
    }

    private void PredictDistributions(Results results, DistributionalFit fit, Table table)
    {
        DistributionalPrediction prediction = fit.Predict(table, level.Value);
        PredictedQuantile[] requested = QuantilesBy(prediction.Quantile);
        string[] names = [.. fit.Density.Parameters.Select(parameter => parameter.Name)];
        if (WantsJson)
        {
            results.AddJson(prediction);
            results.AddJson(
                new
                {
                    parameters = names.Select(name => new
                    {
                        name,
                        values = prediction.Parameter(name),
                        eta = prediction.Eta(name),
                    }),
                }
            );
            AddQuantiles(results, requested);
            results.Warn(prediction.Warnings);
            return;
        }

        Column[] columns =
            scale.Value == Scale.Link
                ? PredictionColumns.OfLinearPredictors(prediction, names)
                : PredictionColumns.OfDistribution(prediction, names);
        WriteCsv(table, [.. columns, .. requested.Select(quantile => quantile.ToColumn())], prediction.Warnings);
    }

    private PredictedQuantile[] QuantilesBy(Func<double, IReadOnlyList<double>> quantile) =>
        [
            .. (quantiles.Values ?? [])
                .Distinct()
                .Select(probability => new PredictedQuantile(probability, quantile(probability))),
        ];

    private static void AddQuantiles(Results results, PredictedQuantile[] quantiles)
    {
        if (quantiles.Length > 0)
            results.AddJson(new { quantiles });
    }

    private void PredictClasses(Results results, CategoricalFit fit, Table table)
    {
        ClassPrediction prediction = fit.Predict(table);
        if (WantsJson)
        {
            results.AddJson(prediction);
            results.Warn(prediction.Warnings);
        }
        else
        {
            WriteCsv(table, PredictionColumns.OfClasses(prediction), prediction.Warnings);
        }
    }

    /// <summary>The warnings go to standard error, so that the output is nothing but CSV.</summary>
    private void WriteCsv(Table table, Column[] predicted, IReadOnlyList<FitWarning> warnings)
    {
        CsvOutput.Write(Terminal.Output, PredictionColumns.Append(table, predicted), Terminal.Cancellation);
        HasPrinted = true;
        foreach (FitWarning warning in warnings)
            Terminal.Warn(warning.Message);
    }
}
