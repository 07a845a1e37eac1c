using Linkfit.CompilerServices;
using Linkfit.Matrices;
using Linkfit.Numerics;

namespace Linkfit.Solvers;

/// <summary>
/// Proximal Newton: each step minimises the quadratic model plus the L1 penalty exactly, from X′WX alone. The matrix is
/// kept from step to step, and along a path from one penalty to the next, for as long as it gives fast convergence.
/// </summary>
internal sealed class LassoSolver(Objective objective, int[] columns, int? maxIterations, Action<Evaluation>? visit)
{
    /// <summary>Steps by a kept matrix converge only linearly, so they are allowed more than Newton's.</summary>
    private const int DefaultIterations = 1000;

    /// <summary>
    /// A penalised fit has no standard errors to protect, so it may stop at this many times the usual decrement.
    /// </summary>
    private const double ToleranceFactor = 10;

    /// <summary>The kept matrix serves while each step cuts the decrement to less than this share.</summary>
    private const double FastConvergence = 1e-3;

    /// <summary>
    /// Armijo's condition: the loss must fall by this share of what the linear model and the penalty promise.
    /// </summary>
    private const double SufficientDecrease = 0.1;

    /// <summary>A shorter share of a step changes no digit of β.</summary>
    private const double MinShare = 1e-20;

    /// <summary>
    /// An active column with less than this share of its information to itself adds no degree of freedom.
    /// </summary>
    private const double MinOwnInformation = 1e-12;

    private readonly KeptInformation information = new(objective.Size);
    private bool startsFromSubsample;

    /// <summary>Fits a GLM under a lasso, and a ridge if there is one.</summary>
    public static Solution Solve(
        Observations data,
        FamilyKernel family,
        SolverSettings settings,
        (double[] Lasso, double[]? Ridge) penalty,
        int[] columns,
        double[]? start,
        Action<Evaluation>? visit
    )
    {
        if (LimitOfIntercept(data, family, penalty.Lasso) is { } limit)
            return limit;
        if (ScreenedLasso.Suits(data.Design))
            return new ScreenedLasso(data, family, settings, visit).Solve(penalty.Lasso, penalty.Ridge, start);

        using var objective = new RowObjective(data, family, settings.Resources) { Ridge = penalty.Ridge };
        var starts = new Starts(data, objective, family, columns);
        Evaluation? given = start is null ? null : starts.IfValid(start, Information.Expected);
        var solver = new LassoSolver(objective, columns, settings.MaxIterations, visit);
        if (given is null && objective.InformationIsCostly)
            given = solver.FromSubsample(data, family, starts, settings.Resources);
        return solver.Run(given ?? starts.Constant(Information.Expected), penalty.Lasso);
    }

    /// <param name="at">A valid start. It needs an information unless an earlier run has left one.</param>
    /// <param name="lasso">Each coefficient's L1 penalty.</param>
    public Solution Run(Evaluation at, double[] lasso)
    {
        AddPenalty(at, lasso);
        double previousDecrement = double.PositiveInfinity;
        for (int iteration = 0; ; iteration++)
        {
            visit?.Invoke(at);
            information.MoveTo(at);
            ProximalStep step = StepFrom(at, lasso);
            double negligible = ToleranceFactor * StoppingRule.NegligibleDecrement(at, step.SquaredTerms);
            if (step.Decrement <= negligible)
                return new(Outcome.Converged, step.Target, iteration) { At = at, Factor = ActiveFactor(step, lasso) };
            if (iteration >= (maxIterations ?? DefaultIterations))
                return new(Outcome.OutOfIterations, at.Beta, iteration) { At = at, Factor = ActiveFactor(step, lasso) };

            // A ridge's degrees of freedom need the last point's information, so it is asked for when that point is
            // foreseen.
            double rate = step.Decrement / previousDecrement;
            bool endsNext = objective.Ridge is not null && rate > 0 && step.Decrement * rate <= negligible;
            bool isQuick = rate < FastConvergence && (iteration > 0 || !startsFromSubsample);
            bool keepsMatrix = objective.InformationIsCostly && isQuick && !endsNext;
            if (Search(step, lasso, keepsMatrix ? Information.None : Information.Expected) is not { } next)
                return new(Outcome.Stuck, at.Beta, iteration) { At = at };
            at = next;
            previousDecrement = step.Decrement;
        }
    }

