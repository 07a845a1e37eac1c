using System.Numerics;

namespace Linkfit.Matrices;

/// <summary>
/// The preconditioner of a <see cref="LevelSystem"/>. Rows join the levels of two factors into a graph, and a level with
/// one neighbour is eliminated exactly, which may leave that neighbour with one. So trees and chains, which would cost a
/// step for each link, cost none. The levels that remain are given their diagonal.
/// </summary>
internal sealed class PeeledLevels
{
    private readonly double[] inversePivots;
    private readonly List<(int Level, int Neighbour, double Share)> peeled = [];

    /// <param name="blocks">The information.</param>
    /// <param name="inverseDiagonal">By level. It is 0 for a level that is held at zero.</param>
    public PeeledLevels(BlockInformation blocks, double[] inverseDiagonal)
    {
        inversePivots = [.. inverseDiagonal];

        // With a third factor every row makes a triangle, and no level has one neighbour.
        if (blocks.Absorption.Factors.Length == 2)
            Peel(Links(blocks));
    }

    public void Solve(Vector<double>[] right, Vector<double>[] solution)
    {
        right.CopyTo(solution, 0);
        foreach ((int level, int neighbour, double share) in peeled)
            solution[neighbour] -= solution[level] * share;
        for (int level = 0; level < solution.Length; level++)
            solution[level] *= inversePivots[level];
        for (int k = peeled.Count - 1; k >= 0; k--)
            solution[peeled[k].Level] -= solution[peeled[k].Neighbour] * peeled[k].Share;
    }

    // Each pair of levels that share rows, with the weight of those rows.
    private List<(int First, int Second, double Weight)> Links(BlockInformation blocks)
    {
        Absorption absorption = blocks.Absorption;
        double[] weights = [.. blocks.RowWeights];
        long[] pairs = new long[weights.Length];
        for (int i = 0; i < pairs.Length; i++)
        {
            int row = absorption.Design.Rows[i];
            pairs[i] = (long)absorption.LevelOf(0, row) * absorption.Levels + absorption.LevelOf(1, row);
        }
        Array.Sort(pairs, weights);

        List<(int First, int Second, double Weight)> links = [];
        for (int i = 0; i < pairs.Length; i++)
        {
            (long first, long second) = Math.DivRem(pairs[i], absorption.Levels);
            if (inversePivots[first] == 0 || inversePivots[second] == 0)
                continue;
            if (i > 0 && pairs[i] == pairs[i - 1])
                links[^1] = links[^1] with { Weight = links[^1].Weight + weights[i] };
            else
                links.Add(((int)first, (int)second, weights[i]));
        }
        return links;
    }

    private void Peel(List<(int First, int Second, double Weight)> links)
    {
        // The exclusive or of the numbers of a level's links is, once it has just one, that link's number.
        int[] degrees = new int[inversePivots.Length];
        int[] lastLinks = new int[inversePivots.Length];
        foreach ((int k, (int first, int second, _)) in links.Index())
        {
            degrees[first]++;
            degrees[second]++;
            lastLinks[first] ^= k;
            lastLinks[second] ^= k;
        }

        for (int start = 0; start < degrees.Length; start++)
        {
            for (int level = start; degrees[level] == 1; )
            {
                (int first, int second, double weight) = links[lastLinks[level]];
                int neighbour = first == level ? second : first;
                double share = weight * inversePivots[level];
                double pivot = 1 / inversePivots[neighbour] - weight * share;
                if (!(pivot > 0))
                    break;

                inversePivots[neighbour] = 1 / pivot;
                peeled.Add((level, neighbour, share));
                degrees[level]--;
                degrees[neighbour]--;
                lastLinks[neighbour] ^= lastLinks[level];
                level = neighbour;
            }
        }
    }
}
