using Linkfit.Cli.Options;
using Linkfit.Cli.Output;
using Linkfit.Cli.Parsing;

namespace Linkfit.Cli.Commands;

/// <summary>Builds a contingency table, and tests and models it.</summary>
internal sealed class TableVerb : Verb
{
    private readonly DataOptions data;
    private readonly RequiredOption rows;
    private readonly RequiredOption columns;
    private readonly RepeatedOption strata;
    private readonly TextOption count;
    private readonly FlagOption exact;
    private readonly FlagOption paired;
    private readonly TextOption model;
    private readonly TextOption plot;
    private readonly PopulationOptions population;
    private readonly LevelOption level;
    private readonly IntegerOption seed;

    public TableVerb()
        : base(
            "table",
            "Cross-tabulate two or more columns, and test their association.",
            "table aspirin.csv --rows drug --columns outcome --count n --exact",
            "table moves.csv --rows from --columns to --count n --model quasi-symmetry",
            "table trial.csv --rows drug --columns outcome --strata centre --model \"(drug + outcome + centre)^2\""
        )
    {
        data = new(this);
        rows = new(this, "--rows", ColumnPlaceholder, "The rows' column.");
        columns = new(this, "--columns", ColumnPlaceholder, "The columns' column. Its first level is the event.");
        strata = new(
            this,
            "--strata",
            ColumnPlaceholder,
            "A further dimension. A 2 x 2 table is then pooled by Mantel-Haenszel."
        );
        count = new(this, "--count", ColumnPlaceholder, "The column of counts. By default each row counts once.");
        exact = new(this, "--exact", "Add Fisher's exact test.");
        paired = new(this, "--paired", "Add McNemar's test and the test of marginal homogeneity.");
        model = new(
            this,
            "--model",
            "NAME",
            "A log-linear model: independence, quasi-independence, symmetry, quasi-symmetry, or a formula's terms."
        );
        plot = new(
            this,
            "--plot",
            "FILE.svg",
            "Write a mosaic plot, shaded by the residuals of independence or of --model."
        );
        population = new(this);
        level = new(this);
        seed = new(this, "--seed", "S", "Seeds Fisher's test when the table is too large to enumerate.");
    }

    protected override int Run(Results results)
    {
        data.RefuseOverwriting(plot);
        Table source = data.ReadFor(formulas: []);
        var table = ContingencyTable.From(source, [rows.Value, columns.Value, .. strata.Values], count.Value);

        results.AddCounts(table);
        AddIndependence(results, table);
        results.AddReaderNotes(table);
        AddEffects(results, table);
        if (exact.IsGiven)
            results.AddFisherTest(table.FisherExact(seed.Value ?? 0, cancellationToken: Terminal.Cancellation));
        if (paired.IsGiven)
            AddPairedTests(results, table);
        population.AddEstimates(results, table);

        LogLinearFit? logLinear = null;
        if (model.Value is { } modelName)
        {
            logLinear = FitLogLinear(table, modelName);
            results.AddLogLinear(modelName, logLinear);
        }
        if (plot.Value is { } file)
            File.WriteAllText(file, table.MosaicPlot(logLinear).Svg);
        return ExitCode.ForEstimate(logLinear?.Fit.Converged ?? true);
    }

    private static LogLinearFit FitLogLinear(ContingencyTable table, string nameOrTerms)
    {
        foreach (LogLinearModel named in Enum.GetValues<LogLinearModel>())
        {
            if (Spelling.Hyphenated(named) == nameOrTerms)
                return table.LogLinear(named);
        }
        return table.LogLinear(nameOrTerms);
    }

    private static void AddPairedTests(Results results, ContingencyTable table)
    {
        TestResult? mcNemar = results.TryPart("McNemar's test", table.McNemar, onlyFor: ErrorKind.Data);
        results.AddPairedTests(mcNemar, results.TryPart("The test of marginal homogeneity", table.MarginalHomogeneity));
    }

    // A table with a constant margin has no test of independence, but may still have what else was asked for.
    private void AddIndependence(Results results, ContingencyTable table)
    {
        bool asksForMore = paired.IsGiven || exact.IsGiven || model.IsGiven;
        if (asksForMore)
            results.TryAdd("The test of independence", () => results.AddIndependenceTest(table.Independence()));
        else
            results.AddIndependenceTest(table.Independence());
    }

    /// <summary>Adds the effects of a 2 × 2 table, pooled over its strata if it has any.</summary>
    private void AddEffects(Results results, ContingencyTable table)
    {
        IReadOnlyList<Dimension> dimensions = table.Counts.Dimensions;
        bool isTwoByTwo = dimensions is [{ Levels.Count: 2 }, { Levels.Count: 2 }, ..];
        if (!isTwoByTwo)
            return;

        bool hasStrata = dimensions.Count > 2;
        double confidence = level.Value;
        if (hasStrata)
            results.TryAdd("The pooled odds ratio", () => results.AddMantelHaenszel(table.MantelHaenszel(confidence)));
        else
            results.TryAdd("The comparison of the rows", () => results.AddTwoByTwoEffects(table, confidence));
    }
}
