using static System.FormattableString;

namespace Linkfit.Cli.Output;

/// <summary>The parts of the output that follow the summary of fit: intervals, tests and diagnostics.</summary>
internal static class InferenceSections
{
    /// <summary>The level has a key of its own. In the text it is part of the intervals' heading.</summary>
    public static void AddLevel(this Results results, double level) => results.AddJson(new { level });

    /// <summary>The table is text alone. In the JSON the intervals are part of the fit's coefficients.</summary>
    public static void AddIntervalTable(
        this Results results,
        CoefficientList coefficients,
        double level,
        IntervalMethod method
    ) => results.AddText(() => $"{DescribeIntervals(level, method)}:\n{coefficients.Summary()}");

    public static void AddRatios(this Results results, CoefficientList ratios, double level, IntervalMethod method) =>
        results.Add(new { ratios }, () => $"Ratios, with {DescribeIntervals(level, method)}:\n{ratios.Summary()}");

    public static void AddWaldTest(this Results results, string[] hypotheses, TestResult test) =>
        results.Add(new { wald = test }, () => $"Wald test of {string.Join(" and ", hypotheses)}: {test}");

    public static void AddProportionalOddsTest(this Results results, TestResult? test) =>
        results.Add(new { proportionalOdds = test }, () => $"Test of proportional odds: {test?.ToString() ?? "NA"}");

    public static void AddAnova(this Results results, IReadOnlyList<AnovaRow> rows, AnovaKind kind)
    {
        string method = kind == AnovaKind.Drop ? "dropping each term" : "adding terms in order";
        var json = new { anova = rows.Select(AnovaRowKeys) };
        results.Add(json, () => $"Analysis of deviance, {method}:\n{rows.Summary()}");
    }

    public static void AddGoodnessOfFit(this Results results, ModelFit fit)
    {
        (PseudoRSquared pseudoRSquared, GoodnessOfFit goodnessOfFit) = fit switch
        {
            CategoricalFit classes => (classes.PseudoRSquared(), classes.GoodnessOfFit()),
            _ => (((GlmFit)fit).PseudoRSquared(), ((GlmFit)fit).GoodnessOfFit()),
        };
        Overdispersion? overdispersion = goodnessOfFit.Pearson is null ? null : (fit as GlmFit)?.Overdispersion();

        var json = new
        {
            pseudoRSquared,
            goodnessOfFit,
            overdispersion,
        };
        results.Add(json, Text);

        string Text()
        {
            string overdispersionLine = overdispersion is null ? "" : $"{overdispersion}\n";
            return $"Goodness of fit:\n{goodnessOfFit}\n{overdispersionLine}{pseudoRSquared}";
        }
    }

    public static void AddOverdispersionTests(this Results results, OverdispersionTests tests) =>
        results.Add(new { overdispersionTests = tests }, () => $"Tests of overdispersion:\n{tests}");

    public static void AddQuantileResiduals(this Results results, IReadOnlyList<double> residuals)
    {
        results.Add(new { quantileResiduals = residuals }, () => $"Quantile residuals:\n{string.Join('\n', Lines())}");

        IEnumerable<string> Lines() =>
            residuals
                .Index()
                .Where(row => !double.IsNaN(row.Item))
                .Select(row => Invariant($"{row.Index + 1, 8} {row.Item, 8:F4}"));
    }

    public static void AddPopulationIntercept(this Results results, Coefficient intercept)
    {
        results.Add(new { populationIntercept = intercept }, Text);

        string Text() =>
            Invariant($"Intercept in the population: {intercept.Estimate:G6} ")
            + Invariant($"({intercept.Lower:G6} to {intercept.Upper:G6})");
    }

    public static void AddEmpiricalLogits(this Results results, IReadOnlyList<EmpiricalLogit> logits) =>
        results.Add(new { empiricalLogits = logits }, () => $"Empirical logits:\n{logits.Summary()}");

    public static void AddDiagnostics(this Results results, GlmFit fit)
    {
        Diagnostics diagnostics = fit.Diagnostics();
        IEnumerable<string> names = fit.Coefficients.Select(coefficient => coefficient.Name);
        var keys = new
        {
            diagnostics.Fitted,
            diagnostics.Eta,
            diagnostics.Response,
            diagnostics.Working,
            diagnostics.Pearson,
            diagnostics.Deviance,
            diagnostics.Standardized,
            diagnostics.Studentized,
            diagnostics.Leverage,
            highLeverageRows = diagnostics.HighLeverage.Select(index => index + 1),
            diagnostics.CooksDistance,
            dfbetas = names.Select(name => new { name, values = diagnostics.Dfbetas(name) }),
        };
        results.Add(new { diagnostics = keys }, () => $"Diagnostics:\n{diagnostics}");
    }

    /// <summary>Such as "95% Wald intervals".</summary>
    private static string DescribeIntervals(double level, IntervalMethod method)
    {
        string methodName = method == IntervalMethod.Wald ? "Wald" : "profile-likelihood";
        return Invariant($"{100 * level:G6}% {methodName} intervals");
    }

    private static object AnovaRowKeys(AnovaRow row) =>
        new
        {
            row.Term,
            row.Test.Df,
            row.Deviance,
            row.ResidualDeviance,
            row.Test.Statistic,
            row.Test.PValue,
            row.IsWald,
            row.HoldsSizeFixed,
        };
}
