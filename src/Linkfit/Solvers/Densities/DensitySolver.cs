using Linkfit.CompilerServices;
using Linkfit.Matrices;
using Linkfit.Numerics;

namespace Linkfit.Solvers;

/// <summary>Where the solving of a density ended, with any parameters that ran to an end of their range.</summary>
internal sealed record DensitySolution(Solution Solution, Edge[] Edges)
{
    /// <summary>
    /// Whether the likelihood itself grew without bound, as it does when a spread shrinks round an exact fit.
    /// </summary>
    public bool IsUnbounded { get; init; }
}

/// <summary>
/// Takes a density of several parameters to its optimum or to a diagnosis. docs/methods.md gives the reasoning.
/// </summary>
internal sealed class DensitySolver : IDisposable
{
    /// <summary>
    /// The decrement, for each row, at which the steps are examined for a limit. Much further on, the information of a
    /// level at its limit would be lost in the rounding of the others'.
    /// </summary>
    private const double LimitDecrementPerRow = 1e-12;

    private const double LeastLimitDecrement = 1e-10;

    /// <summary>In this many more steps, those toward a finite optimum collapse.</summary>
    private const int ConfirmingSteps = 2;

    /// <summary>The likeliest starts come in pairs where two parameters can change places, as in a mixture.</summary>
    private const int MaxStarts = 8;

    /// <summary>
    /// From this decrement on, a step or two reach the optimum, and they are taken with all their digits.
    /// </summary>
    private const double NearDecrement = 1e-4;

    /// <summary>Rough steps that have not settled after this many are given up.</summary>
    private const int MaxRoughIterations = 30;

    /// <summary>The starts that are tried on all the rows, some of which may have no density under them.</summary>
    private const int MaxTrials = 200;

    /// <summary>A log-likelihood must be higher by this for each row to count as higher.</summary>
    private const double ClearGain = 1e-9;

    /// <summary>
    /// An information this large, for each row, pins η to its last digits: the rows are fitted exactly.
    /// </summary>
    private const double ExactFitInformation = 1e24;

    /// <summary>A fit that fails after moving an η this far is said to have run toward that edge.</summary>
    private const double RunawayDistance = 20;

    private readonly Observations data;
    private readonly PartLayout layout;
    private readonly DensityKernel density;
    private readonly SolverSettings settings;
    private readonly DensityObjective objective;
    private readonly DensityEdges edges;

    public DensitySolver(Observations data, PartLayout layout, DensityKernel density, SolverSettings settings)
    {
        this.data = data;
        this.layout = layout;
        this.density = density;
        this.settings = settings;
        objective = new(data, layout, density, settings.Resources);
        edges = new(data.Design, layout, density, objective, settings.Resources);
    }

    /// <summary>Told of each point accepted.</summary>
    public Action<Evaluation>? Visit { get; init; }

    public DensityPass Pass => objective.Pass;

    /// <summary>
    /// Whether every start is climbed from. The built-in densities have no parameters that can change places.
    /// </summary>
    public bool ComparesStarts { get; init; }

    private int[] AllColumns => [.. Enumerable.Range(0, data.Design.Size)];

    private double LimitDecrement =>
        Math.Max(LeastLimitDecrement, LimitDecrementPerRow * data.Count) * objective.MeanWeight;

    /// <param name="start">A start of the user's, which picks the maximum if it is valid.</param>
    public DensitySolution Solve(double[]? start)
    {
        bool isGiven = start is not null && IsValid(start);
        Observations? subsample = isGiven ? null : WarmStart.SubsampleOf(data, data.Design.Size);
        bool seeksOtherMaxima = !isGiven && subsample is null && layout.Count > 1;

        Pass.IsRough = subsample is not null;
        DensityAliasing? aliasing = null;
        DensitySolution? best = null;
        foreach (double[] first in isGiven ? [start!] : ValidStarts(subsample))
        {
            aliasing ??= DensityAliasing.Find(data, layout, Pass, first, settings.Resources);
            best = Better(
                best,
                Climb(first, aliasing.Free, approach: Pass.IsRough ? Approach(first, aliasing.Free) : null)
            );
            if (seeksOtherMaxima)
                best = Better(best, Climb(WithFirstPartFitted(first, aliasing.Free), aliasing.Free));

            bool isSettled = best.Solution.Outcome == Outcome.Converged && !(seeksOtherMaxima && ComparesStarts);
            if (isSettled || best.IsUnbounded || settings.MaxIterations is not null)
                break;
        }

        if (best is null || aliasing is null)
        {
            throw Error.Data(
                $"No start was found at which the {density.Name} density is positive for every row. "
                    + $"Check the response and the offsets, or give a start."
            );
        }

        int[] aliased = [.. AllColumns.Except(aliasing.Free)];
        return best with { Solution = best.Solution with { Aliased = aliased, NullVectors = aliasing.NullVectors } };
    }

    /// <summary>The highest likelihood from a start, with only some coefficients free.</summary>
    public DensitySolution Climb(double[] start, int[] free) => Climb(start, free, approach: null);

    public void Dispose() => objective.Dispose();

