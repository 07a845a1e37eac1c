using System.Globalization;
using OxyPlot;
using OxyPlot.Annotations;
using OxyPlot.Legends;
using OxyPlot.Series;

namespace Linkfit.Reports;

/// <summary>
/// One plot being drawn in the house style, over OxyPlot. Lengths are in pixels, and are matters of taste.
/// </summary>
internal sealed partial class Canvas
{
    /// <summary>Points are thinned when there are more than this, which keeps the file small.</summary>
    public const int MaxUnthinnedPoints = 1000;

    /// <summary>The radius of a point that stands for an estimate rather than for a row.</summary>
    public const double LargePoint = 4;

    private const double UsualPoint = 2.6;
    private const double CrowdedPoint = 2;

    private const int Width = 480;
    private const int UsualHeight = 330;

    // A plot of named rows grows to give each its height, beside that of the axis below them.
    private const int RowHeight = 18;
    private const int AxisHeight = 60;

    // The grid to which points are thinned. Its cells are about square, and little wider than a point.
    private const int GridColumns = 70;
    private const int GridRows = GridColumns * 2 / 3;

    // The most characters of a name in the legend, and of a note beside a point.
    private const int MaxLegendLength = 24;
    private const int MaxNoteLength = 20;

    /// <summary>A legend is clipped to its box, and is measured in Helvetica. This leaves room for a wider font.</summary>
    private const int LegendPadding = 12;

    /// <summary>Larger coordinates count as infinite. The squares of those below it are still doubles.</summary>
    private const double DrawableLimit = 1e150;

    private readonly PlotModel model = EmptyModel();
    private int height;

    private Canvas(int height)
    {
        this.height = height;
    }

    /// <summary>Two numeric axes. A range that is given is fixed.</summary>
    public static Canvas WithAxes(
        string xTitle,
        string yTitle,
        (double Low, double High)? xRange = null,
        (double Low, double High)? yRange = null,
        bool xIsDate = false
    )
    {
        var canvas = new Canvas(UsualHeight);
        canvas.model.Axes.Add(PlotAxes.Across(xTitle, xRange, xIsDate));
        canvas.model.Axes.Add(PlotAxes.Up(yTitle, yRange));
        return canvas;
    }

    /// <summary>A numeric axis across, and a labelled row for each of some names, from the top down.</summary>
    public static Canvas WithRows(string xTitle, IReadOnlyList<string> names)
    {
        var canvas = new Canvas(Math.Max(UsualHeight, AxisHeight + RowHeight * names.Count));

        // OxyPlot guesses the width of text too small, so the labels get their room here. NaN leaves a margin to it.
        int leftMargin = PlotAxes.RowNamesWidth(names);
        canvas.model.PlotMargins = new(leftMargin, top: double.NaN, right: double.NaN, bottom: double.NaN);
        canvas.model.Axes.Add(PlotAxes.Across(xTitle));
        canvas.model.Axes.Add(PlotAxes.Rows(names));
        return canvas;
    }

    /// <summary>Points, which are smaller and thinned when there are many.</summary>
    public Canvas Points(IEnumerable<(double X, double Y)> points, OxyColor? colour = null, double size = UsualPoint)
    {
        (double X, double Y)[] drawable = [.. points.Where(point => AreDrawable(point.X, point.Y))];
        bool isCrowded = drawable.Length > MaxUnthinnedPoints;
        var series = new ScatterSeries
        {
            MarkerType = MarkerType.Circle,
            MarkerSize = isCrowded ? CrowdedPoint : size,
            MarkerFill = colour ?? Palette.TranslucentInk,
        };
        foreach ((double x, double y) in isCrowded ? Thinned(drawable) : drawable)
            series.Points.Add(new(x, y));
        model.Series.Add(series);
        return this;
    }

    /// <summary>A line, with a gap at each point that is not finite. A name puts it in the legend.</summary>
    public Canvas Line(IEnumerable<(double X, double Y)> points, OxyColor colour, bool dashed = false, string name = "")
    {
        var series = new LineSeries
        {
            Title = SvgText.PlotLabel(name, MaxLegendLength),
            Color = colour,
            StrokeThickness = dashed ? 1 : 2,
            LineStyle = dashed ? LineStyle.Dash : LineStyle.Solid,
            MinimumSegmentLength = 1,
        };
        foreach ((double x, double y) in points)
            series.Points.Add(AreDrawable(x, y) ? new(x, y) : DataPoint.Undefined);
        model.Series.Add(series);
        return this;
    }

