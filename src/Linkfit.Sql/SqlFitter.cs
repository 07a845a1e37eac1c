using Linkfit.Fitting;
using Linkfit.Matrices;
using Linkfit.Numerics;
using Linkfit.Solvers;

namespace Linkfit.Sql;

/// <summary>Fits a GLM from an engine's sums, and gives an ordinary fit that holds no rows.</summary>
internal static class SqlFitter
{
    /// <summary>
    /// Fewer than in memory, since each iteration scans the table and a sound fit needs far fewer still.
    /// </summary>
    public const int DefaultIterations = 40;

    /// <summary>
    /// An engine cannot find an optimum on the boundary, so a fit that hits it more often is given up.
    /// </summary>
    private const int MaxBlockedSteps = 10;

    /// <summary>The head's information serves until a step is within two standard errors.</summary>
    private const double NearDecrement = 4;

    /// <summary>It is also given up when the decrement falls by less than this factor.</summary>
    private const double LeastFall = 5;

    public static void RefuseUnsupported(Dialect engine, IFamily family, FitOptions options)
    {
        if (UnsupportedFeature(family, options) is not { } feature)
            return;
        throw Error.Request(
            $"A fit in {engine.Name} cannot use {feature}. Stream the rows, or fit a sample of them in memory."
        );
    }

    public static GlmFit Fit(Connection connection, string source, IFamily family, string formula, FitOptions options)
    {
        var problem = new SqlProblem(connection, source, family, formula, options);
        using var objective = new SqlObjective(problem) { Ridge = StandardisedRidge(problem, options) };
        double[]? given = options.StartFor(problem.Design.Size);
        SqlWarmStart? warm = given is null ? SqlWarmStart.Find(problem, objective.Ridge) : null;
        Run? fromHead = warm is null ? null : TryFromHead(problem, objective, warm, options);
        Run run = fromHead ?? From(ValidStart(problem, objective, given), objective, options);
        return new SqlFitBuilder(problem, options, run.Descent, run.Aliasing).Build();
    }

    // The first pass's information shows the dependent columns. Each is folded into those that explain it.
    private static Run From(Evaluation start, SqlObjective objective, FitOptions options)
    {
        var aliasing = new SqlAliasing(start.Matrix!, objective.Size);
        if (aliasing.Aliased.Any(column => start.Beta[column] != 0))
            start = objective.Evaluate(aliasing.Fold(start.Beta), Information.Expected);
        return new(Driver(objective, aliasing.Independent, options, wellConditionedOnly: false).Run(start), aliasing);
    }

    // Null if the head has misled, so that the fit must start afresh.
    private static Run? TryFromHead(SqlProblem problem, SqlObjective objective, SqlWarmStart warm, FitOptions options)
    {
        // Going by the head's information for the first steps saves forming the table's.
        Triangle? borrowed =
            objective.InformationIsCostly && warm.Factor is { IsWellConditioned: true } ? warm.Factor : null;
        Evaluation start = objective.Evaluate(warm.Beta, borrowed is null ? Information.Expected : Information.None);
        if (problem.NullModel.Beats(start))
            return null;

        Run run = borrowed is null ? From(start, objective, options) : ByBorrowed(borrowed);
        return run.Descent.Outcome is Outcome.Singular or Outcome.Stuck or Outcome.Blocked ? null : run;

        Run ByBorrowed(Triangle factor)
        {
            Newton newton = Driver(objective, factor.Columns, options, wellConditionedOnly: true);
            return new(newton.Run(Approach(objective, start, factor), factor), new(objective.Size));
        }
    }

    // The nearer the table's own information is formed to the optimum, the fewer steps it needs.
    private static Evaluation Approach(SqlObjective objective, Evaluation at, Factorisation factor)
    {
        var search = new LineSearch(objective);
        for (double previous = double.PositiveInfinity; ; )
        {
            var step = new NewtonStep(at, factor);
            bool isFar = step.Decrement > NearDecrement * at.Scale;
            bool isQuick = step.Decrement < previous / LeastFall;
            if (!isFar || !isQuick || search.Along(step, Information.None) is not { } next)
                return at;
            (at, previous) = (next, step.Decrement);
        }
    }

    private static Newton Driver(SqlObjective objective, int[] columns, FitOptions options, bool wellConditionedOnly) =>
        new(objective, columns)
        {
            MaxIterations = options.MaxIterations ?? DefaultIterations,
            MaxBlocked = MaxBlockedSteps,
            WellConditionedOnly = wellConditionedOnly,
            Visit = new IterationLog(options).Visit,
        };

    /// <summary>The first thing asked for that an engine cannot do, in the words of a message.</summary>
    private static string? UnsupportedFeature(IFamily family, FitOptions options)
    {
        if (options.Lasso > 0)
            return "the lasso";
        if (options.Subset is not null)
            return "a subset (make a view of it)";
        if (options.SourceOrder)
            return "the source's order of levels";
        if (options.IsConstrained)
            return "bounds or monotone terms";
        if (options.Unpenalized is [_, ..])
            return "unpenalised terms";
        if (options.Firth)
            return "Firth's method";
        if (options.Standardize)
            return "standardised penalties";
        if (options.Trace)
            return "a trace";
        if (options.Solver != default)
            return $"the {options.Solver} solver";
        if (family is IFreeConstant { WithValue: not null })
            return $"an estimated {family.Kernel.Constants[0].Name} (give one)";
        if (family.Kernel.HasStatistic)
            return $"the {family.Kernel.Name} family, which has a statistic T";
        if (!family.Kernel.HasClosedDeviance)
            return $"the {family.Kernel.Name} family, whose deviance has no closed form";
        return null;
    }

    // The ridge is on β, and the engine's coefficients are γ = β · scale.
    private static double[]? StandardisedRidge(SqlProblem problem, FitOptions options)
    {
        if (options.Ridge == 0)
            return null;
        double[] ridge = Array.ConvertAll(problem.Design.Scales, scale => options.Ridge / (scale * scale));
        if (problem.HasIntercept && !options.PenalizeIntercept)
            ridge[0] = 0;
        return ridge;
    }

    /// <summary>The given start, or else a constant, whichever first keeps every mean in range.</summary>
    private static Evaluation ValidStart(SqlProblem problem, SqlObjective objective, double[]? given)
    {
        if (given is not null)
        {
            Evaluation atGiven = objective.Evaluate(problem.Design.Standardised(given), Information.Expected);
            if (atGiven.IsValid)
                return atGiven;
        }

        Evaluation atConstant = objective.Evaluate(problem.ConstantStart(), Information.Expected);
        if (atConstant.IsValid)
            return atConstant;
        throw Error.Request(
            $"A fit in {problem.EngineName} cannot search for coefficients that keep every mean in range. "
                + $"Add an intercept, or give a start."
        );
    }

    private sealed record Run(Descent Descent, SqlAliasing Aliasing);
}
