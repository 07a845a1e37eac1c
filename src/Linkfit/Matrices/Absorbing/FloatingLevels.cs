namespace Linkfit.Matrices;

/// <summary>
/// Finds the aliasing between absorbed factors. Rows join the levels of two factors into groups, as jobs join workers and
/// firms. In a group with no level that is held, one factor's effects can all rise as the other's fall, so the group's
/// last level is aliased.
/// </summary>
internal static class FloatingLevels
{
    /// <summary>The levels of each such group, in rising order.</summary>
    /// <param name="blocks">The information.</param>
    /// <param name="isHeld">By level: whether it is fixed at zero, or held near it by a ridge.</param>
    public static List<int[]> Find(BlockInformation blocks, bool[] isHeld)
    {
        List<int[]> groups = [];
        bool[] held = [.. isHeld];
        for (int later = 1; later < blocks.Absorption.Factors.Length; later++)
        {
            for (int earlier = 0; earlier < later; earlier++)
            {
                foreach (int[] group in GroupsOf(blocks, earlier, later, held))
                {
                    groups.Add(group);
                    held[group[^1]] = true;
                }
            }
        }
        return groups;
    }

    private static int[][] GroupsOf(BlockInformation blocks, int first, int second, bool[] isHeld)
    {
        Absorption absorption = blocks.Absorption;
        int[] parents = [.. Enumerable.Range(0, absorption.Levels)];
        for (int i = 0; i < blocks.RowWeights.Length; i++)
        {
            int row = absorption.Design.Rows[i];
            if (blocks.RowWeights[i] > 0)
                parents[RootOf(absorption.LevelOf(first, row))] = RootOf(absorption.LevelOf(second, row));
        }

        int[] levels = [.. LevelsOf(first), .. LevelsOf(second)];
        HashSet<int> anchored = [.. levels.Where(level => isHeld[level]).Select(RootOf)];
        return
        [
            .. levels
                .Where(level => !anchored.Contains(RootOf(level)))
                .GroupBy(RootOf)
                .Select(group => group.ToArray()),
        ];

        IEnumerable<int> LevelsOf(int factor) =>
            Enumerable.Range(absorption.FirstLevels[factor], absorption.Factors[factor].Columns.Length);

        // Each step halves the path for next time.
        int RootOf(int level)
        {
            while (parents[level] != level)
                level = parents[level] = parents[parents[level]];
            return level;
        }
    }
}
