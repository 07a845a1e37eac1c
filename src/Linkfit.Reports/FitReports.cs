using Linkfit.Reports;
using Linkfit.Storage;

namespace Linkfit;

/// <summary>
/// Pictures of a fit, and a page that holds them all. A fit without its rows gets only its summary and coefficients.
/// </summary>
public static class FitReports
{
    /// <summary>The plots that suit the fit, each as SVG.</summary>
    public static IReadOnlyList<Plot> Plots(this ModelFit fit) =>
        [.. ReportSection.AllOf(fit).OrderBy(section => section.IsListedLast).SelectMany(section => section.Plots)];

    /// <summary>One self-contained HTML page, which runs no script and needs no network.</summary>
    public static string ReportHtml(this ModelFit fit) => ReportPage.Html(fit);

    /// <summary>Writes <see cref="ReportHtml"/>. The file is replaced only once the new one is whole.</summary>
    public static void WriteReport(this ModelFit fit, string path) => AtomicFile.Write(path, fit.ReportHtml());
}
