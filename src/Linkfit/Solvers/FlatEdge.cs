using Linkfit.CompilerServices;
using Linkfit.Matrices;
using Linkfit.Numerics;

namespace Linkfit.Solvers;

/// <summary>
/// Finds an optimum on the boundary where the likelihood is too flat for the steps to get there, as that of a count of 0
/// is when its mean falls as a high power of the distance. It is separation, toward a finite end.
/// </summary>
internal static class FlatEdge
{
    /// <summary>
    /// The estimates stop short by this share of the way, so that rounding does not carry a row past the edge.
    /// </summary>
    private const double Shortfall = 1e-10;

    /// <summary>The solution on the edge, or null if no direction leads there without loss.</summary>
    public static Solution? Reach(Observations data, EtaDomain domain, Descent descent, Rank rank, Resources resources)
    {
        if (!domain.IsBounded)
            return null;
        if (Separation.Find(data.Design, row => domain.BoundedSideOf(data.Y[row]), rank, resources) is not { } found)
            return null;

        double[] direction = found.Directions[0];
        double[] etas = RowPass.Multiply(data.Design, descent.Beta, data.Offset, resources);
        double[] moves = RowPass.Multiply(data.Design, direction, offset: null, resources);
        int first = Enumerable.Range(0, etas.Length).Where(i => Math.Abs(moves[i]) > 1).MinBy(ShareToEdge);
        double share = ShareToEdge(first);
        return Solution.Of(descent) with
        {
            Beta = descent.Beta.PlusScaled(direction, (1 - Shortfall) * share),
            EdgeWidth = Shortfall * share * Math.Abs(moves[first]),
        };

        double ShareToEdge(int i) => ((moves[i] > 0 ? domain.High : domain.Low) - etas[i]) / moves[i];
    }
}
