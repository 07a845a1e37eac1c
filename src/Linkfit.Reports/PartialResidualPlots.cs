using Linkfit.CompilerServices;
using Linkfit.Fitting;
using Linkfit.Formulas;
using Linkfit.Matrices;
using Linkfit.Numerics;

namespace Linkfit.Reports;

/// <summary>One row in a plot of partial residuals.</summary>
/// <param name="X">The column's value.</param>
/// <param name="Component">Its terms' part of η, about that part's mean.</param>
/// <param name="Residual">The component plus the working residual.</param>
/// <param name="Weight">The working weight.</param>
internal readonly record struct PartialResidual(double X, double Component, double Residual, double Weight);

/// <summary>Shows whether each number enters a GLM in the right shape.</summary>
internal sealed class PartialResidualPlots(GlmFit fit, Sample sample, Recipe recipe, Table table)
{
    /// <summary>Keeps the report of a large model to a size that can be read.</summary>
    private const int MaxPlots = 12;

    // The trend joins the means of groups of about this many rows. Smaller groups would show mostly noise.
    private const int RowsPerTrendGroup = 80;
    private const int MinTrendGroups = 4;
    private const int MaxTrendGroups = 20;

    /// <summary>Enough points for the fitted curve to look smooth.</summary>
    private const int CurvePoints = 200;

    /// <summary>A rare event's working residual is huge. So many residuals at each end may lie off the plot.</summary>
    private const double HiddenShare = 0.01;

    /// <summary>A value is far if it lies beyond the bulk of its column by this many times the bulk's range.</summary>
    private const double FarRanges = 3;

    /// <summary>The space above and below what must be seen, as a share of its range.</summary>
    private const double Padding = 0.08;

    private readonly Diagnostics diagnostics = fit.Diagnostics();

    /// <summary>A plot for each number that is in no interaction.</summary>
    public Plot[] Draw(IEnumerable<Predictor> predictors) =>
        [
            .. predictors
                .Where(predictor =>
                    !predictor.IsFactor && TermsOf(predictor.Column).All(term => ColumnsOf(term).Count() == 1)
                )
                .Take(MaxPlots)
                .Select(predictor => TryDraw(predictor.Column))
                .OfType<Plot>(),
        ];

    /// <summary>
    /// As R's residuals(type = "partial"), with all of a column's terms together. Separated rows are left out.
    /// </summary>
    public PartialResidual[] Of(Column column)
    {
        double[] beta = new double[sample.Design.Size];
        foreach (int j in TermsOf(column).SelectMany(term => term.Columns))
            beta[j] = fit.Estimates.Predictor.Beta[j];
        double[] components = RowPass.Multiply(sample.Design, beta, offset: null, Resources.All);
        double centre = recipe.Formula.HasIntercept ? components.Average() : 0;
        return
        [
            .. sample
                .Rows.All.Select(PointOf)
                .Where(point => double.IsFinite(point.X + point.Residual) && point.Weight > 0),
        ];

        PartialResidual PointOf(int row, int i)
        {
            double weight =
                sample.WeightOf(row) * fit.Family.Kernel.At(Quantity.Information, sample.Y[row], diagnostics.Eta[row]);
            double component = components[i] - centre;
            return new(column.GetNumber(row), component, component + diagnostics.Working[row], weight);
        }
    }

    private static IEnumerable<PartialResidual> EvenlyTaken(PartialResidual[] points, int most)
    {
        int stride = (points.Length + most - 1) / most;
        return points.Where((_, i) => i % stride == 0);
    }

    private static (double X, double Y)[] Trend(PartialResidual[] points)
    {
        int groupCount = Math.Clamp(points.Length / RowsPerTrendGroup, MinTrendGroups, MaxTrendGroups);
        int[][] groups = Percentile.Groups([.. points.Select(point => (point.X, 1.0))], groupCount);
        return [.. groups.Select(group => (Mean(group, point => point.X), Mean(group, point => point.Residual)))];

        double Mean(int[] group, Func<PartialResidual, double> valueOf) =>
            group.Sum(i => points[i].Weight * valueOf(points[i])) / group.Sum(i => points[i].Weight);
    }

    private static (double Low, double High) BulkOf(double[] sorted)
    {
        int outer = (int)(HiddenShare * sorted.Length);
        return (sorted[outer], sorted[^(outer + 1)]);
    }

    private static (double Low, double High) VisibleRange(
        PartialResidual[] points,
        IEnumerable<(double X, double Y)> lines
    )
    {
        (double low, double high) = BulkOf([.. points.Select(point => point.Residual).Order()]);
        double[] seen = [low, high, .. lines.Select(point => point.Y)];
        double margin = Padding * (seen.Max() - seen.Min());
        return (seen.Min() - margin, seen.Max() + margin);
    }

    // One such value would squeeze all the others into a strip.
    private static PartialResidual[] WithoutFarValues(PartialResidual[] sorted)
    {
        (double low, double high) = BulkOf([.. sorted.Select(point => point.X)]);
        double reach = FarRanges * (high - low);
        return reach > 0 ? Array.FindAll(sorted, point => point.X >= low - reach && point.X <= high + reach) : sorted;
    }

    private Plot? TryDraw(Column column)
    {
        PartialResidual[] all = [.. Of(column).OrderBy(point => point.X)];
        if (all.Length == 0 || all[0].X == all[^1].X)
            return null;

        PartialResidual[] points = WithoutFarValues(all);

        (double X, double Y)[] curve =
        [
            .. EvenlyTaken(points, CurvePoints).Append(points[^1]).Select(point => (point.X, point.Component)),
        ];

        (double X, double Y)[] trend = Trend(points);
        (double low, double high) = VisibleRange(points, curve.Concat(trend));
        if (!(high > low))
            return null;

        PartialResidual[] seen = Array.FindAll(points, point => point.Residual >= low && point.Residual <= high);
        string caption =
            "The trend joins weighted means of the points. If it bends steadily away from the fitted curve, the term has the wrong shape.";
        if (points.Length < all.Length)
        {
            caption += Message.Text(
                $" It leaves out the rows with far values, {all.Length - points.Length} in all, which may sway the fit:"
                    + $" the column runs from {ValueLabels.Of(column.Kind, all[0].X)} to {ValueLabels.Of(column.Kind, all[^1].X)}."
            );
        }
        int drawn = EvenlyTaken(seen, Canvas.MaxUnthinnedPoints).Count();
        if (drawn < points.Length)
        {
            caption += Message.Text(
                $" It uses {points.Length} rows, of which {drawn} are drawn, without the most extreme."
            );
        }
        return Canvas
            .WithAxes(column.Name, "Partial residual", yRange: (low, high), xIsDate: column.Kind == ColumnKind.Date)
            .Points(
                EvenlyTaken(seen, Canvas.MaxUnthinnedPoints).Select(point => (point.X, point.Residual)),
                Palette.Faint
            )
            .Line(curve, Palette.Ink, name: "Fitted")
            .Line(trend, Palette.Accent, name: "Trend")
            .ToPlot($"partial-{column.Name}", $"Partial residuals for {column.Name}", caption);
    }

    private IEnumerable<Term> TermsOf(Column column) => recipe.Terms.Where(term => ColumnsOf(term).Contains(column));

    private IEnumerable<Column> ColumnsOf(Term term) =>
        term
            .Parts.SelectMany(part => recipe.Formula.Variable(part.Variable).Names)
            .Select(name => table[name.Name])
            .Distinct();
}