    /// <param name="start">Where the climb began.</param>
    /// <param name="free">The coefficients that may move.</param>
    /// <param name="approach">The steps that have been taken from there already, if any.</param>
    private DensitySolution Climb(double[] start, int[] free, Descent? approach)
    {
        objective.Free = free;
        Evaluation first = objective.Evaluate(approach?.Beta ?? start, Information.Observed);
        if (!first.IsValid)
            return new(new(Outcome.Stuck, start, Iterations: 0), []);

        int iterations = settings.MaxIterations ?? Newton.DefaultIterations;
        Descent descent = Descend(first, iterations - (approach?.Iterations ?? 0), LimitDecrement);
        if (approach is not null)
            descent = descent.PlusIterationsOf(approach);
        if (descent.Outcome == Outcome.Converged && !FitsExactly(descent) && edges.Of(descent).Length > 0)
        {
            Descent further = Descend(descent.At, ConfirmingSteps, sufficient: 0).PlusIterationsOf(descent) with
            {
                Outcome = Outcome.Converged,
            };
            if (edges.Of(further) is [_, ..] reached && reached.All(edge => LeadsAway(further, start, edge.Part)))
                return new(edges.LimitOf(further, reached), reached);
        }

        if (descent.Outcome == Outcome.Converged)
        {
            descent = Descend(descent.At, Math.Max(0, iterations - descent.Iterations), sufficient: null)
                .PlusIterationsOf(descent);
        }
        if (descent is { Outcome: Outcome.Converged, At.Undamped: null } && !FitsExactly(descent))
            return new(Solution.Of(descent), []);
        return Failure(descent, start);
    }

    // Far from the optimum a large fit needs few digits. Null if these steps do not get near it.
    private Descent? Approach(double[] start, int[] free)
    {
        objective.Free = free;
        int iterations = Math.Min(MaxRoughIterations, settings.MaxIterations ?? int.MaxValue);
        Descent descent = Descend(
            objective.Evaluate(start, Information.Observed),
            iterations,
            NearDecrement * objective.MeanWeight
        );
        Pass.IsRough = false;
        return descent.Outcome == Outcome.Converged ? descent : null;
    }

    private bool IsValid(double[] beta) => objective.Evaluate(beta, Information.None).IsValid;

    private IEnumerable<double[]> ValidStarts(Observations? subsample)
    {
        var starts = new DensityStarts(data, layout, density, settings.Resources);
        double[][] constant = [.. starts.InOrder(AllColumns).Take(MaxTrials)];
        double[][] compared = [.. constant.Take(ComparesStarts ? MaxStarts : 1)];
        double[][] rough = subsample is null ? [] : RoughEstimates(subsample, compared);
        return rough.Take(1).Concat(constant).Where(IsValid).Take(MaxStarts);
    }

    // The likeliest first. They stop at the subsample's own error, and so before a rare level has run far toward a limit.
    private double[][] RoughEstimates(Observations subsample, double[][] starts)
    {
        using var part = new DensityObjective(subsample, layout, density, settings.Resources);
        if (starts.Length == 0 || !part.Evaluate(starts[0], Information.None).IsValid)
            return [];

        part.Pass.IsRough = true;
        part.Free = DensityAliasing.Find(subsample, layout, part.Pass, starts[0], settings.Resources).Free;
        var newton = new Newton(part, part.Free)
        {
            MaxIterations = MaxRoughIterations,
            SufficientDecrement = at => at.Scale * part.Free.Length,
        };
        IEnumerable<Descent> descents = starts
            .Select(start => part.Evaluate(start, Information.Observed))
            .Where(at => at.IsValid)
            .Select(at => newton.Run(at));
        return
        [
            .. descents
                .Where(descent => descent.Outcome == Outcome.Converged)
                .OrderBy(descent => descent.At.Loss)
                .Select(descent => descent.At.Beta),
        ];
    }

    private Descent Descend(Evaluation at, int iterations, double? sufficient) =>
        new Newton(objective, objective.Free)
        {
            MaxIterations = iterations,
            SufficientDecrement = sufficient is { } decrement ? _ => decrement : null,
            Visit = Visit,
        }.Run(at);

    private bool FitsExactly(Descent descent) =>
        descent.Factor?.DiagonalForm(descent.At.Beta) > ExactFitInformation * objective.TotalWeight;

    // A fit that has strayed onto a plateau moves slowly too, but back toward its start.
    private bool LeadsAway(Descent descent, double[] start, int part) =>
        objective.MeanProduct(part, descent.Step!, descent.At.Beta.Minus(start)) > 0;

    // A point at which the information is still indefinite is a saddle or a ridge, and no maximum.
    private DensitySolution Failure(Descent descent, double[] start)
    {
        Outcome outcome = descent.Outcome == Outcome.Converged ? Outcome.Singular : descent.Outcome;
        var solution = new Solution(outcome, descent.At.Beta, descent.Iterations) { At = descent.At };
        return new(solution, edges.Beyond(RunawayDistance, descent.At.Beta.Minus(start)))
        {
            IsUnbounded = FitsExactly(descent),
        };
    }

    private double[] WithFirstPartFitted(double[] start, int[] free)
    {
        objective.Free = [.. free.Where(j => layout.Owners[j] == 0)];
        Evaluation first = objective.Evaluate(start, Information.Observed);
        var newton = new Newton(objective, objective.Free)
        {
            MaxIterations = WarmStart.MaxIterations,
            SufficientDecrement = at => at.Scale,
        };
        return newton.Run(first).At.Beta;
    }

    private DensitySolution Better(DensitySolution? earlier, DensitySolution later)
    {
        if (earlier is null)
            return later;
        if (later.Solution is not { Outcome: Outcome.Converged, At: { } at })
            return earlier;
        if (earlier.Solution is not { Outcome: Outcome.Converged, At: { } before })
            return later;
        return before.Loss - at.Loss > ClearGain * objective.TotalWeight ? later : earlier;
    }
}
