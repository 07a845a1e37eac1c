using Linkfit.Fitting;
using Linkfit.Matrices;
using Linkfit.Numerics;
using Linkfit.Solvers;

namespace Linkfit.Categorical;

/// <summary>The multinomial likelihood, in which a row's own class has a contest with each of the others.</summary>
internal sealed class MultinomialLikelihood(Sample sample, ClassLayout layout, Resources resources) : IJointLikelihood
{
    public double[] Bounds { get; } = layout.Repeated(sample.Design.Bounds);

    // A contest holds a row's entries twice, once for each class.
    public double ContestEntries =>
        2.0 * sample.Rows.Count * layout.Classes * (sample.Design.Dense.Length + sample.Design.Factors.Length);

    public IEnumerable<IEnumerable<(int Index, double Value)>> Contests()
    {
        foreach ((int i, List<(int, double)> x) in RowPass.Entries(sample.Design).Index())
        {
            int own = (int)sample.Y[sample.Rows[i]];
            for (int other = 0; other < layout.Classes; other++)
            {
                if (other != own)
                    yield return Contest(x, own, other);
            }
        }
    }

    public (double[] Direction, bool[] Won)? CountedSeparation(int[] free) =>
        layout.HasBaseline ? EmptyCells.Find(sample, layout, free) : null;

    public Objective CreateObjective(bool[]? won, RowSet? rows) =>
        new MultinomialObjective(sample.On(rows ?? sample.Rows), layout, won, resources);

    // x·β_own − x·β_other.
    private IEnumerable<(int Index, double Value)> Contest(List<(int, double)> x, int own, int other)
    {
        foreach ((int j, double value) in x)
        {
            yield return (layout.StartOf(own) + j, value);
            yield return (layout.StartOf(other) + j, -value);
        }
    }
}
