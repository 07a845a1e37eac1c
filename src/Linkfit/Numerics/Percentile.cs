namespace Linkfit.Numerics;

/// <summary>Sample quantiles as R's default, type 7, defines them.</summary>
internal static class Percentile
{
    /// <summary>Of sorted values, each repeated by its count.</summary>
    public static double Of((double X, double Count)[] sorted, double share)
    {
        double total = sorted.Sum(value => value.Count);
        return Interpolate((total - 1) * share, rank => ValueAtRank(sorted, rank));
    }

    /// <summary>Of values that can only be gone through, in no order, and whose counts have some total.</summary>
    public static double[] Of(IEnumerable<(double X, double Count)[]> pages, double total, double[] shares)
    {
        double[] ranks = Array.ConvertAll(shares, share => (total - 1) * share);
        double[] whole = [.. ranks.Select(rank => Math.Floor(rank)).Union(ranks.Select(rank => Math.Ceiling(rank)))];
        double[] values = whole.Length == 0 ? [] : RankSelection.Of(pages, whole);
        return Array.ConvertAll(ranks, rank => Interpolate(rank, own => values[Array.IndexOf(whole, own)]));
    }

    /// <summary>Of sorted values, or NaN if there are none.</summary>
    public static double Of(double[] sorted, double share)
    {
        if (sorted.Length == 0)
            return double.NaN;
        return Interpolate((sorted.Length - 1) * share, rank => sorted[(int)rank]);
    }

    /// <summary>
    /// The places of some values, in rising groups cut at their quantiles. Equal values stay together, so there may be
    /// fewer.
    /// </summary>
    public static int[][] Groups((double X, double Count)[] values, int groups)
    {
        if (values.Length == 0)
            return [];

        double[] cuts = Cuts(SortAndScale(values), groups);
        IEnumerable<IGrouping<int, int>> placesByGroup = Enumerable
            .Range(0, values.Length)
            .GroupBy(place => GroupOf(values[place].X, cuts));
        return [.. placesByGroup.OrderBy(group => group.Key).Select(group => group.ToArray())];
    }

    /// <summary>
    /// The value at a rank counted from 0, which lies on the line between those at the whole ranks beside it.
    /// </summary>
    private static double Interpolate(double rank, Func<double, double> valueAtWholeRank)
    {
        double below = valueAtWholeRank(Math.Floor(rank));
        double above = valueAtWholeRank(Math.Ceiling(rank));

        // Equal infinities would give NaN below.
        if (below == above)
            return below;
        double fraction = rank - Math.Floor(rank);
        return below + fraction * (above - below);
    }

    private static double ValueAtRank((double X, double Count)[] sorted, double rank)
    {
        double remaining = rank;
        foreach ((double x, double count) in sorted)
        {
            remaining -= count;
            if (remaining < 0)
                return x;
        }
        return sorted[^1].X;
    }

    private static (double X, double Count)[] SortAndScale((double X, double Count)[] values)
    {
        double[] keys = [.. values.Select(value => value.X)];
        (double X, double Count)[] sorted = [.. values];
        Array.Sort(keys, sorted);

        // Weights that are not counts are scaled to average 1, so that there is a quantile between each two rows.
        double total = values.Sum(value => value.Count);
        double unit = total < values.Length ? total / values.Length : 1;
        return [.. sorted.Select(value => (value.X, value.Count / unit))];
    }

    /// <summary>The distinct quantiles between the groups, but for any that equals the least value.</summary>
    private static double[] Cuts((double X, double Count)[] sorted, int groups)
    {
        double least = sorted[0].X;
        IEnumerable<double> quantiles = Enumerable.Range(1, groups - 1).Select(k => Of(sorted, (double)k / groups));
        return [.. quantiles.Where(quantile => quantile > least).Distinct()];
    }

    /// <summary>The number of cuts below a value, so that a value on a cut joins the lower group.</summary>
    private static int GroupOf(double x, double[] cuts)
    {
        int found = Array.BinarySearch(cuts, x);
        return found < 0 ? ~found : found;
    }
}
