using Linkfit.Matrices;
using Linkfit.Numerics;

namespace Linkfit.Solvers;

/// <summary>
/// Restates a separation with no more columns than it needs. When x alone separates the rows, so does x plus a little of
/// any z. The search finds such a mixture, which would report z as infinite although it plays no part.
/// </summary>
/// <param name="design">All the rows, separated or not.</param>
/// <param name="signOf">See <see cref="Separation.Find"/>.</param>
/// <param name="resources">The threads.</param>
internal sealed class FewestColumns(Design design, Func<int, int> signOf, Resources resources)
{
    /// <summary>Each column that is tried on its own costs a search, so more than this are left as they are.</summary>
    private const int MaxTriedSingly = 16;

    /// <summary>Directions that separate the same rows as those found.</summary>
    public double[][] Restate(double[][] directions)
    {
        int[] moved = [.. Enumerable.Range(0, design.Size).Where(j => directions.Any(d => Moves(d, j)))];
        RowSet separated = design.RowsWhere(page => SeparatedIn(page, directions));

        int[] needed = SurelyNeeded(design.On(separated), moved);
        if (needed.Length == moved.Length)
            return directions;

        // The columns that move η furthest are the likeliest to be needed.
        double[] deviations = ColumnSums.Moments(new(design, Y: []), resources).Deviations;
        List<int> doubtful =
        [
            .. moved.Except(needed).OrderByDescending(j => Math.Abs(directions[0][j]) * deviations[j]),
        ];
        for (int count = 0; count < doubtful.Count; count = Math.Max(1, 2 * count))
        {
            if (TryWith(doubtful.Take(count)) is not { } fewer)
                continue;
            directions = fewer;
            doubtful = doubtful[..count];
        }

        for (int k = doubtful.Count - 1; k >= 0 && doubtful.Count is > 1 and <= MaxTriedSingly; k--)
        {
            if (TryWith(doubtful.Where((_, place) => place != k)) is not { } fewer)
                continue;
            directions = fewer;
            doubtful.RemoveAt(k);
        }
        return directions;

        double[][]? TryWith(IEnumerable<int> some) => Separate([.. needed.Concat(some).Order()], separated.Count);
    }

    private RowSet SeparatedIn(Design page, double[][] directions)
    {
        double[] eta = new LinearPredictor(new double[design.Size], directions).On(page, offset: null, resources);
        return page.Rows with { List = [.. page.Rows.All.Where((_, i) => eta[i] != 0)] };
    }

    private bool Moves(double[] direction, int column) => Math.Abs(direction[column]) * design.Bounds[column] > 1;

    // The intercept, which only places the divide, and any column that is alone in moving some separated row.
    private int[] SurelyNeeded(Design separated, int[] moved)
    {
        HashSet<int> needed = design.HasIntercept && moved.Contains(0) ? [0] : [];
        HashSet<int> isMoved = [.. moved];
        foreach (List<(int Index, double Value)> row in RowPass.Entries(separated))
        {
            if (row.FindAll(entry => isMoved.Contains(entry.Index)) is [(int only, _)])
                needed.Add(only);
        }
        return [.. needed];
    }

    // Null if these columns cannot separate that many rows.
    private double[][]? Separate(int[] columns, int separatedRows)
    {
        List<double[]> directions = [];
        Design open = design;
        while (columns.Length > 0 && design.RowCount - open.RowCount < separatedRows)
        {
            if (Separation.Find(open, signOf, Rank.Of(open, columns, resources), resources) is not { } separation)
                return null;
            directions.AddRange(separation.Directions);
            open = open.On(separation.Remaining);
        }
        return design.RowCount - open.RowCount == separatedRows ? [.. directions] : null;
    }
}
