using Linkfit.CompilerServices;
using Linkfit.Matrices;
using Linkfit.Numerics;

namespace Linkfit.Solvers;

/// <summary>
/// Fits a GLM under linear inequalities, with any ridge and lasso. Each step minimises the quadratic model within them
/// exactly, so every point after the start meets them.
/// </summary>
internal sealed class ConstrainedSolver : IDisposable
{
    /// <summary>
    /// What is added to a singular information, as a share of its diagonal. It shortens steps, and moves no optimum.
    /// </summary>
    private const double Damping = 1e-7;

    /// <summary>A shorter share of a step changes no digit of β.</summary>
    private const double MinShare = 1e-20;

    /// <summary>
    /// A step that gains less than this, and still moves some η by <see cref="LimitMove"/>, leads to a limit.
    /// </summary>
    private const double LimitDecrement = 1e-9;
    private const double LimitMove = 0.01;

    private readonly Observations data;
    private readonly FamilyKernel family;
    private readonly SolverSettings settings;
    private readonly RowObjective objective;
    private readonly int inequalityCount;
    private readonly int[] columns;
    private readonly double[] lasso;
    private readonly Inequality[] rows;
    private readonly (double Low, double High)[] ranges;

    /// <param name="data">The rows.</param>
    /// <param name="family">Their family.</param>
    /// <param name="settings">The threads and the limit on iterations.</param>
    /// <param name="penalty">Each coefficient's penalties.</param>
    /// <param name="columns">The coefficients that may be other than 0.</param>
    /// <param name="inequalities">On those alone.</param>
    public ConstrainedSolver(
        Observations data,
        FamilyKernel family,
        SolverSettings settings,
        (double[] Lasso, double[]? Ridge) penalty,
        int[] columns,
        Inequality[] inequalities
    )
    {
        this.data = data;
        this.family = family;
        this.settings = settings;
        this.columns = columns;
        objective = new(data, family, settings.Resources) { Ridge = penalty.Ridge };
        lasso = penalty.Lasso;
        inequalityCount = inequalities.Length;

        int[] penalised = Array.FindAll(columns, j => lasso[j] > 0);
        rows = [.. inequalities, .. penalised.Select(j => new Inequality([(j, 1)], Least: 0))];
        ranges =
        [
            .. inequalities.Select(_ => (0.0, double.PositiveInfinity)),
            .. penalised.Select(j => (-lasso[j], lasso[j])),
        ];
    }

    /// <summary>Told of each point accepted.</summary>
    public Action<Evaluation>? Visit { get; init; }

    /// <summary>Whether some row's likelihood can rise for ever, along an η that has no units.</summary>
    private bool MayBeSeparated =>
        family.Link is not (Link.Identity or Link.Inverse or Link.InverseSquare or Link.Sqrt)
        && data.Rows.All.Any(row => family.Domain.UnboundedSideOf(data.Y[row]) != 0);

    /// <param name="start">Any coefficients near the optimum. They need not meet the inequalities.</param>
    public Solution Solve(double[]? start)
    {
        Evaluation at = FeasibleStart(start);
        double[] multipliers = new double[rows.Length];
        for (int iteration = 0; ; iteration++)
        {
            Visit?.Invoke(at);
            Triangle information = InformationAt(at);
            var step = new ConstrainedStep(information, at.Beta, at.Score, rows, ranges, multipliers);
            multipliers = step.Multipliers;
            double[] direction = step.Target.Minus(at.Beta);
            double decrement = Math.Pow(VectorOps.Norm(information.TransposeTimes(direction)), 2);
            double squaredTerms = information.DiagonalForm(at.Beta);

            if (decrement <= LimitDecrement * at.Scale && LimitAlong(direction) is { } limit)
                return Result(Outcome.Converged) with { Infinite = InfiniteAlong(limit), Directions = [limit] };
            if (decrement <= StoppingRule.NegligibleDecrement(at, squaredTerms))
                return Result(Outcome.Converged);
            if (iteration >= (settings.MaxIterations ?? Newton.DefaultIterations))
                return Result(Outcome.OutOfIterations);
            if (Search(at, step.Target, decrement, squaredTerms) is not { } next)
                return Result(Outcome.Stuck);
            at = next;

            Solution Result(Outcome outcome) =>
                new(outcome, outcome == Outcome.Converged ? step.Target : at.Beta, iteration)
                {
                    At = at,
                    Binding = Array.FindAll(step.Active, r => r < inequalityCount),
                    ConstrainedRank = step.EffectiveRank(objective.Ridge),
                };
        }
    }

