using Linkfit.CompilerServices;
using Linkfit.Matrices;
using Linkfit.Numerics;

namespace Linkfit.Solvers;

/// <summary>
/// Takes a GLM to its optimum or to a diagnosis. It tries the quick path, and keeps the result if that proves itself.
/// Otherwise it checks the rank, separation and the boundary, in that order. docs/methods.md gives the reasoning.
/// </summary>
internal sealed class GlmSolver(
    Observations data,
    FamilyKernel family,
    SolverSettings settings,
    double[]? ridge = null,
    Action<Evaluation>? visit = null
)
{
    /// <summary>An ordinary fit is done by then. One that is not has the data checked before it goes on.</summary>
    private const int QuickIterations = 15;

    /// <summary>
    /// A few early steps may overshoot the domain. More suggest an optimum on its edge, for the barrier to find.
    /// </summary>
    private const int QuickBlockedSteps = 4;

    /// <summary>The same for the checked path, which has no cheaper one behind it and so waits longer.</summary>
    private const int CheckedBlockedSteps = 8;

    private const int AnyBlockedSteps = int.MaxValue;

    private readonly Resources resources = settings.Resources;
    private readonly int maxIterations = settings.MaxIterations ?? Newton.DefaultIterations;

    public OptimumChecks Checks { get; } = new(data.Design, family, settings.Resources);

    private bool HasUsersLimit => settings.MaxIterations is not null;

    private bool CanFormWholeMatrix => data.Design.Size <= Limits.Coefficients;

    /// <summary>
    /// Solves for some columns, with the others at zero. A start picks the maximum, if there are several.
    /// </summary>
    public Solution Solve(int[] columns, double[]? start = null)
    {
        if (PinnedRows.Others(data, family.Domain) is { } others)
            return new GlmSolver(data.On(others), family, settings, ridge, visit).Solve(columns, start);

        Solution first = SolveFrom(columns, start);
        bool mayBeLocal = start is null && first.Directions.Length == 0 && first.Outcome != Outcome.OutOfIterations;
        if (!mayBeLocal || Concavity.Holds(data, family))
            return first;
        int[] independent = [.. columns.Except(first.Aliased)];
        return new OtherMaxima(data, family, settings, ridge).Best(first, independent, beta =>
            SolveFrom(columns, beta)
        );
    }

    /// <summary>The independent columns. A ridge determines every column that it penalises.</summary>
    public Rank RankOf(int[] columns) => Rank.Of(data.Design, Rank.Unpenalised(columns, ridge), resources);

    public SeparatingDirection? FindSeparation(Rank rank) => Separation.Find(data.Design, SignOf, rank, resources);

    /// <summary>The fit of the rows that are not separated, which is the limit of the whole.</summary>
    public Solution LimitUnder(SeparatingDirection separation, Rank rank, int[] columns)
    {
        int separatedRows = data.Rows.Count - separation.Remaining.Count;
        if (separation.Remaining.Count == 0)
        {
            var nothingLeft = new Solution(Outcome.Converged, new double[data.Design.Size], Iterations: 0);
            return nothingLeft.WithSeparation(separation, separatedRows, infinite: rank.Kept);
        }
        var rest = new GlmSolver(data.On(separation.Remaining), family, settings, ridge);
        return rest.Solve(columns).WithSeparation(separation, separatedRows, rest.RankOf(columns).Undetermined());
    }

    private int SignOf(int row) => family.Domain.UnboundedSideOf(data.Y[row]);

    // Among many levels some are usually separated, so they are looked for first.
    private Solution? TrySeparatedLevels(int[] columns)
    {
        if (SeparatedLevels.Find(data.Design, SignOf, Rank.Unpenalised(columns, ridge)) is not { } levels)
            return null;
        var rank = (AbsorbedRank)RankOf(columns);
        if (rank.IsIllConditioned && CanFormWholeMatrix)
            return null;
        SeparatingDirection separation = levels with { Directions = Array.ConvertAll(levels.Directions, rank.Fold) };
        return LimitUnder(separation, rank, [.. columns.Except(rank.Aliased)]).WithAliasing(rank);
    }

    // QR needs every column, so an ill-conditioned model gives up the absorbing if it is small enough to.
    private Solution SolveWithoutAbsorbing(int[] columns, double[]? start)
    {
        Observations whole = data with { Design = data.Design.WithoutAbsorbing() };
        return new GlmSolver(whole, family, settings, ridge, visit).SolveFrom(columns, start);
    }

    private Solution SolveFrom(int[] columns, double[]? start)
    {
        if (data.Design.IsAbsorbing && TrySeparatedLevels(columns) is { } limit)
            return limit;

        using var objective = new RowObjective(data, family, resources) { Ridge = ridge };
        Descent? quick = TryQuickPath(objective, columns, start);
        if (quick is not null && IsProven(quick))
            return Solution.Of(quick);

        Rank rank = RankOf(columns);
        int[] independent = [.. columns.Except(rank.Aliased)];
        if (rank.IsIllConditioned && data.Design.IsAbsorbing && CanFormWholeMatrix)
            return SolveWithoutAbsorbing(columns, start);
        if (rank.IsIllConditioned)
            objective.TryUseQr();
        var run = new Run(objective, independent, new(data, objective, family, independent));

        bool quickPathStands = rank.Aliased.Length == 0 && quick?.Outcome != Outcome.Singular;
        Descent descent = quick is not null && quickPathStands ? quick : StartAfresh(run, start);
        if (!Checks.RulesOutSeparation(descent) && FindSeparation(rank) is { } separation)
            return LimitUnder(separation, rank, independent).WithAliasing(rank);

        return Finish(run, descent, rank).WithAliasing(rank);
    }

    private bool IsProven(Descent descent) => Checks.RulesOutSeparation(descent) && !Checks.IsNearBoundary(descent);

    // Assumes that the columns are independent and the optimum ordinary, and gives up at the first sign that they are not.
    private Descent? TryQuickPath(RowObjective objective, int[] columns, double[]? start)
    {
        var newton = new Newton(objective, columns)
        {
            MaxIterations = Math.Min(QuickIterations, maxIterations),
            WellConditionedOnly = true,
            MaxBlocked = QuickBlockedSteps,
            Visit = visit,
        };
        var starts = new Starts(data, objective, family, columns);
        if (start is not null && starts.IfValid(start) is { } given)
            return newton.Run(given);

        WarmStart? warm = WarmStart.Find(data, family, columns, ridge, resources);
        Information wanted = objective.InformationIsCostly ? Information.None : Information.Observed;
        if (warm is not null && starts.IfValid(warm.Beta, wanted) is { } fromSubsample)
            return newton.Run(fromSubsample, warm.Factor);

        return starts.FromResponses(wellConditionedOnly: true) is { } first ? newton.Run(first) : null;
    }

    private Descent StartAfresh(Run run, double[]? start)
    {
        Evaluation? given = start is null ? null : run.Starts.IfValid(run.Starts.WithOthersAtZero(start));
        Evaluation first = given ?? run.Starts.FromResponses(wellConditionedOnly: false) ?? run.Starts.Constant();
        return Descend(run, first, QuickIterations, CheckedBlockedSteps);
    }

    // The data are not separated, so the fit goes on: to an optimum inside, one on the boundary, or a plateau.
    private Solution Finish(Run run, Descent descent, Rank rank)
    {
        if (descent.Outcome == Outcome.OutOfIterations && descent.Iterations < maxIterations)
        {
            Evaluation reached = run.Objective.Evaluate(descent.Beta, Information.Observed);
            descent = Descend(run, reached, maxIterations - descent.Iterations, CheckedBlockedSteps)
                .PlusIterationsOf(descent);
        }

        double? edgeWidth = null;
        if (NeedsBarrier(descent))
            (descent, edgeWidth) = FollowBarrier(run, descent);
        else if (DeservesRestart(descent))
            descent = RestartFromConstant(run, descent);

        bool claimsInteriorOptimum = descent.Outcome == Outcome.Converged && edgeWidth is null;
        bool isUnproven = claimsInteriorOptimum && !Checks.RulesOutSeparation(descent);
        if (isUnproven && FlatEdge.Reach(data, family.Domain, descent, rank, resources) is { } onEdge)
            return onEdge;
        if (claimsInteriorOptimum && MayStillBeRising(descent))
            descent = descent with { Outcome = Outcome.Stuck };
        return Solution.Of(descent) with { EdgeWidth = edgeWidth };
    }

    // Beside very many levels the search for separation is not exhaustive, so there the last step must prove the optimum.
    private bool MayStillBeRising(Descent descent)
    {
        bool isUnproven =
            !CanFormWholeMatrix && !Checks.RulesOutSeparation(descent) && data.Rows.All.Any(row => SignOf(row) != 0);
        return isUnproven || (!Concavity.Holds(data, family) && Checks.IsOnPlateau(descent));
    }

    private bool NeedsBarrier(Descent descent)
    {
        if (!family.Domain.IsBounded)
            return false;
        bool isInDoubt = descent.Outcome != Outcome.Converged || Checks.IsNearBoundary(descent);

        // The user's limit is final. The default one gets room to spare, so that using it up still leads to the barrier.
        int budget = HasUsersLimit ? maxIterations : maxIterations + QuickIterations;
        return isInDoubt && descent.Iterations < budget;
    }

    private (Descent Descent, double? EdgeWidth) FollowBarrier(Run run, Descent earlier)
    {
        var barrier = new Barrier(data, run.Objective, family, run.Columns, resources);
        (Descent descent, double? edgeWidth) = barrier.Run(run.Starts.Constant(), visit);
        descent = descent.PlusIterationsOf(earlier);
        if (edgeWidth is not null && descent.Outcome == Outcome.Converged)
            return (descent, edgeWidth);
        if (!descent.At.IsValid)
            return (descent, null);

        // The optimum is inside after all, and plain steps remove what is left of the barrier. So near the edge, only
        // the observed information gives a step of the right length.
        Evaluation reached = run.Objective.Evaluate(descent.At.Beta, Information.Observed);
        return (Descend(run, reached, maxIterations, AnyBlockedSteps).PlusIterationsOf(descent), null);
    }

    private bool DeservesRestart(Descent descent) =>
        descent.Outcome switch
        {
            Outcome.Converged => false,
            Outcome.OutOfIterations => !HasUsersLimit,
            _ => true,
        };

    // The first start stalled or ran out of steps. The constant one is slower, but seldom does.
    private Descent RestartFromConstant(Run run, Descent first)
    {
        Descent second = Descend(run, run.Starts.Constant(), maxIterations, AnyBlockedSteps);
        bool secondIsBetter = second.Outcome == Outcome.Converged || second.At.Loss < first.At.Loss;
        return secondIsBetter ? second.PlusIterationsOf(first) : first.PlusIterationsOf(second);
    }

    private Descent Descend(Run run, Evaluation start, int iterations, int blockedSteps)
    {
        var newton = new Newton(run.Objective, run.Columns)
        {
            MaxIterations = Math.Min(iterations, maxIterations),
            MaxBlocked = family.Domain.IsBounded ? blockedSteps : AnyBlockedSteps,
            Visit = visit,
        };
        return newton.Run(start);
    }

    /// <summary>
    /// What the stages of the checked path share: the objective, its independent columns, and their starts.
    /// </summary>
    private sealed record Run(RowObjective Objective, int[] Columns, Starts Starts);
}
