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
    private readonly ChoiceOption<Engine> engine;
    private readonly StreamingOptions streaming;
    private readonly BatchWarnings warnings = new();

    public PredictVerb()
        : base(
            "predict",
            "Write the data as CSV, with a saved model's predictions added.",
            "predict model.json new.csv > predicted.csv",
            "predict model.json new.csv --scale link --level 0.9",
            "predict model.json 'claims/*.parquet' --engine stream > predicted.csv"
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
        engine = new(
            this,
            "--engine",
            "Predict a batch at a time, for rows that memory cannot hold. DATA may then be a glob.",
            Spelling.Lowercase
        );
        streaming = new(this);
    }

    /// <summary>The values of --scale: the mean, or the linear predictor.</summary>
    private enum Scale
    {
        Response,
        Link,
    }

    private enum Engine
    {
        Stream,
    }

    protected override int Run(Results results)
    {
        ModelFit fit = SavedModels.Load(modelFile.Value);
        if (fit is CategoricalFit)
            Refuse("does not apply to a categorical model", level, scale, quantiles);

        bool isStreaming = engine.Value is Engine.Stream;
        streaming.Check(isStreaming);
        if (isStreaming && WantsJson)
        {
            throw new UsageException(
                "--json holds every prediction in memory, so it does not go with --engine stream."
            );
        }

        using StreamSource? stream = isStreaming ? data.OpenStream(streaming.ToStreamOptions(), keepsText: true) : null;
        int rows = 0;
        foreach (Table table in stream?.Batches(Terminal.Cancellation) ?? [data.ReadWhole(keepsText: !WantsJson)])
        {
            Predict(results, fit, table);
            if (isStreaming && !Terminal.OutputIsTerminal)
                Terminal.Progress?.Report(new("predicted row", rows += table.RowCount, Total: null));
        }

        // The warnings go to standard error, so that the output is nothing but CSV.
        Terminal.EndProgress();
        foreach (string message in warnings.Messages)
            Terminal.Warn(message);
        return ExitCode.Success;
    }

    private void Predict(Results results, ModelFit fit, Table table)
    {
        if (fit is GlmFit glm)
            PredictMeans(results, glm, table);
        else if (fit is DistributionalFit distributional)
            PredictDistributions(results, distributional, table);
        else
            PredictClasses(results, (CategoricalFit)fit, table);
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

    private void WriteCsv(Table table, Column[] predicted, IReadOnlyList<FitWarning> ofBatch)
    {
        Table whole = PredictionColumns.Append(table, predicted);
        if (!HasPrinted)
            CsvOutput.WriteHeader(Terminal.Output, whole);
        HasPrinted = true;
        CsvOutput.WriteRows(Terminal.Output, whole, Terminal.Cancellation);
        warnings.Add(ofBatch);
    }
}
