using Linkfit.Fitting;
using Linkfit.Formulas;
using Linkfit.Inference;

namespace Linkfit;

/// <summary>Analysis of deviance.</summary>
public static class DevianceAnalysis
{
    /// <summary>
    /// Tests each term by refitting without it. An estimated size or power is held fixed. Under a sandwich covariance,
    /// the tests are Wald's with that covariance.
    /// </summary>
    public static IReadOnlyList<AnovaRow> Anova(
        this GlmFit fit,
        AnovaKind kind = AnovaKind.Sequential,
        CancellationToken cancellationToken = default
    )
    {
        var refits = new Refits(fit, "An analysis of deviance", cancellationToken);
        TestedTerm[] terms = TermsOf(refits.Sample);
        List<AnovaRow> rows = kind == AnovaKind.Drop ? DropEach(fit, refits, terms) : AddInOrder(fit, refits, terms);
        if (fit.Estimates.CovarianceName is null || refits.WholeSolution.Factor is not { } information)
            return [.. rows];

        var wald = new TermWaldTests(fit.Estimates, information);
        return [.. rows.Select(WithWaldTest)];

        AnovaRow WithWaldTest(AnovaRow row)
        {
            int[] columns = terms.First(term => term.Label == row.Term).Columns;
            TestResult test = kind == AnovaKind.Drop ? wald.OfDropping(columns) : wald.OfAdding(columns);

            // Where other terms can stand in for this one, zeroing its coefficients is not dropping it.
            return row with
            {
                Test = test.Df == row.Test.Df ? test : TermWaldTests.Undefined(row.Test.Df),
                IsWald = true,
            };
        }
    }

    /// <summary>An analysis of deviance as an aligned table.</summary>
    public static string Summary(this IReadOnlyList<AnovaRow> rows)
    {
        bool hasFTests = rows.Any(row => row.Test.DfResidual is not null);
        bool areWald = rows.Any(row => row.IsWald);
        var table = new TextTable(rows.Select(row => row.Term));
        table.Add("Df", rows.Select(row => row.Test.Df), TextTable.Count);
        table.Add("Deviance", rows.Select(row => row.Deviance));
        table.Add("Resid. Dev", rows.Select(row => row.ResidualDeviance));
        if (hasFTests)
            table.Add("F", rows.Select(row => row.Test.Statistic));
        if (areWald)
            table.Add("Wald", rows.Select(row => row.Test.Statistic));
        table.Add(hasFTests ? "Pr(>F)" : "Pr(>Chi)", rows.Select(row => row.Test.PValue), TextTable.PValue);
        table.Add("", rows.Select(row => TextTable.Stars(row.Test.PValue)), left: true);
        return TextTable.Lines(
            table.ToString(),
            areWald ? "The tests are Wald's chi-square, with the fit's sandwich covariance." : null,
            rows.Any(row => row.HoldsSizeFixed) ? "The size is held at its estimate in the whole model." : null,
            rows.Any(row => row.HoldsPowerFixed) ? "The power is held at its estimate in the whole model." : null
        );
    }

    // Without a formula, each column but the intercept is a term.
    private static TestedTerm[] TermsOf(Sample sample)
    {
        if (sample.Recipe is null)
        {
            IEnumerable<int> columns = sample.AllColumns().Skip(sample.Design.HasIntercept ? 1 : 0);
            return [.. columns.Select(j => new TestedTerm(sample.Design.Names[j], Columns: [j], Variables: [j]))];
        }

        List<TestedTerm> terms = [];
        foreach (Term term in sample.Recipe.Terms)
            terms.Add(new(term.Label, [.. term.Columns], [.. term.Parts.Select(part => part.Variable)]));
        return [.. terms];
    }

    private static List<AnovaRow> AddInOrder(GlmFit fit, Refits refits, TestedTerm[] terms)
    {
        int[] all = refits.Sample.AllColumns();
        Submodel whole = refits.On(all);

        // The model before each term, and then the whole.
        Submodel[] growing = [.. terms.Select(term => refits.On(all[..term.Columns[0]])), whole];
        List<AnovaRow> rows = [];
        for (int k = 0; k < terms.Length; k++)
        {
            Submodel with = growing[k + 1];
            rows.Add(Row(fit, terms[k], without: growing[k], with, residual: with.Deviance, fit.Dispersion));
        }
        return rows;
    }

    private static List<AnovaRow> DropEach(GlmFit fit, Refits refits, TestedTerm[] terms)
    {
        int[] all = refits.Sample.AllColumns();
        Submodel whole = refits.On(all);

        // R's drop1 scales F by the mean deviance, where its anova takes Pearson's estimate.
        bool takesMeanDeviance = fit.Family.Dispersion == Dispersion.Estimated && double.IsFinite(fit.Deviance);
        double scale = takesMeanDeviance ? fit.Deviance / fit.DfResidual : fit.Dispersion;
        List<AnovaRow> rows = [];
        foreach (TestedTerm term in terms)
        {
            if (terms.Any(term.IsMarginalTo))
                continue;
            Submodel without = refits.On([.. all.Except(term.Columns)]);
            rows.Add(Row(fit, term, without, with: whole, residual: without.Deviance, scale));
        }
        return rows;
    }

    private static AnovaRow Row(
        GlmFit fit,
        TestedTerm term,
        Submodel without,
        Submodel with,
        double residual,
        double scale
    )
    {
        double gain = Math.Max(0, without.Deviance - with.Deviance);
        double dfResidual = fit.Family.Dispersion == Dispersion.Estimated ? fit.DfResidual : double.PositiveInfinity;
        TestResult test = TestResult.Of(gain / scale, with.Rank - without.Rank, dfResidual);

        // The refits give an infinite deviance less its infinite constant, which serves only for differences.
        return new(term.Label, gain, double.IsFinite(fit.Deviance) ? residual : fit.Deviance, test)
        {
            HoldsSizeFixed = fit.Size is not null,
            HoldsPowerFixed = fit.Power is not null,
        };
    }

    /// <summary>A term's columns, and the numbers of the variables that it combines.</summary>
    private sealed record TestedTerm(string Label, int[] Columns, int[] Variables)
    {
        /// <summary>Whether another term is an interaction that contains this one.</summary>
        public bool IsMarginalTo(TestedTerm other) =>
            other.Variables.Length > Variables.Length && Variables.All(other.Variables.Contains);
    }
}
