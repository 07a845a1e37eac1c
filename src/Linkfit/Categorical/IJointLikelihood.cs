using Linkfit.Matrices;
using Linkfit.Solvers;

namespace Linkfit.Categorical;

/// <summary>
/// A likelihood whose terms each depend on several linear predictors. It rises whenever a contest does: a linear
/// function of the coefficients, such as "this row's own class against that one". Separation is then a matter of
/// contests, and one that a separating direction raises without end is said to be won.
/// </summary>
internal interface IJointLikelihood
{
    /// <summary>An upper bound on each coefficient's multiplier.</summary>
    double[] Bounds { get; }

    /// <summary>A bound on the entries that <see cref="Contests"/> would hold.</summary>
    double ContestEntries { get; }

    /// <summary>Each contest, as the multipliers of the coefficients that it involves.</summary>
    IEnumerable<IEnumerable<(int Index, double Value)>> Contests();

    /// <summary>
    /// A direction in some coefficients that counting shows to win contests and lose none, if there is one.
    /// </summary>
    (double[] Direction, bool[] Won)? CountedSeparation(int[] free) => null;

    /// <param name="won">For each contest, whether to take it as won outright. None is by default.</param>
    /// <param name="rows">A batch of rows, in place of them all.</param>
    Objective CreateObjective(bool[]? won = null, RowSet? rows = null);
}
