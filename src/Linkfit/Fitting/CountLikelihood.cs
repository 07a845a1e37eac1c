using Linkfit.CompilerServices;
using Linkfit.Matrices;
using Linkfit.Numerics;

namespace Linkfit.Fitting;

/// <summary>
/// The log-likelihood of counts by one vector pass. A row's log-density is −½ of its loss plus terms in y alone, and those
/// dear terms are computed once for each count that occurs.
/// </summary>
internal sealed class CountLikelihood
{
    /// <summary>A sum of terms that are at most this many times its size keeps twelve digits.</summary>
    private const double MaxCancellation = 1e4;

    /// <summary>Counts below this are tallied in an array, which is much quicker than a dictionary.</summary>
    private const int SmallCounts = 256;

    private readonly Sample sample;
    private readonly Resources resources;
    private readonly (double Count, double Weight)[] counts;

    public CountLikelihood(Sample sample, Resources resources)
    {
        this.sample = sample;
        this.resources = resources;
        double[] ofSmall = new double[SmallCounts];
        Dictionary<double, double> ofOthers = [];
        RowSet rows = sample.Rows;
        for (int i = 0; i < rows.Count; i++)
        {
            double y = sample.Y[rows[i]];
            if (y is >= 0 and < SmallCounts && double.IsInteger(y))
                ofSmall[(int)y] += sample.WeightOf(rows[i]);
            else
                ofOthers[y] = ofOthers.GetValueOrDefault(y) + sample.WeightOf(rows[i]);
        }
        counts =
        [
            .. ofSmall.Index().Where(small => small.Item > 0).Select(small => ((double)small.Index, small.Item)),
            .. ofOthers.Select(pair => (pair.Key, pair.Value)),
        ];
    }

    public double Greatest => counts.Max(pair => pair.Count);

    public static bool Suits(FamilyKernel family) =>
        SupportRule.Of(family.Support).IsWhole && !family.IsQuasi && !family.BTakesPhi;

    /// <summary>Null if some η is on an edge, or the terms cancel, so that the rows must be taken one by one.</summary>
    public double? Log(FamilyKernel family, double[] etas)
    {
        RowSums sums = IrlsPass.SumsAt(sample, family, etas, resources);
        double total = -sums.Loss / 2;
        double magnitude = sums.Magnitude / 2;
        double anchor = family.Domain.Anchor;
        foreach ((double count, double weight) in counts)
        {
            double termsInY = family.LogDensity(count, anchor, phi: 1) + family.At(Quantity.Loss, count, anchor) / 2;
            total += weight * termsInY;
            magnitude += weight * Math.Abs(termsInY);
        }

        // The rows' rounding errors differ, so they grow only as the root of the number of different counts.
        bool keepsDigits = magnitude <= MaxCancellation * Math.Sqrt(counts.Length) * Math.Abs(total);
        return double.IsFinite(total) && keepsDigits ? total : null;
    }
}
