using System.Text;
using Linkfit.Inference;
using OxyPlot;

namespace Linkfit.Reports;

/// <summary>
/// A mosaic as SVG. The first four dimensions are named along the top, left, bottom and right. Lengths are in pixels.
/// </summary>
internal sealed class MosaicDrawing
{
    private const int Width = 720;
    private const int Height = 540;
    private const int LineHeight = 14;
    private const int CharacterWidth = 7;
    private const int MaxLabelLength = 12;
    private const int MaxTitleLength = 50;
    private const int LabelGap = 6;
    private const int LegendEntryWidth = 100;

    private static readonly OxyRect Area = new(left: 120, top: 44, width: 480, height: 410);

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

    private readonly StringBuilder svg = new();
    private readonly Mosaic mosaic;

    private MosaicDrawing(Mosaic mosaic) => this.mosaic = mosaic;

    private IReadOnlyList<Dimension> Dimensions => mosaic.Counts.Dimensions;

    public static Plot Of(Mosaic mosaic, string modelName)
    {
        string title = string.Join(" by ", mosaic.Counts.Dimensions.Select(dimension => dimension.Name));
        string caption =
            $"A tile's area follows its count. Blue cells have more than {modelName} expects, and red ones fewer. "
            + "Point at a tile for its levels, since a label that has no room is left out.";
        return new("mosaic", title, caption, SvgText.Document(Width, Height, title, new MosaicDrawing(mosaic).Body()));
    }

    private string Body()
    {
        svg.Append(Message.Text($"<rect width=\"{Width}\" height=\"{Height}\" fill=\"white\"/>"));
        svg.Append("<g font-family=\"Helvetica, Arial, sans-serif\" font-size=\"12\" fill=\"#39424e\">");
        ILookup<int, Tile> byDepth = mosaic.TilesIn(Area).ToLookup(tile => tile.Levels.Length - 1);
        foreach (Tile cell in byDepth[Dimensions.Count - 1])
            DrawCell(cell);

        LabelAcross(byDepth[0], Area.Top - LabelGap, titleY: LineHeight + 2);
        LabelDown(byDepth[1].Where(tile => tile.Levels[0] == 0), Area.Left - LabelGap, "end", titleX: LineHeight + 2);
        LabelAcross(
            byDepth[2].Where(tile => IsLast(tile, 1)),
            Area.Bottom + LineHeight + 2,
            titleY: Area.Bottom + 2.5 * LineHeight
        );
        LabelDown(
            byDepth[3].Where(tile => IsLast(tile, 0) && IsLast(tile, 2)),
            Area.Right + LabelGap,
            "start",
            titleX: Width - LabelGap
        );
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

    private void LabelAcross(IEnumerable<Tile> tiles, double y, double titleY)
    {
        IEnumerable<Tile> largestFirst = tiles.OrderByDescending(tile => tile.Area.Width);
        foreach (
            Tile tile in WithRoom(largestFirst, tile =>
                (tile.Area.Center.X, CharacterWidth * (LabelOf(tile).Length + 1))
            )
        )
        {
            DrawText(LabelOf(tile), tile.Area.Center.X, y, "middle");
        }
        if (tiles.FirstOrDefault() is { } first)
            DrawTitle(first, Area.Center.X, titleY, degrees: 0);
    }

    private void LabelDown(IEnumerable<Tile> tiles, double x, string anchor, double titleX)
    {
        IEnumerable<Tile> largestFirst = tiles.OrderByDescending(tile => tile.Area.Height);
        foreach (Tile tile in WithRoom(largestFirst, tile => (tile.Area.Center.Y, LineHeight)))
            DrawText(LabelOf(tile), x, tile.Area.Center.Y + LineHeight / 4.0, anchor);
        if (tiles.FirstOrDefault() is { } first)
            DrawTitle(first, titleX, Area.Center.Y, degrees: -90);
    }

    // A label that would run into an earlier one is left out. Its tile's tip still names it.
    private static IEnumerable<Tile> WithRoom(
        IEnumerable<Tile> tiles,
        Func<Tile, (double Middle, double Length)> spanOf
    )
    {
        List<(double Middle, double Length)> taken = [];
        foreach (Tile tile in tiles)
        {
            (double middle, double length) = spanOf(tile);
            if (taken.Exists(other => Math.Abs(other.Middle - middle) < (other.Length + length) / 2))
                continue;
            taken.Add((middle, length));
            yield return tile;
        }
    }

    private string LabelOf(Tile tile) =>
        Spelling.Shorten(Dimensions[tile.Levels.Length - 1].Levels[tile.Levels[^1]], MaxLabelLength);

    private void DrawLegend()
    {
        const int Baseline = Height - LineHeight;
        DrawText("Pearson residual", Area.Left - LabelGap, Baseline, "end");
        foreach ((int k, (_, string fill, string name)) in Shades.Index())
        {
            var key = new OxyRect(Area.Left + k * LegendEntryWidth, Baseline - LineHeight + 3, LineHeight, LineHeight);
            DrawRectangle(key, fill, tip: name);
            DrawText(name, key.Right + LabelGap, Baseline, "start");
        }
    }

    private void DrawRectangle(OxyRect area, string fill, string tip)
    {
        svg.Append(
            Message.Text(
                $"<rect x=\"{area.Left:F2}\" y=\"{area.Top:F2}\" width=\"{area.Width:F2}\" height=\"{area.Height:F2}\" "
            )
        );
        svg.Append(
            Message.Text(
                $"fill=\"{fill}\" stroke=\"#8a94a0\" stroke-width=\"0.5\"><title>{SvgText.Escape(tip)}</title></rect>"
            )
        );
    }

    private void DrawText(string text, double x, double y, string anchor) =>
        svg.Append(
            Message.Text($"<text x=\"{x:F1}\" y=\"{y:F1}\" text-anchor=\"{anchor}\">{SvgText.Escape(text)}</text>")
        );

    private void DrawTitle(Tile tile, double x, double y, int degrees)
    {
        svg.Append(Message.Text($"<g font-weight=\"bold\" transform=\"translate({x:F1} {y:F1}) rotate({degrees})\">"));
        DrawText(Spelling.Shorten(Dimensions[tile.Levels.Length - 1].Name, MaxTitleLength), 0, 0, "middle");
        svg.Append("</g>");
    }
}
