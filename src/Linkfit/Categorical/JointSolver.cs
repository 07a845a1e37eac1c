using Linkfit.Fitting;
using Linkfit.Matrices;
using Linkfit.Numerics;
using Linkfit.Solvers;

namespace Linkfit.Categorical;

/// <summary>Minimises an objective from a valid start, and tells a listener of each point.</summary>
internal delegate Descent JointMethod(Objective objective, Evaluation start, Action<Evaluation>? visit);

/// <summary>
/// Takes a joint likelihood to its optimum, or to its limit under separation. It descends, and keeps the result if that
/// proves itself. Otherwise it searches the contests for separation, and takes the limit or else finishes the descent.
/// </summary>
internal sealed class JointSolver(JointProblem problem)
{
    /// <summary>An ordinary fit is done by then. One that is not has the data checked before it goes on.</summary>
    private const int QuickIterations = 25;

    /// <summary>
    /// Past this variance inflation the normal equations leave a step too few digits to prove anything.
    /// </summary>
    private const double MaxProvingInflation = 1e12;

    /// <summary>
    /// Up to this variance inflation, the information alone tells the dependent columns from the rest.
    /// </summary>
    private const double MaxCountedInflation = 1e7;

    /// <summary>The rounding of a score, with a wide margin.</summary>
    private const double FlatScore = 1e-8;

    /// <summary>The search holds every contest in memory, and this many entries take over a gigabyte.</summary>
    private const double MaxContestEntries = 1e8;

    private readonly IJointLikelihood likelihood = problem.Likelihood;
    private readonly FitOptions options = problem.Options;

    /// <summary>
    /// A method in place of the ones that the options name, as for problems too large for the information.
    /// </summary>
    public JointMethod? OwnMethod { get; init; }

    /// <summary>The points of every descent. The progress is counted afresh for each.</summary>
    public IterationLog Log { get; } = new(problem.Options);

    private int MaxIterations => options.MaxIterations ?? Newton.DefaultIterations;

    private bool UsesDefaultNewton => OwnMethod is null && options.Solver == Solver.FisherScoring;

    /// <summary>
    /// Whether the user chose neither a solver nor a limit, so that a descent may be cut short and resumed.
    /// </summary>
    private bool MayResume => options is { Solver: Solver.FisherScoring, MaxIterations: null };

    /// <summary>Solves for some coefficients, with the others held at the start.</summary>
    public Solution Solve(int[] columns, double[] start)
    {
        bool checksEarly = MayResume && problem.Ridge is null;
        if (checksEarly && UsesDefaultNewton && TryCountedSeparation(columns, start) is { } limit)
            return limit;

        Descent descent = Descend(columns, start, checksEarly ? QuickIterations : MaxIterations);
        if (RulesOutSeparation(descent) || IsMatrixFree(descent))
            return Solution.Of(descent);
        if (likelihood.ContestEntries > MaxContestEntries)
            return Unproven(descent);

        int[] unpenalised = Rank.Unpenalised(columns, problem.Ridge);
        if (ContestSeparation.Find(likelihood, unpenalised, options.Resources) is { } separation)
            return LimitUnder(separation, columns, start);

        // The data are not separated, so there is an optimum to go on to.
        if (descent.Outcome == Outcome.OutOfIterations && MayResume)
            descent = Descend(columns, descent.Beta, MaxIterations);
        return Solution.Of(descent);
    }

    // The limit under what counting finds, provided that the fit of the rest proves that there is no more.
    private Solution? TryCountedSeparation(int[] columns, double[] start)
    {
        if (likelihood.CountedSeparation(columns) is not var (direction, won) || !won.Contains(false))
            return null;

        // The information of the open contests has their null space.
        using Objective objective = likelihood.CreateObjective(won);
        Evaluation first = Begin(objective, start, Information.Observed);
        var rank = new DenseRank(first, likelihood.Bounds, columns);
        if (rank.Root.Inflation > MaxCountedInflation)
            return null;

        Descent descent = new Newton(objective, rank.Kept) { MaxIterations = QuickIterations, Visit = Log.Visit }.Run(
            first
        );
        if (!RulesOutSeparation(descent) || !rank.Aliased.All(j => IsFlatAlong(rank.NullVector(j), descent.At)))
            return null;
        return Solution.Of(descent) with { Infinite = rank.Undetermined(), Directions = [direction] };
    }

