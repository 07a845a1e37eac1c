using Linkfit.Inference;

namespace Linkfit.Reports;

/// <summary>The table of a fit's coefficients, as HTML.</summary>
internal static class CoefficientTable
{
    private const int StatisticDecimals = 2;

    public static string Html(ModelFit fit)
    {
        Coefficient[] coefficients = FitSummary.ListedEstimatesOf(fit);
        List<TableColumn> columns = ColumnsOf(fit, coefficients);
        string headings = string.Concat(columns.Select(column => $"<th>{column.Heading}</th>"));
        string rows = string.Concat(coefficients.Select(coefficient => RowHtml(coefficient, columns)));
        IEnumerable<string> lines = FitSummary
            .UnlistedTermsOf(fit)
            .Select(term => FitSummary.LevelsLine(term, fit.Estimates));
        string unlisted = string.Concat(lines.Select(line => $"<p>{SvgText.Escape(line)}.</p>"));
        return $"<div class=\"scroll\"><table><tr>{headings}</tr>{rows}</table></div>{unlisted}";
    }

    private static List<TableColumn> ColumnsOf(ModelFit fit, Coefficient[] coefficients)
    {
        // One format for all that is in the estimates' units keeps the decimal points in line.
        IEnumerable<double> values = coefficients.SelectMany(row => new[] { row.Estimate, row.StdError });
        Func<double, string> format = TextTable.SharedFormat(values);
        List<TableColumn> columns =
        [
            new("Term", row => Spelling.Shorten(row.FullName)),
            new("Estimate", row => format(row.Estimate)),
        ];
        if (fit.Estimates.Covariance is null)
            return columns;

        string statisticName = double.IsFinite(fit.Estimates.TestDf) ? "t" : "z";
        Func<double, string> formatStatistic = TextTable.Fixed(StatisticDecimals);
        columns.Add(new("Std. error", row => format(row.StdError)));
        columns.Add(new("Lower 95%", row => format(row.Lower)));
        columns.Add(new("Upper 95%", row => format(row.Upper)));
        columns.Add(new(statisticName, row => formatStatistic(row.Statistic)));
        columns.Add(new("p", row => TextTable.PValue(row.PValue)));
        return columns;
    }

    private static string RowHtml(Coefficient coefficient, List<TableColumn> columns)
    {
        IEnumerable<string> cells = columns.Select(column => $"<td>{SvgText.Escape(column.Cell(coefficient))}</td>");
        return $"\n<tr>{string.Concat(cells)}</tr>";
    }

    /// <summary>A heading, and the text below it for each coefficient.</summary>
    private sealed record TableColumn(string Heading, Func<Coefficient, string> Cell);
}
