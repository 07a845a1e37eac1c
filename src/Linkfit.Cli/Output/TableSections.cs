using static System.FormattableString;

namespace Linkfit.Cli.Output;

/// <summary>The parts of the output of table.</summary>
internal static class TableSections
{
    public static void AddCounts(this Results results, ContingencyTable table)
    {
        var json = new
        {
            table.Counts.Dimensions,
            table.Counts,
            table.Total,
            table.DroppedRows,
        };
        results.Add(json, Text);

        string Text()
        {
            string text = $"Counts:\n{table}";
            if (table.DroppedRows != 0)
                text += $"\n({table.DroppedRows} rows dropped for missing values)";
            return text;
        }
    }

    public static void AddIndependenceTest(this Results results, IndependenceTest test) =>
        results.Add(test, test.ToString, test.Warnings);

    /// <summary>Adds the reader's notes on the file as warnings.</summary>
    public static void AddReaderNotes(this Results results, ContingencyTable table) =>
        results.Warn(table.Notes.Select(note => new FitWarning(WarningCode.Input, note, Terms: [])));

    /// <summary>Compares the two rows by how often the first column's event happens in each.</summary>
    public static void AddTwoByTwoEffects(this Results results, ContingencyTable table, double level)
    {
        Effect oddsRatio = table.OddsRatio(level);
        Effect relativeRisk = table.RelativeRisk(level);
        Effect riskDifference = table.RiskDifference(level);
        ZTest twoProportions = table.TwoProportions();
        var json = new
        {
            oddsRatio,
            relativeRisk,
            riskDifference,
            twoProportions,
        };
        results.Add(json, Text);
        results.Warn([.. oddsRatio.Warnings, .. relativeRisk.Warnings, .. riskDifference.Warnings]);

        string Text() =>
            $"{EffectsHeading(table, level)}\n"
            + $"Odds ratio:      {oddsRatio}\n"
            + $"Relative risk:   {relativeRisk}\n"
            + $"Risk difference: {riskDifference}\n"
            + $"Two proportions: {twoProportions}";
    }

    public static void AddMantelHaenszel(this Results results, MantelHaenszel pooled)
    {
        results.Add(new { mantelHaenszel = pooled }, Text);
        results.Warn(pooled.OddsRatio.Warnings);

        string Text() => $"Mantel-Haenszel:   {pooled.Test}\nCommon odds ratio: {pooled.OddsRatio}";
    }

    public static void AddFisherTest(this Results results, FisherTest test) =>
        results.Add(new { fisher = test }, () => $"Fisher's exact test: {test}");

    public static void AddPairedTests(this Results results, TestResult? mcNemar, TestResult? marginalHomogeneity)
    {
        results.Add(new { mcNemar, marginalHomogeneity }, Text);

        string Text() =>
            $"McNemar:              {mcNemar?.ToString() ?? "NA"}\nMarginal homogeneity: {marginalHomogeneity?.ToString() ?? "NA"}";
    }

    public static void AddPopulationFromSize(
        this Results results,
        PopulationEstimate byProportions,
        PopulationEstimate underIndependence
    )
    {
        var population = new
        {
            byProportions = byProportions.Counts,
            byProportionsVariances = byProportions.Variances,
            underIndependence = underIndependence.Counts,
            underIndependenceVariances = underIndependence.Variances,
        };
        results.AddJson(new { population });
        results.AddText(() => $"Population, by proportions:\n{byProportions}");
        results.AddText(() => $"Population, under independence:\n{underIndependence}");
    }

    public static void AddPopulationFromMargins(
        this Results results,
        PopulationEstimate raked,
        PopulationEstimate maximumLikelihood
    )
    {
        var margins = new
        {
            raked = raked.Counts,
            rakedVariances = raked.Variances,
            maximumLikelihood = maximumLikelihood.Counts,
            maximumLikelihoodVariances = maximumLikelihood.Variances,
        };
        results.AddJson(new { margins });
        results.AddText(() => $"Population, by raking:\n{raked}");
        results.AddText(() => $"Population, by maximum likelihood:\n{maximumLikelihood}");
    }

    public static void AddLogLinear(this Results results, string name, LogLinearFit logLinear)
    {
        var model = new
        {
            name,
            logLinear.Fit.Converged,
            logLinear.LikelihoodRatio,
            logLinear.Pearson,
            logLinear.Fitted,
            logLinear.Fit.Coefficients,
        };
        results.Add(new { model }, () => $"Model: {name}\n{logLinear}", logLinear.Warnings);
    }

    private static string EffectsHeading(ContingencyTable table, double level)
    {
        IReadOnlyList<string> groups = table.Counts.Dimensions[0].Levels;
        string outcome = table.Counts.Dimensions[1].Levels[0];
        return Invariant($"'{outcome}' in '{groups[0]}' against '{groups[1]}', with {100 * level:G6}% intervals:");
    }
}
