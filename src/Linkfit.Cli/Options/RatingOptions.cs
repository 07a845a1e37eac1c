using Linkfit.Cli.Commands;
using Linkfit.Cli.Output;
using Linkfit.Cli.Parsing;
using static Linkfit.Cli.Parsing.VerbOption;

namespace Linkfit.Cli.Options;

/// <summary>The DATA argument and the options of export --to rating.</summary>
internal sealed class RatingOptions(Verb verb)
{
    private readonly DataOptions data = new(verb, isOptional: true);
    private readonly TextOption exposure = new(
        verb,
        "--exposure",
        Verb.ColumnPlaceholder,
        "The column of DATA to add up for each level. By default the weight times exp(offset)."
    );
    private readonly LevelOption level = new(verb);
    private readonly TextOption csv = new(
        verb,
        "--csv",
        "FILE",
        "Also write the rating table as CSV, for a spreadsheet."
    );

    public void RefuseAll(string reason)
    {
        if (data.IsGiven)
            throw new UsageException($"DATA {reason}.");
        Refuse(reason, [exposure, level, csv, data.Sheet, .. data.FileOptions]);
    }

    public void Export(string modelFile, Results results)
    {
        if (data.IsGiven)
            data.RefuseOverwriting(csv);
        else
            Refuse("needs DATA, after the model's file", [exposure, data.Sheet, .. data.FileOptions]);
        if (DataOptions.AreOneFile(csv.Value, modelFile))
            throw new UsageException($"{csv.Name} would overwrite the model's file. Choose another name.");

        if (SavedModels.Load(modelFile) is not GlmFit fit)
        {
            throw new UsageException(
                "A rating table needs a GLM with the log link, and this model has several classes or parameters."
            );
        }

        RatingTable table = fit.RatingTable(
            data.IsGiven ? data.ReadWhole(keepsText: false) : null,
            exposure.Value,
            level.Value
        );
        results.Add(table, table.ToString, table.Warnings);
        if (csv.Value is { } file)
            RatingCsv.Write(file, table, verb.Terminal.Cancellation);
    }
}