    /// <summary>The shaded area between the ends of intervals that stand along the horizontal axis.</summary>
    public Canvas Band(IEnumerable<(double X, IntervalMark Interval)> intervals)
    {
        var series = new AreaSeries
        {
            Fill = Palette.Band,
            Color = OxyColors.Transparent,
            Color2 = OxyColors.Transparent,
        };
        foreach ((double x, IntervalMark interval) in intervals)
        {
            if (!AreDrawable(interval.Low, interval.High))
                continue;
            series.Points.Add(new(x, interval.Low));
            series.Points2.Add(new(x, interval.High));
        }
        model.Series.Add(series);
        return this;
    }

    /// <summary>An estimate with its interval in each row.</summary>
    public Canvas Intervals(IReadOnlyList<IntervalMark> rows)
    {
        // The bars are one line, with a gap after each.
        var bars = new List<(double X, double Y)>();
        var estimates = new List<(double X, double Y)>();
        for (int row = 0; row < rows.Count; row++)
        {
            bars.Add((rows[row].Low, row));
            bars.Add((rows[row].High, row));
            bars.Add((double.NaN, double.NaN));
            estimates.Add((rows[row].Estimate, row));
        }
        return Line(bars, Palette.Ink).Points(estimates, Palette.Ink, LargePoint);
    }

    /// <summary>A dashed line y = slope·x.</summary>
    public Canvas GuideThroughOrigin(double slope) =>
        Guide(new() { Type = LineAnnotationType.LinearEquation, Slope = slope });

    /// <summary>A dashed upright line.</summary>
    public Canvas VerticalGuide(double x) => Guide(new() { Type = LineAnnotationType.Vertical, X = x });

    /// <summary>The finished plot. OxyPlot's root element is replaced by one that scales and has a title.</summary>
    public Plot ToPlot(string name, string title, string caption)
    {
        string exported = SvgExporter.ExportToString(model, Width, height, isDocument: false);
        string body = SvgText.Tidy(SvgText.AfterRootTag(exported), plotName: name);
        return new(name, title, caption, SvgText.Document(Width, height, title, body));
    }

    private static PlotModel EmptyModel()
    {
        var legend = new Legend
        {
            LegendPlacement = LegendPlacement.Outside,
            LegendPosition = LegendPosition.TopLeft,
            LegendOrientation = LegendOrientation.Horizontal,
            LegendMargin = 0,
            LegendPadding = LegendPadding,
            LegendItemSpacing = 30,
        };
        return new()
        {
            Culture = CultureInfo.InvariantCulture,
            DefaultFont = "Helvetica, Arial, sans-serif",
            DefaultFontSize = 12,
            TextColor = Palette.Text,
            Background = OxyColors.White,
            PlotAreaBorderColor = Palette.Border,
            Padding = new(left: 6, top: 10, right: 16, bottom: 6),
            Legends = { legend },
        };
    }

    // One point for each occupied cell of a fine grid, so that the file stays small and no outlier is lost.
    private static (double X, double Y)[] Thinned((double X, double Y)[] points)
    {
        double cellWidth = (points.Max(point => point.X) - points.Min(point => point.X)) / GridColumns;
        double cellHeight = (points.Max(point => point.Y) - points.Min(point => point.Y)) / GridRows;
        return [.. points.DistinctBy(point => (CellOf(point.X, cellWidth), CellOf(point.Y, cellHeight)))];

        static double CellOf(double coordinate, double cellSize) =>
            cellSize > 0 ? Math.Floor(coordinate / cellSize) : 0;
    }

    // NaN fails the comparison too.
    private static bool AreDrawable(double first, double second) =>
        Math.Abs(first) < DrawableLimit && Math.Abs(second) < DrawableLimit;

    private Canvas Guide(LineAnnotation line)
    {
        line.Color = Palette.Guide;
        line.Layer = AnnotationLayer.BelowSeries;
        model.Annotations.Add(line);
        return this;
    }
}
