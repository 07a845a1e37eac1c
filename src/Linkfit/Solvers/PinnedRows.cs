using Linkfit.CompilerServices;
using Linkfit.Matrices;

namespace Linkfit.Solvers;

/// <summary>
/// Finds the rows whose columns are all zero, so that their η is their offset whatever the coefficients are. If that η is
/// on the edge of the domain and fits the response exactly, as at x = y = 0 in y ~ 0 + x, the row has no score there to
/// compute, and nothing to say about the coefficients.
/// </summary>
internal static class PinnedRows
{
    /// <summary>The other rows, or null if none is pinned or all are.</summary>
    public static RowSet? Others(Observations data, EtaDomain domain)
    {
        if (data.Design.HasIntercept || !domain.IsBounded)
            return null;
        RowSet others = data.Design.RowsWhere(page => OthersIn(page, data, domain));
        return others.Count > 0 && others.Count < data.Rows.Count ? others : null;
    }

    private static RowSet OthersIn(Design page, Observations data, EtaDomain domain)
    {
        RowSet fittedAtEdge = page.Rows.Where(row => IsFittedAtEdge(data.Y[row], data.Offset?[row] ?? 0, domain));
        HashSet<int> pinned = [];
        foreach ((int i, List<(int, double)> entries) in RowPass.Entries(page.On(fittedAtEdge)).Index())
        {
            if (entries.Count == 0)
                pinned.Add(fittedAtEdge[i]);
        }
        return pinned.Count == 0 ? page.Rows : page.Rows.Where(row => !pinned.Contains(row));
    }

    private static bool IsFittedAtEdge(double y, double eta, EtaDomain domain)
    {
        bool isAtEdge = eta == domain.Low || eta == domain.High;
        return isAtEdge && y == domain.MeanAtEnd(isLowEnd: eta == domain.Low);
    }
}
