using Linkfit.Matrices;
using Linkfit.Numerics;
using Linkfit.Solvers;

namespace Linkfit.Categorical;

/// <summary>The separation of a joint likelihood: the directions that win some contests and lose none.</summary>
/// <param name="Directions">Each moves only contests that those before it leave open.</param>
/// <param name="Won">For each contest, whether some direction wins it.</param>
/// <param name="OpenRank">Which of the unpenalised coefficients the contests left open determine.</param>
internal sealed record ContestSeparation(double[][] Directions, bool[] Won, Rank OpenRank)
{
    /// <summary>Whether every contest is won, which leaves nothing to fit.</summary>
    public bool IsComplete => !Won.Contains(false);

    /// <summary>Treats each contest as a row whose η may run off upward. Null when there is no separation.</summary>
    public static ContestSeparation? Find(IJointLikelihood likelihood, int[] unpenalised, Resources resources)
    {
        double[] bounds = likelihood.Bounds;
        Design contests = Design.FromSparseRows(SparseRows.Of(likelihood.Contests(), bounds.Length), bounds);
        Design open = contests;
        Rank rank = Rank.Of(open, unpenalised, resources);
        List<double[]> directions = [];
        while (open.RowCount > 0 && Separation.Find(open, signOf: _ => 1, rank, resources) is { } separation)
        {
            directions.AddRange(separation.Directions);
            open = open.On(separation.Remaining);
            rank = Rank.Of(open, unpenalised, resources);
        }
        if (directions.Count == 0)
            return null;

        bool[] won = new bool[contests.RowCount];
        Array.Fill(won, true);
        foreach (int contest in open.Rows.All)
            won[contest] = false;
        return new(new FewestColumns(contests, signOf: _ => 1, resources).Restate([.. directions]), won, rank);
    }
}