    public void Dispose() => objective.Dispose();

    // The nearest point that meets the inequalities, by the information, which is the one that changes the η's least.
    private Evaluation FeasibleStart(double[]? start)
    {
        var starts = new Starts(data, objective, family, columns);
        Evaluation? given = start is null ? null : starts.IfValid(starts.WithOthersAtZero(start), Information.Expected);
        return Projected(given)
            ?? Projected(starts.Constant(Information.Expected))
            ?? throw Error.Request(
                $"No start was found within the constraints at which every row's mean is possible. Give one, or loosen them."
            );

        Evaluation? Projected(Evaluation? from)
        {
            if (from is null)
                return null;

            double[] noSlope = new double[from.Beta.Length];
            var nearest = new ConstrainedStep(
                InformationAt(from),
                from.Beta,
                noSlope,
                rows[..inequalityCount],
                ranges[..inequalityCount],
                new double[inequalityCount]
            );
            return Evaluate(nearest.Target) is { IsValid: true } at ? at : null;
        }
    }

    private Evaluation Evaluate(double[] beta)
    {
        Evaluation at = objective.Evaluate(beta, Information.Observed);
        at.Penalty += beta.Zip(lasso, (value, strength) => strength * Math.Abs(value)).Sum();
        return at;
    }

    // The observed information if it is definite, or else the expected, damped if need be.
    private Triangle InformationAt(Evaluation at)
    {
        Triangle factor = Triangle.Cholesky(at.Matrix!, objective.Size, columns);
        if (factor.Rank == columns.Length)
            return factor;

        double[] matrix =
        [
            .. at.Information == Information.Expected
                ? at.Matrix!
                : objective.Evaluate(at.Beta, Information.Expected).Matrix!,
        ];
        foreach (int j in columns)
        {
            ref double diagonal = ref matrix[j * objective.Size + j];
            diagonal = diagonal > 0 ? diagonal * (1 + Damping) : 1;
        }
        return Triangle.Cholesky(matrix, objective.Size, columns);
    }

    // The model promises a fall of at least the decrement, since the target is its minimum over a convex set.
    private Evaluation? Search(Evaluation from, double[] target, double decrement, double squaredTerms)
    {
        double highestLoss = from.Loss + from.LossRounding(squaredTerms);
        for (double share = 1; share > MinShare; share /= 2)
        {
            Evaluation trial = Evaluate(share == 1 ? target : from.Beta.PlusScaled(target.Minus(from.Beta), share));
            if (trial.IsValid && trial.Loss <= highestLoss - LineSearch.SufficientDecrease * share * decrement)
                return trial;
        }
        return null;
    }

    // The step as a separating direction, which moves a separated row by over 1. Null if it moves none.
    private double[]? LimitAlong(double[] step)
    {
        if (data.Design.BoundOnProduct(step) <= LimitMove || !MayBeSeparated)
            return null;
        double[] direction = step.Times(1 / LimitMove);
        return RowPass.LargestProduct(data.Design, direction, settings.Resources) > 1 ? direction : null;
    }

    private int[] InfiniteAlong(double[] direction) =>
        Array.FindAll(columns, j => Math.Abs(direction[j]) * data.Design.Bounds[j] > 1);
}
