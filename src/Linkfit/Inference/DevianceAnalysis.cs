using Linkfit.Inference;

namespace Linkfit;

/// <summary>Analysis of deviance.</summary>
public static class DevianceAnalysis
{
    /// <summary>
    /// Tests each term by refitting without it. An estimated size or power is held fixed. Under a sandwich covariance,
    /// the tests are Wald's with that covariance. Those of a Firth fit are of its penalised likelihood.
    /// </summary>
    public static IReadOnlyList<AnovaRow> Anova(
        this GlmFit fit,
        AnovaKind kind = AnovaKind.Sequential,
        CancellationToken cancellationToken = default
    )
    {
        var tests = new TermTests(fit, kind);
        if (fit.Facts.WorkingInformation is { } working)
            return tests.ByWald(working);

        return fit.Training?.Sample.Exclusively(ByRefits) ?? ByRefits();

        AnovaRow[] ByRefits()
        {
            IRefits refits = Refits.Of(fit, TermTests.Purpose, cancellationToken);
            return tests.ByRefits(refits, refits.WholeSolution.Factor);
        }
    }

    /// <summary>An analysis of deviance as an aligned table.</summary>
    public static string Summary(this IReadOnlyList<AnovaRow> rows)
    {
        bool hasFTests = rows.Any(row => row.Test.DfResidual is not null);
        bool areWald = rows.Any(row => row.IsWald);
        var table = new TextTable(rows.Select(row => row.Term));
        table.Add("Df", rows.Select(row => row.Test.Df), TextTable.Count);
        if (!areWald || !rows.All(row => double.IsNaN(row.Deviance)))
        {
            table
                .Add("Deviance", rows.Select(row => row.Deviance))
                .Add("Resid. Dev", rows.Select(row => row.ResidualDeviance));
        }
        if (hasFTests)
            table.Add("F", rows.Select(row => row.Test.Statistic));
        if (areWald)
            table.Add("Wald", rows.Select(row => row.Test.Statistic));
        table.Add(hasFTests ? "Pr(>F)" : "Pr(>Chi)", rows.Select(row => row.Test.PValue), TextTable.PValue);
        table.Add("", rows.Select(row => TextTable.Stars(row.Test.PValue)), left: true);
        return TextTable.Lines(
            table.ToString(),
            areWald ? "The tests are Wald's chi-square, with the fit's sandwich covariance." : null,
            rows.Any(row => row.IsPenalised) ? "The deviances include the whole model's Firth penalty." : null,
            rows.Any(row => row.HoldsSizeFixed) ? "The size is held at its estimate in the whole model." : null,
            rows.Any(row => row.HoldsPowerFixed) ? "The power is held at its estimate in the whole model." : null
        );
    }
}
