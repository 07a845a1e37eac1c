using Linkfit.Matrices;
using Linkfit.Numerics;
using Linkfit.Solvers;

namespace Linkfit.Categorical;

/// <summary>
/// The conditional logit's likelihood, in which each case has a contest with each control of its stratum.
/// </summary>
internal sealed class ConditionalLikelihood(Stratum[] strata, double[] bounds, Resources resources) : IJointLikelihood
{
    public double[] Bounds => bounds;

    public double ContestEntries =>
        strata.Sum(stratum => (double)stratum.Cases * stratum.Controls * stratum.Columns.Length);

    public IEnumerable<IEnumerable<(int Index, double Value)>> Contests() =>
        strata.SelectMany(Pairs, (stratum, pair) => stratum.Entries(pair.Case.X.Minus(pair.Control.X)));

    // No solver that takes batches of rows is allowed for this model.
    public Objective CreateObjective(bool[]? won, RowSet? rows) =>
        new ConditionalObjective(won is null ? strata : StrataInLimit(won), bounds.Length, resources);

    private static IEnumerable<(StratumMember Case, StratumMember Control)> Pairs(Stratum stratum)
    {
        foreach (StratumMember @case in stratum.Members.Where(member => member.IsCase))
        {
            foreach (StratumMember control in stratum.Members.Where(member => !member.IsCase))
                yield return (@case, control);
        }
    }

    // In the limit a stratum keeps just the rows whose contests are still open.
    private Stratum[] StrataInLimit(bool[] won)
    {
        var open = new HashSet<StratumMember>(ReferenceEqualityComparer.Instance);
        foreach ((StratumMember @case, StratumMember control) in strata.SelectMany(Pairs).Where((_, k) => !won[k]))
        {
            open.Add(@case);
            open.Add(control);
        }
        return [.. strata.Select(Reduced).Where(stratum => stratum.IsMixed)];

        Stratum Reduced(Stratum stratum) => new(stratum.Columns, Array.FindAll(stratum.Members, open.Contains));
    }
}
