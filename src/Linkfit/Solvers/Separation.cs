using Linkfit.Matrices;
using Linkfit.Numerics;

namespace Linkfit.Solvers;

/// <summary>
/// Directions along which the likelihood rises for ever. Each has its way with the rows that those before leave.
/// </summary>
/// <param name="Directions">Scaled so that one moves a separated row's η by over 1, and any other's by less.</param>
/// <param name="Remaining">The rows that they do not separate.</param>
internal sealed record SeparatingDirection(double[][] Directions, RowSet Remaining);

/// <summary>
/// Decides from the data whether an estimate is infinite. Call a row extreme when its likelihood rises for ever as η
/// goes one way s, as a binomial 0 or 1 or a Poisson 0 does. The data are separated if some direction d has s·x·d ≥ 0
/// in every extreme row, has x·d = 0 in all others, and moves some row (Albert and Anderson 1984).
/// </summary>
internal static class Separation
{
    /// <summary>A row counts as moved when its margin is this many times the rounding.</summary>
    private const double ClearMargin = 1e3;

    /// <summary>
    /// A separation, or null if there is none. Beside very many levels, it looks only among the other columns.
    /// </summary>
    /// <param name="design">The rows.</param>
    /// <param name="signOf">For a source row, the way in which its η may run off: +1, −1, or 0 for neither.</param>
    /// <param name="rank">The design's independent columns, of those that are free to be infinite.</param>
    /// <param name="resources">The threads.</param>
    public static SeparatingDirection? Find(Design design, Func<int, int> signOf, Rank rank, Resources resources)
    {
        RowSet extreme = design.Rows.Where(row => signOf(row) != 0);
        if (extreme.Count == 0)
            return null;

        if (rank.DirectionsThatFix(design.Rows.Where(row => signOf(row) == 0), resources) is not { } basis)
            return AmongOtherColumns(new Absorption(design).Rest, signOf, rank, resources);
        if (basis.Length == 0)
            return null;

        if (new SeparationSearch(design.On(extreme), signOf, basis, resources).Run() is not { } found)
            return null;

        // Rows moved only faintly stay for now: the fit of the remainder looks again. The cap makes sure that
        // at least the row moved furthest is set aside.
        double threshold = Math.Min(ClearMargin * found.Rounding, found.GreatestMargin / 2);
        double[] scaled = Array.ConvertAll(found.Direction, value => value / threshold);
        return new([scaled], design.RowsWhere(Unmoved));

        RowSet Unmoved(Design page)
        {
            double[] moves = RowPass.Multiply(page, found.Direction, offset: null, resources);
            return page.Rows with { List = [.. page.Rows.All.Where((row, i) => signOf(row) * moves[i] <= threshold)] };
        }
    }

    private static SeparatingDirection? AmongOtherColumns(
        ColumnSelection rest,
        Func<int, int> signOf,
        Rank whole,
        Resources resources
    )
    {
        Rank rank = Rank.Of(rest.Design, rest.PlacesOf(whole.Kept), resources);
        if (Find(rest.Design, signOf, rank, resources) is not { } found)
            return null;
        return found with { Directions = Array.ConvertAll(found.Directions, direction => rest.Spread(direction)) };
    }
}
