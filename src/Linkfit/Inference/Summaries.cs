using Linkfit.Inference;

namespace Linkfit;

/// <summary>Fits as text for people.</summary>
public static class Summaries
{
    /// <summary>A trace shows only the first few coefficients, to keep its lines short.</summary>
    private const int MaxTracedCoefficients = 6;

    /// <summary>The fit laid out as R's summary() does, in no culture, with any warnings at the end.</summary>
    public static string Summary(this ModelFit fit) => FitSummary.Of(fit);

    /// <summary>Estimates with their intervals, as an aligned table.</summary>
    public static string Summary(this CoefficientList coefficients)
    {
        IEnumerable<double> values = coefficients.SelectMany(row => new[] { row.Estimate, row.Lower, row.Upper });
        Func<double, string> format = TextTable.SharedFormat(values);
        TextTable table = new TextTable(coefficients.Select(row => row.FullName))
            .Add("Estimate", coefficients.Select(row => row.Estimate), format)
            .Add("Lower", coefficients.Select(row => row.Lower), format)
            .Add("Upper", coefficients.Select(row => row.Upper), format);
        if (coefficients.Any(row => row.HasProfileTest))
            table.Add("Pr(>Chi)", coefficients.Select(row => row.PValue), TextTable.PValue);
        return table.ToString();
    }

    /// <summary>A solver's iterations as an aligned table.</summary>
    public static string Summary(this IReadOnlyList<Iteration> trace)
    {
        TextTable table = Numbered(trace.Count, first: 0, "Step")
            .Add("Deviance", trace.Select(step => step.Deviance), WithDigits(10))
            .Add("|Score|", trace.Select(step => step.ScoreNorm), WithDigits(3));
        int shown = trace.Count == 0 ? 0 : Math.Min(MaxTracedCoefficients, trace[0].Coefficients.Count);
        for (int j = 0; j < shown; j++)
            table.Add(Message.Text($"b{j}"), trace.Select(step => step.Coefficients[j]), WithDigits(6));
        return table.ToString();
    }

    /// <summary>A path of penalties as an aligned table.</summary>
    public static string Summary(this IReadOnlyList<PathStep> path) =>
        Numbered(path.Count, first: 1, "Step")
            .Add("Lambda", path.Select(step => step.Lambda), WithDigits(4))
            .Add("Non-zero", path.Select(step => NonZeroCount(step.Fit)), TextTable.Count)
            .Add("Deviance", path.Select(step => step.Fit.Deviance))
            .Add("AIC", path.Select(step => step.Fit.Aic))
            .ToString();

    /// <summary>Several models' likelihoods and criteria as an aligned table.</summary>
    public static string Summary(this IReadOnlyList<ModelFit> fits) =>
        new TextTable(fits.Select(fit => fit.Formula ?? fit.ToString()))
            .Add("Parameters", fits.Select(fit => fit.Estimates.Parameters), TextTable.Count)
            .Add("Deviance", fits.Select(DevianceOf))
            .Add("AIC", fits.Select(fit => fit.Aic))
            .Add("BIC", fits.Select(fit => fit.Bic))
            .ToString();

    /// <summary>
    /// Several models' coefficients and criteria in one table, with a column for each. They need not be nested.
    /// </summary>
    public static string SideBySide(this IEnumerable<ModelFit> fits) => new SideBySide([.. fits]).ToString();

    /// <summary>Empirical logits as an aligned table.</summary>
    public static string Summary(this IReadOnlyList<EmpiricalLogit> logits)
    {
        Func<double, string> format = TextTable.Fixed(decimals: 4);
        return Numbered(logits.Count, first: 1, "Row")
            .Add("Logit", logits.Select(row => row.Logit), format)
            .Add("Std. Error", logits.Select(row => row.StdError), format)
            .ToString();
    }

    private static TextTable Numbered(int count, int first, string corner) =>
        new(Enumerable.Range(first, count).Select(number => TextTable.Count(number)), corner);

    private static Func<double, string> WithDigits(int digits) => value => TextTable.Number(value, digits);

    private static double NonZeroCount(GlmFit fit) => fit.Estimates.Values.Count(value => value != 0);

    // Deviances under different powers have different units.
    internal static double DevianceOf(ModelFit fit) =>
        fit switch
        {
            GlmFit glm => glm.Power is null ? glm.Deviance : double.NaN,
            _ => -2 * fit.LogLikelihood,
        };
}
