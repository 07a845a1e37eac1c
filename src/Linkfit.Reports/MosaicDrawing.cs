using System.Text;
using Linkfit.Inference;
using OxyPlot;

namespace Linkfit.Reports;

/// <summary>
/// A mosaic as SVG. The first four dimensions are named along the top, left, bottom and right. Lengths are in pixels.
/// </summary>
internal sealed partial class MosaicDrawing
{
    private const int Width = 720;
    private const int LineHeight = 14;
    private const int LabelGap = 6;
    private const int LegendEntryWidth = 100;

    private const int SideMargin = 120;
    private const int TopMargin = 50;
    private const int BottomMargin = 86;
    private const int AreaWidth = Width - 2 * SideMargin;
    private const int AreaHeight = 410;

    /// <summary>
    /// As in R, residuals are shaded past 2 and again past 4, which are about the 5% and 0.01% points of one cell.
    /// </summary>
    private static readonly (double Below, string Fill, string Name)[] Shades =
    [
        (-4, "#c8502d", "below −4"),
        (-2, "#edbfb0", "−4 to −2"),
        (2, "#e9ecf0", "−2 to 2"),
        (4, "#adc6e4", "2 to 4"),
        (double.PositiveInfinity, "#1f5fa8", "above 4"),
    ];

    private static readonly string Stroke = Hex(Palette.Guide);

    private readonly StringBuilder svg = new();
    private readonly Mosaic mosaic;
    private readonly OxyRect area;
    private readonly int height;

    private MosaicDrawing(Mosaic mosaic)
    {
        this.mosaic = mosaic;
        labels = [.. Dimensions.Select(dimension => ShortNames.Of(dimension.Levels, MaxLabelLength))];
        turnsTopLabels = labels[0].Sum(WidthOf) > AreaWidth;
        int top = TopMargin + (turnsTopLabels ? labels[0].Max(WidthOf) : 0);
        area = new(SideMargin, top, AreaWidth, AreaHeight);
        height = top + AreaHeight + BottomMargin;
    }

    private IReadOnlyList<Dimension> Dimensions => mosaic.Counts.Dimensions;

    public static Plot Of(Mosaic mosaic, string modelName)
    {
        string title = string.Join(" by ", mosaic.Counts.Dimensions.Select(dimension => dimension.Name));
        string caption =
            $"A tile's area follows its count. Blue cells have more than {modelName} expects, and red ones fewer. "
            + "Point at a tile for its levels, since a label that has no room is left out.";
        var drawing = new MosaicDrawing(mosaic);
        return new("mosaic", title, caption, SvgText.Document(Width, drawing.height, title, drawing.Body()));
    }

    private static string Hex(OxyColor color) => Message.Text($"#{color.R:x2}{color.G:x2}{color.B:x2}");

    private string Body()
    {
        svg.Append(Message.Text($"<rect width=\"{Width}\" height=\"{height}\" fill=\"white\"/>"));
        svg.Append(
            Message.Text(
                $"<g font-family=\"Helvetica, Arial, sans-serif\" font-size=\"12\" fill=\"{Hex(Palette.Text)}\">"
            )
        );
        ILookup<int, Tile> byDepth = mosaic.TilesIn(area).ToLookup(tile => tile.Levels.Length - 1);
        foreach (Tile cell in byDepth[Dimensions.Count - 1])
            DrawCell(cell);

        LabelTop([.. byDepth[0]]);
        LabelLeft([.. byDepth[1].Where(tile => tile.Levels[0] == 0)]);
        LabelBottom([.. byDepth[2].Where(tile => IsLast(tile, 1))]);
        LabelRight([.. byDepth[3].Where(tile => IsLast(tile, 0) && IsLast(tile, 2))]);
        DrawLegend();
        return svg.Append("</g></svg>").ToString();
    }

    private bool IsLast(Tile tile, int dimension) => tile.Levels[dimension] == Dimensions[dimension].Levels.Count - 1;

    private void DrawCell(Tile tile)
    {
        double residual = mosaic.ResidualOf(tile.FirstCell);
        string fill = Shades.FirstOrDefault(shade => residual < shade.Below, Shades[^1]).Fill;
        string levels = string.Join(", ", tile.Levels.Select((level, d) => Dimensions[d].Levels[level]));
        string count = TextTable.Count(mosaic.Counts[tile.FirstCell]);
        DrawRectangle(tile.Area, fill, tip: Message.Text($"{levels}: {count}, residual {residual:F2}"));
    }

    private void DrawLegend()
    {
        int baseline = height - LineHeight;
        DrawText("Pearson residual", area.Left - LabelGap, baseline, "end");
        foreach ((int k, (_, string fill, string name)) in Shades.Index())
        {
            var key = new OxyRect(area.Left + k * LegendEntryWidth, baseline - LineHeight + 3, LineHeight, LineHeight);
            DrawRectangle(key, fill, tip: name);
            DrawText(name, key.Right + LabelGap, baseline, "start");
        }
    }

    private void DrawRectangle(OxyRect box, string fill, string tip)
    {
        svg.Append(
            Message.Text(
                $"<rect x=\"{box.Left:F2}\" y=\"{box.Top:F2}\" width=\"{box.Width:F2}\" height=\"{box.Height:F2}\" "
            )
        );
        svg.Append(
            Message.Text(
                $"fill=\"{fill}\" stroke=\"{Stroke}\" stroke-width=\"0.5\"><title>{SvgText.Escape(tip)}</title></rect>"
            )
        );
    }

    private void DrawText(string text, double x, double y, string anchor) =>
        svg.Append(
            Message.Text($"<text x=\"{x:F1}\" y=\"{y:F1}\" text-anchor=\"{anchor}\">{SvgText.Escape(text)}</text>")
        );

    private void DrawTurned(string text, double x, double y, string anchor, int degrees, string weight = "normal")
    {
        svg.Append(
            Message.Text($"<g font-weight=\"{weight}\" transform=\"translate({x:F1} {y:F1}) rotate({degrees})\">")
        );
        DrawText(text, 0, 0, anchor);
        svg.Append("</g>");
    }

    private void DrawLine(ScreenPoint from, ScreenPoint to) =>
        svg.Append(
            Message.Text(
                $"<path d=\"M{from.X:F1} {from.Y:F1}L{to.X:F1} {to.Y:F1}\" stroke=\"{Stroke}\" stroke-width=\"0.7\"/>"
            )
        );
}
