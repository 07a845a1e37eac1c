namespace Linkfit.Sql;

/// <summary>Packs sets of factors into few grids, so that a row is counted in few cells.</summary>
internal static class GridCover
{
    /// <summary>
    /// Grids among which each set is covered. None has more cells than the limit, unless one set has.
    /// </summary>
    public static List<Grid> Of(IEnumerable<SqlFactor[]> sets, double maxCells)
    {
        List<SqlFactor[]> uncovered = [.. sets.Where(set => set.Length > 0).OrderByDescending(Grid.SizeOf)];
        List<Grid> grids = [];
        while (uncovered.Count > 0)
        {
            SqlFactor[] factors = uncovered[0];
            while (BestGrowth(factors, uncovered, maxCells) is { } grown)
                factors = grown;
            grids.Add(new(factors));
            uncovered.RemoveAll(grids[^1].Covers);
        }
        return grids;
    }

    // Of the ways to take in one more set, the one that the most sets ask for, and then the largest.
    private static SqlFactor[]? BestGrowth(SqlFactor[] factors, List<SqlFactor[]> uncovered, double maxCells)
    {
        double room = maxCells / Grid.SizeOf(factors);
        SqlFactor[]? added = uncovered
            .Select(set => set.Except(factors).ToArray())
            .Where(lacking => lacking.Length > 0 && Grid.SizeOf(lacking) <= room)
            .GroupBy(lacking => lacking[0])
            .MaxBy(alike => (alike.Count(), alike.Key.Levels.Length))
            ?.MinBy(lacking => lacking.Length);
        return added is null ? null : [.. factors, .. added];
    }
}