    // Only an unpenalised column can be infinite, and only the intercept is one.
    private static Solution? LimitOfIntercept(Observations data, FamilyKernel family, double[] lasso)
    {
        if (!data.Design.HasIntercept || lasso[0] > 0)
            return null;
        int side = family.Domain.UnboundedSideOf(data.Y[data.Rows[0]]);
        if (side == 0 || data.Rows.All.Any(row => family.Domain.UnboundedSideOf(data.Y[row]) != side))
            return null;

        double[] direction = ArrayMath.Unit(lasso.Length, 0).Times(2 * side);
        var everyRow = new SeparatingDirection([direction], RowSet.Whole(0));
        var nothingLeft = new Solution(Outcome.Converged, new double[lasso.Length], Iterations: 0);
        return nothingLeft.WithSeparation(everyRow, data.Rows.Count, infinite: [0]);
    }

    private static void AddPenalty(Evaluation at, double[] lasso) =>
        at.Penalty += at.Beta.Select((value, j) => lasso[j] * Math.Abs(value)).Sum();

    // The subsample's estimate has no lasso, but its information is good enough for the first step.
    private Evaluation? FromSubsample(Observations data, FamilyKernel family, Starts starts, Resources resources)
    {
        WarmStart? warm = WarmStart.Find(data, family, columns, objective.Ridge, resources);
        if (warm is null || starts.IfValid(warm.Beta, Information.None) is not { } first)
            return null;
        information.StartFrom(warm.Factor.ToMatrix());
        startsFromSubsample = true;
        return first;
    }

    private ProximalStep StepFrom(Evaluation at, double[] lasso)
    {
        double[] target = new LassoSubproblem(information, columns, lasso, at).Minimise();
        double[] direction = target.Minus(at.Beta);
        double penaltyRise = 0;
        double decrement = 0;
        double squaredTerms = 0;
        foreach (int j in columns)
        {
            penaltyRise += lasso[j] * (Math.Abs(target[j]) - Math.Abs(at.Beta[j]));
            squaredTerms += at.Beta[j] * information.Diagonal(j) * at.Beta[j];
            if (direction[j] != 0)
                decrement += direction[j] * VectorOps.Dot(direction, information.Row(j));
        }
        double gain = VectorOps.Dot(direction, at.Score) - penaltyRise;
        return new(at, target, direction, gain, decrement, squaredTerms);
    }

    private Evaluation? Search(ProximalStep step, double[] lasso, Information wanted)
    {
        double highestLoss = step.From.Loss + step.From.LossRounding(step.SquaredTerms);
        for (double share = 1; share > MinShare; share /= 2)
        {
            // The target itself holds exact zeros, which adding the whole step might miss.
            Evaluation trial =
                share == 1
                    ? objective.Evaluate(step.Target, wanted)
                    : objective.Evaluate(step.From.Beta.PlusScaled(step.Direction, share), Information.Expected);
            AddPenalty(trial, lasso);
            if (trial.IsValid && trial.Loss <= highestLoss - SufficientDecrease * share * step.Gain)
                return trial;
        }
        return null;
    }

    // The factor gives the degrees of freedom. Without a ridge they are just its rank, for which the kept matrix will do.
    private Triangle ActiveFactor(ProximalStep step, double[] lasso)
    {
        Evaluation at = step.From;
        if (at.Matrix is null && objective.Ridge is not null)
            at = objective.Evaluate(at.Beta, Information.Expected);
        int[] active = LassoSubproblem.ActiveAmong(columns, step.Target, lasso);
        return Triangle.Cholesky(at.Matrix ?? information.Matrix, objective.Size, active, MinOwnInformation);
    }

    /// <summary>The way from a point to the minimum of its quadratic model plus the penalty.</summary>
    /// <param name="From">The point.</param>
    /// <param name="Target">The minimum.</param>
    /// <param name="Direction">The difference between them.</param>
    /// <param name="Gain">The fall in the loss by its slope, less the rise in the penalty.</param>
    /// <param name="Decrement">The step's squared length in the metric of the information.</param>
    /// <param name="SquaredTerms">See <see cref="NewtonStep.SquaredTerms"/>.</param>
    private sealed record ProximalStep(
        Evaluation From,
        double[] Target,
        double[] Direction,
        double Gain,
        double Decrement,
        double SquaredTerms
    );
}
