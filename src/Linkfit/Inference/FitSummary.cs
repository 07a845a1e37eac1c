using Linkfit.Fitting;
using Linkfit.Formulas;
using Linkfit.Matrices;

namespace Linkfit.Inference;

/// <summary>Lays out one fit as R's summary() does.</summary>
internal static class FitSummary
{
    /// <summary>A formula of very many terms is cut to a few lines.</summary>
    private const int MaxFormulaLength = 500;

    /// <summary>
    /// An estimate of fewer standard errors is zero but for rounding, and must not choose the table's format.
    /// </summary>
    private const double NegligibleStatistic = 1e-6;

    /// <summary>
    /// Two estimates of a dispersion that differ by less than this factor give much the same likelihood.
    /// </summary>
    private const double MaxDispersionRatio = 1.25;

    public static string Of(ModelFit fit) =>
        TextTable.Lines([
            .. Heading(fit),
            "",
            .. EstimateLines(fit),
            "",
            .. fit is GlmFit glm ? DevianceLines(glm) : [],
            LikelihoodLine(fit),
            TweedieCaveat(fit),
            $"{ObservationsClause(fit)}; {ConvergenceClause(fit)}{ScansClause(fit)}",
            TextTable.Warnings(fit.Warnings),
        ]);

    private static IEnumerable<string> Heading(ModelFit fit)
    {
        if (fit.Formula is { } formula)
            yield return $"Formula: {Spelling.Shorten(formula, MaxFormulaLength)}";
        if (fit.Estimates.Recipe?.Subset is { } subset)
            yield return $"Subset:  {Spelling.Shorten(subset, MaxFormulaLength)}";
        yield return $"Family:  {fit.Description}";
        if (fit.BinaryLabels is (string failure, string success))
            yield return $"Success: '{Spelling.Shorten(success)}', against '{Spelling.Shorten(failure)}'";
        if (fit.Estimates.Penalty is { } penalty)
            yield return $"Penalty: {penalty}";
    }

    /// <summary>The terms with too many coefficients to list, which get one line each.</summary>
    public static Term[] UnlistedTermsOf(ModelFit fit) =>
        fit is GlmFit ? [.. fit.Estimates.Recipe?.Terms.Where(IsTooLongToList) ?? []] : [];

    /// <summary>The estimates of all the other terms.</summary>
    public static Coefficient[] ListedEstimatesOf(ModelFit fit)
    {
        Term[] unlisted = UnlistedTermsOf(fit);
        return [.. fit.Estimates.Wald(Coefficient.DefaultLevel).Where((_, j) => !unlisted.Any(term => term.Has(j)))];
    }

    private static IEnumerable<string> EstimateLines(ModelFit fit)
    {
        Estimates estimates = fit.Estimates;
        Term[] longTerms = UnlistedTermsOf(fit);
        Coefficient[] all = ListedEstimatesOf(fit);
        int thresholdCount = estimates.Names.Length - fit.CoefficientCount;
        Coefficient[] coefficients = all[..^thresholdCount];
        Coefficient[] thresholds = all[^thresholdCount..];

        if (coefficients.Length > 0)
            yield return $"Coefficients:\n{Table(coefficients, estimates)}";
        else if (longTerms.Length == 0)
            yield return "No coefficients.";
        foreach (Term term in longTerms)
            yield return LevelsLine(term, estimates);
        if (thresholds.Length > 0)
            yield return $"\nThresholds:\n{Table(thresholds, estimates)}";
        if (all.Any(row => TextTable.Stars(row.PValue).Length > 0))
            yield return $"---\n{TextTable.StarsLegend}";
        if (estimates.CovarianceName is { } covariance)
            yield return $"Standard errors: {covariance}";
        if (fit is GlmFit { Constraints: [_, ..] constraints })
            yield return ConstraintLines(constraints);
    }

    private static string ConstraintLines(IReadOnlyList<Constraint> constraints) =>
        TextTable.Lines([
            "\nConstraints:",
            .. constraints.Select(constraint => $"  {constraint}"),
            constraints.Any(constraint => constraint.Binds)
                ? "Standard errors and tests do not hold where a constraint binds. Use the bootstrap."
                : null,
        ]);

    private static bool IsTooLongToList(Term term) => term.Width >= Absorption.ManyLevels;

    public static string LevelsLine(Term term, Estimates estimates)
    {
        double[] finite = [.. term.Columns.Select(j => estimates.Values[j]).Where(double.IsFinite).Order()];
        string line = Message.Text($"{term.Label}: {term.Width} coefficients, not listed here");
        if (finite.Length > 0)
        {
            double median = (finite[(finite.Length - 1) / 2] + finite[finite.Length / 2]) / 2;
            line += Message.Text($", from {finite[0]:G4} to {finite[^1]:G4} with a median of {median:G4}");
        }
        int infinite = term.Columns.Count(j => double.IsInfinity(estimates.Values[j]));
        int missing = term.Width - finite.Length - infinite;
        if (infinite > 0)
            line += Message.Text($"; {infinite} infinite");
        return missing == 0 ? line : Message.Text($"{line}; {missing} without an estimate");
    }