    // A column that was only nearly dependent would leave a score along its supposed null vector.
    private static bool IsFlatAlong(double[] nullVector, Evaluation at) =>
        Math.Abs(VectorOps.Dot(nullVector, at.Score)) <= FlatScore * VectorOps.Norm(nullVector);

    // As for a GLM, a Newton step that can move no linear predictor proves that there is no separation.
    private bool RulesOutSeparation(Descent descent)
    {
        if (descent is not { Outcome: Outcome.Converged, Step: { } step, Factor.Inflation: < MaxProvingInflation })
            return false;
        double reach = step.Zip(likelihood.Bounds, (change, bound) => Math.Abs(change) * bound).Sum();
        return reach <= OptimumChecks.MaxProvingStep;
    }

    // A problem that is too large for the information is not searched for separation either.
    private static bool IsMatrixFree(Descent descent) =>
        descent.At.Information == Information.None && descent.Outcome != Outcome.Diverged;

    // With neither a proof nor a search, small steps are no evidence of a finite optimum.
    private static Solution Unproven(Descent descent)
    {
        Solution solution = Solution.Of(descent);
        return solution.Outcome == Outcome.Converged ? solution with { Outcome = Outcome.Stuck } : solution;
    }

    // The fit of the contests that are still open is the limit of the whole.
    private Solution LimitUnder(ContestSeparation separation, int[] columns, double[] start)
    {
        Solution limit = separation.IsComplete
            ? new(Outcome.Converged, start, Iterations: 0)
            : Solution.Of(DescendOnOpenContests(separation, columns, start));
        return limit with { Infinite = separation.OpenRank.Undetermined(), Directions = separation.Directions };
    }

    // Whatever method the options name, the limit is found by the default one.
    private Descent DescendOnOpenContests(ContestSeparation separation, int[] columns, double[] start)
    {
        int[] determined = [.. columns.Except(separation.OpenRank.Aliased)];
        using Objective objective = likelihood.CreateObjective(separation.Won);
        return RunNewton(objective, determined, start, MaxIterations);
    }

    // Only the default method takes its limit from here. The others read the options.
    private Descent Descend(int[] columns, double[] start, int newtonIterations)
    {
        using Objective objective = likelihood.CreateObjective();
        return UsesDefaultNewton
            ? RunNewton(objective, columns, start, newtonIterations)
            : RunOtherMethod(objective, columns, start);
    }

    private Descent RunNewton(Objective objective, int[] columns, double[] start, int iterations)
    {
        Evaluation at = Begin(objective, start, Information.Observed);
        var newton = new Newton(objective, columns) { MaxIterations = iterations, Visit = Log.Visit };
        return newton.Run(at);
    }

    private Descent RunOtherMethod(Objective objective, int[] columns, double[] start)
    {
        Information wanted = options.Solver == Solver.Newton ? Information.Observed : Information.None;
        Evaluation at = Begin(objective, start, wanted);
        if (OwnMethod is not null)
            return OwnMethod(objective, at, Log.Visit);
        if (options.Solver == Solver.BlockNewton)
            throw Error.Request($"The block Newton solver is for multinomial models.");

        var chosen = new ChosenSolver(problem.Sample, options.ForSolvers, Log.Visit);
        return chosen.Run(objective, at, columns, batch => likelihood.CreateObjective(rows: batch));
    }

    // Every descent begins here: it takes on the ridge, counts its progress from zero, and checks its start.
    private Evaluation Begin(Objective objective, double[] start, Information wanted)
    {
        objective.Ridge = problem.Ridge;
        Log.RestartCount();
        Evaluation at = objective.Evaluate(start, wanted);
        if (!at.IsValid)
            throw Error.Request($"The likelihood is zero at the start. Thresholds must rise.");
        return at;
    }
}
