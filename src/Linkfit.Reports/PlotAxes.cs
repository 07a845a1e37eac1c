using OxyPlot;
using OxyPlot.Axes;

namespace Linkfit.Reports;

/// <summary>Axes in the house style. Lengths are in pixels, and are matters of taste.</summary>
internal static class PlotAxes
{
    /// <summary>The most characters of an axis's title, and of a row's name, that fit beside the plot.</summary>
    private const int MaxTitleLength = 55;
    private const int MaxRowNameLength = 32;

    // The least distance between ticks, which must leave room for their labels.
    private const int NumberSpacingAcross = 70;
    private const int DateSpacingAcross = 110;
    private const int SpacingUp = 50;

    // The distance of a title from the labels of the ticks.
    private const int TitleDistanceAcross = 8;
    private const int TitleDistanceUp = 18;

    // The space left below and above the data, as shares of their range.
    private const double LowPadding = 0.05;
    private const double HighPadding = 0.06;

    // Rows stand at 0, 1, 2 and so on. These leave 0.7 of a row before the first and after the last.
    private const double RowsStart = -0.7;
    private const double RowsEndBelowCount = 0.3;

    // What a row's name is taken to need: so much for each character, and a gap.
    private const int CharacterWidth = 7;
    private const int RowNameGap = 12;

    /// <summary>A horizontal axis of numbers, or of days since 1970. A range that is given is fixed.</summary>
    public static LinearAxis Across(string title, (double Low, double High)? range = null, bool isDate = false)
    {
        LinearAxis axis = Numeric(AxisPosition.Bottom, title, range);
        axis.IntervalLength = isDate ? DateSpacingAcross : NumberSpacingAcross;
        axis.AxisTitleDistance = TitleDistanceAcross;
        if (isDate)
            axis.LabelFormatter = days => ValueLabels.Of(ColumnKind.Date, Math.Round(days));
        return axis;
    }

    /// <summary>A vertical axis of numbers. A range that is given is fixed.</summary>
    public static LinearAxis Up(string title, (double Low, double High)? range)
    {
        LinearAxis axis = Numeric(AxisPosition.Left, title, range);
        axis.IntervalLength = SpacingUp;
        axis.AxisTitleDistance = TitleDistanceUp;
        return axis;
    }

    /// <summary>A second axis from zero, which has no grid.</summary>
    public static LinearAxis OfBars(string key, AxisPosition position, string title, double end)
    {
        LinearAxis axis = Numeric(position, title, (0, end));
        axis.Key = key;
        axis.MajorGridlineStyle = LineStyle.None;
        axis.TextColor = axis.TitleColor = Palette.Guide;
        axis.IntervalLength = position == AxisPosition.Top ? NumberSpacingAcross : SpacingUp;
        axis.AxisTitleDistance = position == AxisPosition.Top ? TitleDistanceAcross : TitleDistanceUp;
        return axis;
    }

    /// <summary>A vertical axis with a row for each name, from the top down.</summary>
    public static LinearAxis Rows(IReadOnlyList<string> names)
    {
        string[] labels = ShortNames.Of(names, MaxRowNameLength);
        return new()
        {
            Position = AxisPosition.Left,
            StartPosition = 1,
            EndPosition = 0,
            Minimum = RowsStart,
            Maximum = names.Count - RowsEndBelowCount,
            MajorStep = 1,
            MinorStep = 1,
            TickStyle = TickStyle.None,
            LabelFormatter = NameAt,
        };

        string NameAt(double row)
        {
            string name = labels.ElementAtOrDefault((int)Math.Round(row)) ?? "";
            return SvgText.PlotLabel(name);
        }
    }

    /// <summary>The width that the labels of <see cref="Rows"/> need.</summary>
    public static int RowNamesWidth(IReadOnlyList<string> names)
    {
        // A name that is cut gains an ellipsis.
        int longest = Math.Min(MaxRowNameLength + 1, names.Max(name => name.Length));
        return RowNameGap + CharacterWidth * longest;
    }

    // NaN leaves an end of the range to OxyPlot.
    private static LinearAxis Numeric(AxisPosition position, string title, (double Low, double High)? range) =>
        new()
        {
            Position = position,
            Title = SvgText.PlotLabel(title, MaxTitleLength),
            Minimum = range?.Low ?? double.NaN,
            Maximum = range?.High ?? double.NaN,
            MinimumPadding = LowPadding,
            MaximumPadding = HighPadding,
            MajorGridlineStyle = LineStyle.Solid,
            MajorGridlineColor = Palette.Grid,
            TickStyle = TickStyle.None,
        };
}
