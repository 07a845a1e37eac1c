using OxyPlot;

namespace Linkfit.Reports;

/// <summary>The plot of a fit's estimates and their intervals.</summary>
internal static class CoefficientPlot
{
    /// <summary>Each adds a row, and more would make the plot too tall to take in.</summary>
    private const int MaxCoefficients = 40;

    /// <summary>The plot, or null if there is no finite estimate to draw.</summary>
    public static Plot? Draw(ModelFit fit)
    {
        Coefficient[] all = [.. fit.Coefficients.Where(coefficient => IsWorthDrawing(coefficient, fit))];
        if (all.Length == 0)
            return null;

        Coefficient[] shown = [.. all.Take(MaxCoefficients)];
        string[] names = [.. shown.Select(coefficient => coefficient.FullName)];
        Canvas canvas = Canvas.WithRows("Estimate", names).VerticalGuide(0);

        // An invisible point keeps zero within the axis's range, which a guide does not.
        canvas.Points([(0, 0)], OxyColors.Transparent);
        canvas.Intervals([.. shown.Select(MarkOf)]);
        return canvas.ToPlot("coefficients", "Coefficients", Caption(fit, shown.Length, all.Length));
    }

    // The intercept is drawn only when it is alone.
    private static bool IsWorthDrawing(Coefficient coefficient, ModelFit fit)
    {
        if (!double.IsFinite(coefficient.Estimate))
            return false;
        return coefficient.Name != Conventions.InterceptName || fit.Coefficients.Count == 1;
    }

    private static IntervalMark MarkOf(Coefficient coefficient) =>
        new(coefficient.Estimate, coefficient.Lower, coefficient.Upper);

    private static string Caption(ModelFit fit, int shown, int total)
    {
        string subject = fit.Estimates.Covariance is null ? "Estimates" : "Estimates with 95% intervals";
        string caption = $"{subject}, each in its own column's units.";
        if (total > shown)
            caption += Message.Text($" The first {shown} of {total} are shown.");
        return caption;
    }
}
