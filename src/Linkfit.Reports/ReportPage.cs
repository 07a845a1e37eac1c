using System.Text;
using Linkfit.Inference;
using static Linkfit.Reports.SvgText;

namespace Linkfit.Reports;

/// <summary>Lays a fit's report out as one HTML page.</summary>
internal static class ReportPage
{
    /// <summary>The formula is the page's title, and a generated one could otherwise fill the first screen.</summary>
    private const int MaxTitleLength = 300;

    public static string Html(ModelFit fit)
    {
        var page = new StringBuilder(Opening(fit));
        foreach (ReportSection section in ReportSection.AllOf(fit))
        {
            if (!section.IsEmpty)
                page.Append(SectionHtml(section));
        }
        return $"{page}\n<h2>Summary</h2><pre>{Escape(fit.Summary())}</pre></body></html>\n";
    }

    /// <summary>All that comes before the first section.</summary>
    private static string Opening(ModelFit fit)
    {
        string title = Escape(Spelling.Shorten(fit.Formula ?? "Model", MaxTitleLength));
        string description = Escape(Description(fit));
        string facts = string.Concat(KeyFacts(fit).Select(fact => FactHtml(fact.Name, fact.Value)));
        string warnings = string.Concat(fit.Warnings.Select(warning => WarningHtml(warning.Message)));
        return $"""
            <!DOCTYPE html>
            <html lang="en"><head><meta charset="utf-8"><meta name="viewport" content="width=device-width, initial-scale=1">
            <meta http-equiv="Content-Security-Policy" content="default-src 'none'; style-src 'unsafe-inline'">
            <title>{title}</title><style>{ReportStyle.Css}</style></head><body>
            <h1>{title}</h1><p class="lead">{description}</p>
            <dl>{facts}</dl>
            {warnings}
            """;
    }

    private static string Description(ModelFit fit)
    {
        string description = fit.Description;
        if (fit.SuccessLabel is { } success)
            description += $"; success: {success}";
        if (fit.Estimates.Penalty is { } penalty)
            description += $"; penalty: {penalty}";
        if (fit.Estimates.CovarianceName is { } covariance)
            description += $"; standard errors: {covariance}";
        return description;
    }

    private static IEnumerable<(string Name, string Value)> KeyFacts(ModelFit fit)
    {
        string observations = TextTable.Count(fit.Observations);
        if (fit.DroppedRows != 0)
            observations += $" ({TextTable.Count(fit.DroppedRows)} dropped)";
        yield return ("Observations", observations);

        if (fit is GlmFit glm)
        {
            yield return ("Deviance", DevianceOnDf(glm.Deviance, glm.DfResidual));
            yield return ("Null deviance", DevianceOnDf(glm.NullDeviance, glm.DfNull));
            if (glm.Size is { } size)
                yield return ("Size", TextTable.Number(size.Estimate, 4));
            else
                yield return ("Dispersion", TextTable.Count(glm.Dispersion));
            if (glm.Power is { } power)
                yield return ("Power", TextTable.Number(power.Estimate, 4));
        }
        yield return ("AIC", TextTable.Number(fit.Aic));
        yield return ("Converged", fit.Converged ? "yes" : "no");
    }

    private static string DevianceOnDf(double deviance, double df) =>
        $"{TextTable.Number(deviance)} on {TextTable.Count(df)} df";

    private static string FactHtml(string name, string value) => $"<div><dt>{name}</dt><dd>{Escape(value)}</dd></div>";

    private static string WarningHtml(string message) => $"<p class=\"warning\">{Escape(message)}</p>";

    private static string SectionHtml(ReportSection section)
    {
        string figures = string.Concat(section.Plots.Select(FigureHtml));
        return $"\n<h2>{section.Heading}</h2>{section.LeadHtml}<div class=\"plots\">{figures}</div>";
    }

    private static string FigureHtml(Plot plot) =>
        $"\n<figure><h3>{Escape(plot.Title)}</h3>{plot.Svg}<figcaption>{Escape(plot.Caption)}</figcaption></figure>";
}
