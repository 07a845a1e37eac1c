using Linkfit.Inference;
using Linkfit.Numerics;

namespace Linkfit.Reports;

/// <summary>
/// The plots of a GLM's residuals: against the fitted values, against normal quantiles, and against leverage.
/// </summary>
internal sealed class ResidualPlots
{
    // The trend joins the means of groups of about this many rows. Larger groups are steadier and show less detail.
    private const int RowsPerTrendGroup = 25;
    private const int MinTrendGroups = 2;
    private const int MaxTrendGroups = 20;

    // The leverage plot's axes reach this far past the largest leverage and the largest residual.
    private const double LeverageHeadroom = 1.1;
    private const double ResidualHeadroom = 1.2;

    /// <summary>The residual axis covers at least ±2, so that small residuals look small.</summary>
    private const double MinResidualReach = 2;

    /// <summary>The usual rule of thumb calls a leverage high at twice the mean, which is p/n.</summary>
    private const double HighLeverageFactor = 2;

    /// <summary>The Cook's distance whose contour is drawn, a usual threshold for a second look at a row.</summary>
    private const double ContourDistance = 0.5;

    /// <summary>Enough points for the contour to look smooth.</summary>
    private const int ContourSteps = 60;

    /// <summary>How many of the rows with the largest Cook's distances are named. More would crowd the plot.</summary>
    private const int NamedRows = 3;

    private readonly GlmFit fit;
    private readonly Diagnostics diagnostics;

    /// <summary>The fitted rows that have a finite mean and residual.</summary>
    private readonly int[] rows;

    private ResidualPlots(GlmFit fit, IEnumerable<int> fittedRows)
    {
        this.fit = fit;
        diagnostics = fit.Diagnostics();
        rows = [.. fittedRows.Where(row => double.IsFinite(diagnostics.Fitted[row] + diagnostics.Deviance[row]))];
    }

    /// <summary>The number of coefficients that were estimated, p.</summary>
    private double Rank => fit.Observations - fit.DfResidual;

    /// <summary>All three plots, or only the first two when no residual can be standardized.</summary>
    public static Plot[] Draw(GlmFit fit, IEnumerable<int> fittedRows, QuantilePlot quantiles)
    {
        var plots = new ResidualPlots(fit, fittedRows);
        Plot againstFitted = plots.AgainstFitted();
        double[] sortedResiduals = plots.SortedStandardizedResiduals();
        if (sortedResiduals.Length == 0)
            return [againstFitted, .. quantiles.NormalQuantiles()];
        return [againstFitted, .. quantiles.NormalQuantiles(), plots.AgainstLeverage(sortedResiduals)];
    }

    private Plot AgainstFitted()
    {
        string caption = "The line joins the mean Pearson residuals of groups of rows, and should stay near zero.";
        if (rows.Length > Canvas.MaxUnthinnedPoints)
            caption += " Overlapping points are drawn once.";

        return Canvas
            .WithAxes("Fitted mean", "Deviance residual")
            .GuideThroughOrigin(slope: 0)
            .Points(rows.Select(row => (diagnostics.Fitted[row], diagnostics.Deviance[row])))
            .Line(Trend(), Palette.Accent)
            .ToPlot("residuals", "Residuals against fitted values", caption);
    }

    private List<(double Fitted, double Residual)> Trend()
    {
        int groupCount = Math.Clamp(rows.Length / RowsPerTrendGroup, MinTrendGroups, MaxTrendGroups);
        (double, double)[] equallyWeighted = [.. rows.Select(row => (diagnostics.Fitted[row], 1.0))];
        var trend = new List<(double, double)>();
        foreach (int[] group in Percentile.Groups(equallyWeighted, groupCount))
        {
            double meanFitted = group.Average(i => diagnostics.Fitted[rows[i]]);
            double meanResidual = group.Average(i => diagnostics.Pearson[rows[i]]);
            trend.Add((meanFitted, meanResidual));
        }
        return trend;
    }

    private double[] SortedStandardizedResiduals() =>
        [.. rows.Select(row => diagnostics.Standardized[row]).Where(double.IsFinite).Order()];

    private Plot AgainstLeverage(double[] sortedResiduals)
    {
        double right = LeverageHeadroom * rows.Max(row => diagnostics.Leverage[row]);
        double top = ResidualAxisEnd(sortedResiduals);
        Canvas canvas = Canvas
            .WithAxes("Leverage", "Standardized Pearson residual", xRange: (0, right), yRange: (-top, top))
            .VerticalGuide(HighLeverageFactor * Rank / fit.Observations)
            .Points(rows.Select(LeveragePoint))
            .Line(CooksContour(right, sign: 1), Palette.Accent, dashed: true)
            .Line(CooksContour(right, sign: -1), Palette.Accent, dashed: true);

        int[] influential = MostInfluentialRows();
        canvas.Points(influential.Select(LeveragePoint), Palette.Accent);
        canvas.Notes(influential.Select(row => (LeveragePoint(row), TextTable.Count(row + 1))));
        return canvas.ToPlot("leverage", "Leverage and Cook's distance", LeverageCaption(influential));
    }

    private (double Leverage, double Residual) LeveragePoint(int row) =>
        (diagnostics.Leverage[row], StandardizedPearson(row));

    private double StandardizedPearson(int row) =>
        diagnostics.Pearson[row] / Math.Sqrt(fit.Dispersion * (1 - diagnostics.Leverage[row]));

    // The axis covers the standardized residuals as well as the Pearson ones that it shows.
    private double ResidualAxisEnd(double[] sortedResiduals)
    {
        double largestStandardized = Math.Max(-sortedResiduals[0], sortedResiduals[^1]);
        IEnumerable<double> pearsonSizes = rows.Select(row => Math.Abs(StandardizedPearson(row)));
        double largestPearson = pearsonSizes.Where(double.IsFinite).DefaultIfEmpty().Max();
        return ResidualHeadroom * Math.Max(MinResidualReach, Math.Max(largestStandardized, largestPearson));
    }

    // Cook's distance is D = r²h / (p(1 − h)), so its contour is r = ±√(Dp(1 − h)/h).
    private IEnumerable<(double Leverage, double Residual)> CooksContour(double largestLeverage, int sign)
    {
        for (int step = 1; step <= ContourSteps; step++)
        {
            double h = step * largestLeverage / ContourSteps;
            yield return (h, sign * Math.Sqrt(ContourDistance * Rank * (1 - h) / h));
        }
    }

    private int[] MostInfluentialRows()
    {
        IEnumerable<int> measured = rows.Where(row => double.IsFinite(diagnostics.CooksDistance[row]));
        return [.. measured.OrderByDescending(row => diagnostics.CooksDistance[row]).Take(NamedRows)];
    }

    private string LeverageCaption(int[] influential)
    {
        string largest = string.Join(", ", influential.Select(Describe));
        return Message.Text(
            $"The upright line is a leverage of {HighLeverageFactor}p/n, "
                + $"and any curves are a Cook's distance of {ContourDistance}. The largest distances: {largest}."
        );

        string Describe(int row) =>
            $"row {TextTable.Count(row + 1)} ({TextTable.Number(diagnostics.CooksDistance[row], 2)})";
    }
}
