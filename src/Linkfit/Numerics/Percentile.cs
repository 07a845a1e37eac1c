namespace Linkfit.Numerics;

/// <summary>Sample quantiles as R's default, type 7, defines them.</summary>
internal static class Percentile
{
    /// <summary>Of sorted values, each repeated by its count.</summary>
    public static double Of((double X, double Count)[] sorted, double share)
    {
        return Between((sorted.Sum(p => p.Count) - 1) * share, At);

        double At(double rank) => sorted.FirstOrDefault(p => (rank -= p.Count) < 0, sorted[^1]).X;
    }

    public static double Of(double[] sorted, double share) => sorted.Length == 0 ? double.NaN : Between((sorted.Length - 1) * share, rank => sorted[(int)rank]);

    private static double Between(double place, Func<double, double> at)
    {
        double below = at(Math.Floor(place)), above = at(Math.Ceiling(place));
        return below == above ? below : below + (place - Math.Floor(place)) * (above - below);
    }
}
