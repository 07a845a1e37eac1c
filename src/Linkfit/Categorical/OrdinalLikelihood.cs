using Linkfit.Fitting;
using Linkfit.Matrices;
using Linkfit.Numerics;
using Linkfit.Solvers;

namespace Linkfit.Categorical;

/// <summary>
/// The cumulative-link likelihood, in which a row has two contests: to raise its upper cut and lower the other.
/// </summary>
internal sealed class OrdinalLikelihood(Sample sample, int thresholdCount, Link link, Resources resources)
    : IJointLikelihood
{
    public double[] Bounds { get; } = [.. sample.Design.Bounds, .. Enumerable.Repeat(1.0, thresholdCount)];

    // Each of the two holds the row's entries and one threshold.
    public double ContestEntries =>
        2.0 * sample.Rows.Count * (1 + sample.Design.Dense.Length + sample.Design.Factors.Length);

    // A cut that a row lacks is an empty contest, so that every row has two places.
    public IEnumerable<IEnumerable<(int Index, double Value)>> Contests()
    {
        foreach ((int i, List<(int, double)> x) in RowPass.Entries(sample.Design).Index())
        {
            int y = (int)sample.Y[sample.Rows[i]];
            yield return y < thresholdCount ? Contest(x, threshold: y, sign: 1) : [];
            yield return y > 0 ? Contest(x, threshold: y - 1, sign: -1) : [];
        }
    }

    public Objective CreateObjective(bool[]? won, RowSet? rows) =>
        new OrdinalObjective(sample.On(rows ?? sample.Rows), thresholdCount, link, won, resources);

    // ±(θ − x·β).
    private IEnumerable<(int Index, double Value)> Contest(List<(int, double)> x, int threshold, double sign)
    {
        foreach ((int j, double value) in x)
            yield return (j, -sign * value);
        yield return (sample.Design.Size + threshold, sign);
    }
}
