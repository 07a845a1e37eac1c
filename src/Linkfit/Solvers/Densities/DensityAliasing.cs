using Linkfit.Matrices;
using Linkfit.Numerics;

namespace Linkfit.Solvers;

/// <summary>
/// The columns of a density's parts that can be estimated. A part's are judged on the rows whose density it enters, as a
/// hurdle's mean enters only the positive counts.
/// </summary>
internal sealed record DensityAliasing(int[] Free, double[][] NullVectors)
{
    /// <summary>
    /// A score can be zero by chance, as where y equals the mean or two components of a mixture coincide. It is not also
    /// zero after each coefficient has moved by its own multiple of this share.
    /// </summary>
    private const double Nudge = 1e-6;

    public static DensityAliasing Find(
        Observations data,
        PartLayout layout,
        DensityPass pass,
        double[] beta,
        Resources resources
    )
    {
        double[][] scores = pass.RowScores(beta);
        double[][] nearby = scores.Any(own => own.Contains(0))
            ? pass.RowScores([.. beta.Select((value, j) => value * (1 + Nudge * (j + 1)))])
            : scores;
        List<int> free = [];
        List<double[]> nullVectors = [];
        foreach (int part in layout.All)
        {
            RowSet rows = RowsEntered(data.Rows, scores[part], nearby[part]);
            if (rows.Count == 0)
                continue;

            Design design = layout.DesignOf(part, data.Design).On(rows);
            Rank rank = Rank.Of(design, [.. Enumerable.Range(0, design.Size)], resources);
            free.AddRange(rank.Kept.Select(j => j + layout.StartOf(part)));
            nullVectors.AddRange(rank.ScaledNullVectors().Select(vector => layout.Spread(part, vector)));
        }
        return new([.. free], [.. nullVectors]);
    }

    private static RowSet RowsEntered(RowSet rows, double[] scores, double[] nearby) =>
        scores.Contains(0)
            ? rows with
            {
                List = [.. rows.All.Where((_, i) => scores[i] != 0 || nearby[i] != 0)],
            }
            : rows;
}
