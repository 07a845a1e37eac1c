using Linkfit.Matrices;
using Linkfit.Numerics;

namespace Linkfit.Solvers;

/// <summary>
/// The one Newton driver, which serves every likelihood. It steps by the observed information, or by an older one where
/// that is costly, and ends on a pass that brings the expected information for the standard errors.
/// </summary>
/// <param name="objective">What to minimise.</param>
/// <param name="columns">The coefficients that may move.</param>
internal sealed class Newton(Objective objective, int[] columns)
{
    public const int DefaultIterations = 200;

    /// <summary>
    /// A fit that is done at its limit may take this many more passes, to fetch the expected information.
    /// </summary>
    private const int FinishingPasses = 2;

    /// <summary>
    /// The decrement is assumed to fall this many times less than last time, lest the end be foreseen too soon.
    /// </summary>
    private const double ForecastCaution = 4;

    /// <summary>
    /// Below this decrement for each coefficient, a step changes the weights too little to need a new information.
    /// </summary>
    private const double SmallStepPerColumn = 0.05;

    public int MaxIterations { get; init; } = DefaultIterations;

    /// <summary>Whether to give up on an ill-conditioned problem instead of moving to QR or carrying on.</summary>
    public bool WellConditionedOnly { get; init; }

    /// <summary>How many steps may hit the edge of the domain.</summary>
    public int MaxBlocked { get; init; } = int.MaxValue;

    /// <summary>
    /// A decrement at which to stop, in place of the default. The result then has no final information.
    /// </summary>
    public Func<Evaluation, double>? SufficientDecrement { get; init; }

    /// <summary>Told of each point accepted, the start included.</summary>
    public Action<Evaluation>? Visit { get; init; }

    private bool IsApproximate => SufficientDecrement is not null;

    /// <param name="at">A valid start.</param>
    /// <param name="factor">An approximate information, for a start that has none.</param>
    public Descent Run(Evaluation at, Factorisation? factor = null)
    {
        var search = new LineSearch(objective);
        double previousDecrement = double.NaN;
        Factorisation? observedFactor = null;
        bool wasDoneByObserved = false;
        Visit?.Invoke(at);
        for (int iteration = 0; ; iteration++)
        {
            if (at.Information != Information.None)
                (at, factor) = Factorise(at);
            if (factor is null)
                return new(Outcome.Singular, at, iteration);
            if (at.Information == Information.Observed)
                observedFactor = factor;

            var step = new NewtonStep(at, factor);
            StoppingRule stopping = StoppingRuleFor(step);

            // Near an edge the expected information is far too small to judge a point that the observed has passed.
            bool done =
                wasDoneByObserved
                || stopping.IsNegligible(step.Decrement)
                || stopping.HasStalledAtRounding(step.Decrement, previousDecrement);
            wasDoneByObserved = done && at.Information == Information.Observed;

            // Standard errors need the expected information. Under a canonical link, the observed one counts as that.
            bool lacksFinalInformation = !IsApproximate && at.Information != Information.Expected;
            if (done && !lacksFinalInformation)
            {
                if (Verdict(step) is { } outcome)
                    return step.Stop(outcome, iteration) with { Step = LastStep(step, observedFactor) };

                // The objective has moved to QR, which judges the same point afresh.
                at = objective.Evaluate(at.Beta, Information.Expected);
                previousDecrement = double.NaN;
                continue;
            }
            if (search.BlockedSteps > MaxBlocked)
                return step.Stop(Outcome.Blocked, iteration);
            if (iteration >= MaxIterations + (done ? FinishingPasses : 0))
                return step.Stop(Outcome.OutOfIterations, iteration);

            Information wanted = done ? Information.Expected : NextInformation(step, previousDecrement, stopping);
            Evaluation? next = search.Along(step, wanted);

            // A step by a stale information may fail where a fresh one will not. And a fit that is done may fail to
            // improve through rounding alone, when all that it lacks is the final information.
            bool mayRetry = done || at.Information == Information.None;
            if (next is null && !mayRetry)
                return step.Stop(search.BlockedSteps > 0 ? Outcome.Blocked : Outcome.Stuck, iteration);
            at = next ?? objective.Evaluate(at.Beta, Information.Expected);
            previousDecrement = step.Decrement;
            Visit?.Invoke(at);
        }
    }

    // The expected information can be far below the real curvature, and its step would then overshoot.
    private static double[] LastStep(in NewtonStep step, Factorisation? observedFactor)
    {
        if (observedFactor is null)
            return step.Direction;
        double[] byObserved = observedFactor.Solve(step.From.Score);
        return VectorOps.Dot(byObserved, step.From.Score) < step.Decrement ? byObserved : step.Direction;
    }

    private StoppingRule StoppingRuleFor(in NewtonStep step) =>
        SufficientDecrement is null
            ? StoppingRule.Final(step, objective)
            : StoppingRule.Approximate(SufficientDecrement(step.From));

    // What a small decrement is worth, given the conditioning. Null when the objective has just moved to QR.
    private Outcome? Verdict(in NewtonStep step)
    {
        if (IsApproximate || step.Factor.IsWellConditioned)
            return Outcome.Converged;
        if (WellConditionedOnly)
            return Outcome.Singular;
        if (objective.TryUseQr())
            return null;
        return StoppingRule.IsNearDespiteRounding(step) ? Outcome.Converged : Outcome.Stuck;
    }

    // The last pass must bring the expected information, so ask for it as soon as that pass is foreseen.
    private Information NextInformation(in NewtonStep step, double previousDecrement, StoppingRule stopping)
    {
        // The decrement falls linearly under a stale information, and quadratically under a fresh one. Either forecast
        // is inflated by the caution once. At the first step the rate is NaN, and so no forecast is negligible.
        bool isStale = step.From.Information == Information.None;
        double rate = ForecastCaution * step.Decrement / previousDecrement;
        double quadraticRate = rate * rate / ForecastCaution;
        double foreseen = step.Decrement * (isStale ? rate : quadraticRate);
        if (stopping.IsNegligible(foreseen) && !IsApproximate)
            return Information.Expected;

        // A stale information is kept while it would finish in three more steps.
        bool canReuse = isStale
            ? stopping.IsNegligible(foreseen * rate * rate)
            : step.Decrement <= SmallStepPerColumn * columns.Length * step.From.Scale;
        return objective.InformationIsCostly && canReuse ? Information.None : Information.Observed;
    }

    // Falls back from the observed information to the expected, and from the normal equations to QR.
    private (Evaluation At, Factorisation? Factor) Factorise(Evaluation at)
    {
        while (at.IsValid)
        {
            Factorisation factor = at.Factor(columns);
            bool isDefinite = factor.Rank == columns.Length;
            if (isDefinite && factor.HasSoundPivots)
                return (at, factor);

            if (!isDefinite && at.Information == Information.Observed)
                at = objective.Evaluate(at.Beta, Information.Expected);
            else if (WellConditionedOnly)
                break;
            else if (objective.TryUseQr())
                at = objective.Evaluate(at.Beta, at.Information);
            else
                return (at, isDefinite ? factor : null);
        }
        return (at, null);
    }
}
