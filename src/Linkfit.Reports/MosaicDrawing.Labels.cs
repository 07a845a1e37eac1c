using OxyPlot;

namespace Linkfit.Reports;

/// <summary>
/// The names of a mosaic's levels. Those of the first two dimensions stand only once, so they move aside for each other,
/// with a line to their tiles. Those of the next two repeat, so one that has no room is left out.
/// </summary>
internal sealed partial class MosaicDrawing
{
    private const int CharacterWidth = 7;
    private const int MaxLabelLength = 11;
    private const int MaxTitleLength = 50;

    /// <summary>The space between the tiles and their labels that the lines cross.</summary>
    private const int LeaderLength = 12;

    /// <summary>From the middle of a line of text to its baseline.</summary>
    private const double ToBaseline = LineHeight / 4.0;

    private const int TitleBaseline = LineHeight + 2;

    /// <summary>By dimension and level.</summary>
    private readonly string[][] labels;

    /// <summary>Whether the labels along the top read upwards, since they would not fit side by side.</summary>
    private readonly bool turnsTopLabels;

    private static int WidthOf(string label) => CharacterWidth * (label.Length + 1);

    /// <summary>The tiles in their order, without the smallest if a side has too few lines for them all.</summary>
    private static Tile[] Largest(Tile[] tiles, Func<Tile, double> sizeOf, double side)
    {
        HashSet<Tile> largest = [.. tiles.OrderByDescending(sizeOf).Take((int)(side / LineHeight))];
        return Array.FindAll(tiles, largest.Contains);
    }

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

    private void LabelTop(Tile[] tiles)
    {
        Tile[] named = Largest(tiles, tile => tile.Area.Width, area.Width);
        double[] middles = LabelSpread.Middles([.. named.Select(SpanOf)], area.Left, area.Right);
        double leaderTop = area.Top - LeaderLength;
        foreach ((Tile tile, double x) in named.Zip(middles))
        {
            DrawLine(new(x, leaderTop), new(tile.Area.Center.X, area.Top));
            if (turnsTopLabels)
                DrawTurned(LabelOf(tile), x + ToBaseline, leaderTop - ToBaseline, "start", degrees: -90);
            else
                DrawText(LabelOf(tile), x, leaderTop - ToBaseline, "middle");
        }
        DrawTitle(dimension: 0, area.Center.X, TitleBaseline, degrees: 0);

        (double, double) SpanOf(Tile tile) =>
            (tile.Area.Center.X, turnsTopLabels ? LineHeight : WidthOf(LabelOf(tile)));
    }

    private void LabelLeft(Tile[] tiles)
    {
        Tile[] named = Largest(tiles, tile => tile.Area.Height, area.Height);
        double[] middles = LabelSpread.Middles(
            [.. named.Select(tile => (tile.Area.Center.Y, (double)LineHeight))],
            area.Top,
            area.Bottom
        );
        double leaderLeft = area.Left - LeaderLength;
        foreach ((Tile tile, double y) in named.Zip(middles))
        {
            DrawLine(new(leaderLeft, y), new(area.Left, tile.Area.Center.Y));
            DrawText(LabelOf(tile), leaderLeft - ToBaseline, y + ToBaseline, "end");
        }
        DrawTitle(dimension: 1, TitleBaseline, area.Center.Y, degrees: -90);
    }

    private void LabelBottom(Tile[] tiles)
    {
        IEnumerable<Tile> largestFirst = tiles.OrderByDescending(tile => tile.Area.Width);
        foreach (Tile tile in WithRoom(largestFirst, tile => (tile.Area.Center.X, WidthOf(LabelOf(tile)))))
            DrawText(LabelOf(tile), tile.Area.Center.X, area.Bottom + TitleBaseline, "middle");
        DrawTitle(dimension: 2, area.Center.X, area.Bottom + 2.5 * LineHeight, degrees: 0);
    }

    private void LabelRight(Tile[] tiles)
    {
        IEnumerable<Tile> largestFirst = tiles.OrderByDescending(tile => tile.Area.Height);
        foreach (Tile tile in WithRoom(largestFirst, tile => (tile.Area.Center.Y, LineHeight)))
            DrawText(LabelOf(tile), area.Right + LabelGap, tile.Area.Center.Y + ToBaseline, "start");
        DrawTitle(dimension: 3, Width - LabelGap, area.Center.Y, degrees: -90);
    }

    private string LabelOf(Tile tile) => labels[tile.Levels.Length - 1][tile.Levels[^1]];

    private void DrawTitle(int dimension, double x, double y, int degrees)
    {
        if (dimension < Dimensions.Count)
            DrawTurned(Spelling.Shorten(Dimensions[dimension].Name, MaxTitleLength), x, y, "middle", degrees, "bold");
    }
}
