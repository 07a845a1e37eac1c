using OxyPlot;
using OxyPlot.Axes;
using OxyPlot.Series;

namespace Linkfit.Reports;

/// <summary>Bars of exposure on an axis of their own, and the named points that stand over them.</summary>
internal sealed partial class Canvas
{
    private const string BarAxis = "bars";

    /// <summary>
    /// The bars' axis is this many times the longest, which leaves most of the plot to what is drawn over them.
    /// </summary>
    private const double BarHeadroom = 3;

    private const double RowBarHalfHeight = 0.4;

    /// <summary>The legend and the bars' axis stand above a plot of rows.</summary>
    private const int RowBarsHeading = 70;

    /// <summary>Upright bars, with their axis on the right.</summary>
    public Canvas Bars(string title, IReadOnlyList<(double X, double Height)> bars, double width)
    {
        double longest = bars.Select(bar => bar.Height).DefaultIfEmpty(1).Max();
        model.Axes.Add(PlotAxes.OfBars(BarAxis, AxisPosition.Right, title, BarHeadroom * longest));
        return AddBars(
            new() { YAxisKey = BarAxis },
            bars.Select(bar => new RectangleBarItem(bar.X - width / 2, 0, bar.X + width / 2, bar.Height))
        );
    }

    /// <summary>A bar in each row, with their axis along the top.</summary>
    public Canvas RowBars(string title, IReadOnlyList<double> lengths)
    {
        height = Math.Max(UsualHeight, AxisHeight + RowBarsHeading + RowHeight * lengths.Count);
        model.Axes.Add(PlotAxes.OfBars(BarAxis, AxisPosition.Top, title, BarHeadroom * lengths.Max()));
        return AddBars(
            new() { XAxisKey = BarAxis },
            lengths.Select(
                (length, row) => new RectangleBarItem(0, row - RowBarHalfHeight, length, row + RowBarHalfHeight)
            )
        );
    }

    /// <summary>Solid points with a name in the legend.</summary>
    public Canvas Marks(string name, IEnumerable<(double X, double Y)> points, OxyColor colour) =>
        AddMarks(
            new()
            {
                Title = name,
                MarkerFill = colour,
                MarkerSize = LargePoint - 1,
            },
            points
        );

    /// <summary>The same, but hollow and larger, so that a mark shows within one.</summary>
    public Canvas Rings(string name, IEnumerable<(double X, double Y)> points, OxyColor colour) =>
        AddMarks(
            new()
            {
                Title = name,
                MarkerFill = OxyColors.Transparent,
                MarkerStroke = colour,
                MarkerSize = LargePoint + 1.5,
            },
            points
        );

    /// <summary>Puts a tick at each whole number across.</summary>
    public Canvas WithWholeTicks()
    {
        model.Axes[0].MajorStep = 1;
        return this;
    }

    private Canvas AddBars(RectangleBarSeries series, IEnumerable<RectangleBarItem> bars)
    {
        series.FillColor = Palette.Bar;
        series.StrokeThickness = 0;
        series.LabelFormatString = null;
        foreach (RectangleBarItem bar in bars.Where(bar => AreDrawable(bar.X1, bar.Y1)))
            series.Items.Add(bar);
        model.Series.Add(series);
        return this;
    }

    private Canvas AddMarks(ScatterSeries series, IEnumerable<(double X, double Y)> points)
    {
        series.MarkerType = MarkerType.Circle;
        series.MarkerStrokeThickness = 1.5;
        foreach ((double x, double y) in points.Where(point => AreDrawable(point.X, point.Y)))
            series.Points.Add(new(x, y));
        model.Series.Add(series);
        return this;
    }
}
