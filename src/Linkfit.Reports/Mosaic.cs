using OxyPlot;

namespace Linkfit.Reports;

/// <summary>The place of the cells that share their first few levels. With every level it is one cell's.</summary>
/// <param name="Levels">Those levels.</param>
/// <param name="FirstCell">The number of the first such cell.</param>
/// <param name="Area">Where they are drawn.</param>
internal sealed record Tile(int[] Levels, int FirstCell, OxyRect Area);

/// <summary>
/// A table cut into tiles: across by its first dimension, down by its second, across by its third, and so on.
/// </summary>
internal sealed class Mosaic
{
    /// <summary>More tiles could not be told apart.</summary>
    private const int MaxCells = 2500;

    /// <summary>The gap between the first two dimensions' tiles. It halves with every two more.</summary>
    private const double WidestGap = 6;

    /// <summary>The gaps never take more than this share of a side.</summary>
    private const double MaxGapShare = 0.2;

    /// <param name="table">The table.</param>
    /// <param name="fitted">A model's counts, or null for those of independence.</param>
    public Mosaic(ContingencyTable table, CellValues? fitted)
    {
        CellValues counts = table.Counts;
        if (counts.Count > MaxCells)
            throw Error.Limit($"A mosaic plot takes at most {MaxCells} cells, and this table has {counts.Count}.");
        if (fitted is not null && fitted.Shape != counts.Shape)
            throw Error.Request($"The model is of a {fitted.Shape} table, and this one is {counts.Shape}.");
        Counts = counts;
        Expected = fitted ?? table.ExpectedCounts();
    }

    public CellValues Counts { get; }

    public CellValues Expected { get; }

    public double ResidualOf(int cell) =>
        Expected[cell] > 0 ? (Counts[cell] - Expected[cell]) / Math.Sqrt(Expected[cell]) : 0;

    /// <summary>The tiles of every depth, within an area.</summary>
    public IEnumerable<Tile> TilesIn(OxyRect area) => Within(new(Levels: [], FirstCell: 0, area), Counts.Count);

    private IEnumerable<Tile> Within(Tile whole, int cells)
    {
        int depth = whole.Levels.Length;
        if (depth == Counts.Dimensions.Count)
            yield break;

        int levels = Counts.Dimensions[depth].Levels.Count;
        int cellsEach = cells / levels;
        bool isAcross = depth % 2 == 0;
        OxyRect area = whole.Area;
        double length = isAcross ? area.Width : area.Height;
        double gap = Math.Min(WidestGap / (1 << (depth / 2)), MaxGapShare * length / levels);
        double total = Sum(whole.FirstCell, cells);
        double start = 0;
        for (int level = 0; level < levels; level++)
        {
            int firstCell = whole.FirstCell + level * cellsEach;
            double share = total > 0 ? Sum(firstCell, cellsEach) / total : 1.0 / levels;
            double size = share * (length - gap * (levels - 1));
            OxyRect part = isAcross
                ? new(area.Left + start, area.Top, size, area.Height)
                : new(area.Left, area.Top + start, area.Width, size);
            var tile = new Tile([.. whole.Levels, level], firstCell, part);
            foreach (Tile inner in Within(tile, cellsEach).Prepend(tile))
                yield return inner;
            start += size + gap;
        }
    }

    private double Sum(int firstCell, int cells) => Enumerable.Range(firstCell, cells).Sum(cell => Counts[cell]);
}
