using Linkfit.Fitting;
using Linkfit.Matrices;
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

    public static void RefuseUnsupported(Dialect engine, IFamily family, FitOptions options)
    {
        if (UnsupportedFeature(family, options) is not { } feature)
            return;
        throw Error.Request(
            $"A fit in {engine.Name} cannot use {feature}. Fit the rows, or a sample of them, in memory."
        );
    }

    public static GlmFit Fit(Connection connection, string source, IFamily family, string formula, FitOptions options)
    {
        var problem = new SqlProblem(connection, source, family, formula, options);
        using var objective = new SqlObjective(problem) { Ridge = StandardisedRidge(problem, options) };
        Evaluation start = ValidStart(problem, objective, options);

        // The first pass's information shows the dependent columns. Each is folded into those that explain it.
        var aliasing = new SqlAliasing(start.Matrix!, problem.Design.Size);
        if (aliasing.Aliased.Any(column => start.Beta[column] != 0))
            start = objective.Evaluate(aliasing.Fold(start.Beta), Information.Expected);

        var newton = new Newton(objective, aliasing.Independent)
        {
            MaxIterations = options.MaxIterations ?? DefaultIterations,
            MaxBlocked = MaxBlockedSteps,
            Visit = new IterationLog(options).Visit,
        };
        return new SqlFitBuilder(problem, options, newton.Run(start), aliasing).Build();
    }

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

    /// <summary>The given start or a warm one, or else a constant, whichever first keeps every mean in range.</summary>
    private static Evaluation ValidStart(SqlProblem problem, SqlObjective objective, FitOptions options)
    {
        double[]? preferred = options.StartFor(problem.Design.Size) is { } given
            ? problem.Design.Standardised(given)
            : SqlWarmStart.Find(problem, objective.Ridge);
        if (preferred is not null)
        {
            Evaluation atPreferred = objective.Evaluate(preferred, Information.Expected);
            if (atPreferred.IsValid)
                return atPreferred;
        }

        Evaluation atConstant = objective.Evaluate(problem.ConstantStart(), Information.Expected);
        if (atConstant.IsValid)
            return atConstant;
        throw Error.Request(
            $"A fit in {problem.EngineName} cannot search for coefficients that keep every mean in range. "
                + $"Add an intercept, or give a start."
        );
    }
}