    private static TextTable Table(Coefficient[] rows, Estimates estimates)
    {
        Func<double, string> format = TextTable.SharedFormat(rows.SelectMany(ValuesThatChooseFormat));
        var table = new TextTable(rows.Select(row => row.FullName));
        table.Add("Estimate", rows.Select(row => row.Estimate), format);
        if (estimates.Covariance is null)
            return table;

        string statistic = double.IsFinite(estimates.TestDf) ? "t" : "z";
        return table
            .Add("Std. Error", rows.Select(row => row.StdError), format)
            .Add($"{statistic} value", rows.Select(row => row.Statistic), TextTable.Fixed(decimals: 3))
            .Add($"Pr(>|{statistic}|)", rows.Select(row => row.PValue), TextTable.PValue)
            .Add("", rows.Select(row => TextTable.Stars(row.PValue)), left: true);
    }

    private static double[] ValuesThatChooseFormat(Coefficient row) =>
        Math.Abs(row.Statistic) < NegligibleStatistic ? [row.StdError] : [row.Estimate, row.StdError];

    private static IEnumerable<string> DevianceLines(GlmFit fit)
    {
        yield return fit.Family.Dispersion == Dispersion.Estimated || fit.Correlation is not null
            ? $"(Dispersion estimated as {TextTable.Number(fit.Dispersion)})"
            : "(Dispersion taken to be 1)";
        if (fit.Facts.Correlation is (WorkingCorrelation kind, double estimate))
        {
            yield return kind switch
            {
                WorkingCorrelation.Independence => "Working correlation: none",
                WorkingCorrelation.Exchangeable =>
                    $"Working correlation: exchangeable, {TextTable.Number(estimate, digits: 4)}",
                _ => $"Working correlation: AR(1), {TextTable.Number(estimate, digits: 4)}",
            };
        }

        if ((fit.Size ?? fit.Power) is { } constant)
        {
            string error = TextTable.Number(constant.StdError, digits: 4);
            yield return $"{(fit.Size is null ? "Power" : "Size")}: {TextTable.Number(constant.Estimate)} (std. error {error})";
        }

        yield return "";

        (string nullDeviance, string deviance) = Aligned(
            TextTable.Number(fit.NullDeviance),
            TextTable.Number(fit.Deviance)
        );
        (string dfNull, string dfResidual) = Aligned(TextTable.Count(fit.DfNull), TextTable.Count(fit.DfResidual));
        yield return $"    Null deviance: {nullDeviance}  on {dfNull}  degrees of freedom";
        yield return $"Residual deviance: {deviance}  on {dfResidual}  degrees of freedom";
        if (fit is { RSquared: { } rSquared, AdjustedRSquared: { } adjusted })
            yield return Message.Text($"R-squared: {rSquared:F4}    Adjusted R-squared: {adjusted:F4}");
    }

    private static (string Upper, string Lower) Aligned(string upper, string lower) =>
        (upper.PadLeft(lower.Length), lower.PadLeft(upper.Length));

    private static string LikelihoodLine(ModelFit fit)
    {
        if (double.IsNaN(fit.LogLikelihood))
            return "AIC: NA";
        return $"AIC: {TextTable.Number(fit.Aic)}    Log-likelihood: {TextTable.Number(fit.LogLikelihood)}";
    }

    // With many zeros the deviance is a poor estimate of the dispersion, and the likelihood is far from its maximum.
    private static string? TweedieCaveat(ModelFit fit)
    {
        if (fit is not GlmFit { Family.Kernel.CompoundPower: not null } glm || double.IsNaN(fit.LogLikelihood))
            return null;

        double used = glm.Deviance / glm.Observations;
        return Math.Abs(Math.Log(used / glm.Dispersion)) > Math.Log(MaxDispersionRatio)
            ? $"(These take the dispersion as deviance/n = {TextTable.Number(used)}, far from its estimate. Do not choose a model by them.)"
            : null;
    }

    private static string ObservationsClause(ModelFit fit)
    {
        string used = Message.Text($"{fit.Observations} observations");
        return fit.DroppedRows == 0 ? used : $"{used} ({Counted(fit.DroppedRows, "row")} dropped for missing values)";
    }

    private static string ConvergenceClause(ModelFit fit) =>
        fit switch
        {
            { Converged: false } => "NOT CONVERGED",
            GlmFit { Iterations: 0, IsLinearModel: true } => "solved by least squares",
            { Iterations: 0 } => "converged at its start",
            _ => $"converged in {Counted(fit.Iterations, "iteration")}",
        };

    private static string ScansClause(ModelFit fit) =>
        fit is GlmFit { Scans: { } scans } ? $"; {Counted(scans, "scan")}" : "";

    private static string Counted(int count, string noun) =>
        count == 1 ? $"1 {noun}" : Message.Text($"{count} {noun}s");
}
