using Linkfit.Fitting;
using Linkfit.Solvers;

namespace Linkfit.Categorical;

/// <summary>Chooses a multinomial model's free coefficients, start and method, and solves for them.</summary>
internal sealed class MultinomialEstimator(Sample sample, FitOptions options, ClassLayout layout)
{
    /// <summary>Past this number of coefficients Newton's method costs more than it saves.</summary>
    private const int MaxNewtonSizeWithRidge = 200;

    /// <summary>Without a ridge it also brings the standard errors, and so is worth more.</summary>
    private const int MaxNewtonSize = 2000;

    private bool IsTooLargeForNewton
    {
        get
        {
            int estimated = (layout.Classes - layout.FirstClass) * layout.Width;
            return estimated > (layout.HasBaseline ? MaxNewtonSize : MaxNewtonSizeWithRidge);
        }
    }

    /// <param name="classes">The classes' names.</param>
    /// <param name="totals">The weight of each.</param>
    public JointEstimatesBuilder Estimate(string[] classes, double[] totals)
    {
        CheckSize();
        double[]? ridge = Penalty.RidgeOf(sample, options);
        Rank rank = Rank.Of(sample.Design, Rank.Unpenalised(sample.AllColumns(), ridge), options.Resources);
        int[] independent = [.. sample.AllColumns().Except(rank.Aliased)];
        int[] free = FreeCoefficients(independent, ridge);
        ShownCoefficients shown = Shown(classes);

        var likelihood = new MultinomialLikelihood(sample, layout, options.Resources);
        var problem = new JointProblem(likelihood, sample, options, ridge is null ? null : layout.Repeated(ridge));
        var solver = new JointSolver(problem) { OwnMethod = SolvesByClass() ? ByClass(independent, free) : null };
        Solution solution = solver.Solve(free, shown.StartFrom(options, ConstantStart(totals), free));
        solution = solution with
        {
            Beta = layout.Recentred(solution.Beta),
            Aliased = layout.InEachClass(rank.Aliased),
            NullVectors = rank.ScaledNullVectors(),
        };
        return new(problem, shown, solution, solver.Log);
    }

    private void CheckSize()
    {
        long size = (long)layout.Classes * layout.Width;
        int limit = options.Solver == Solver.Newton ? Limits.Coefficients : Limits.WideCoefficients;
        if (size > limit)
            throw Error.Limit($"The model has {size} coefficients, more than this solver's limit.");
    }

    // A free intercept in every class is one too many, so the first class moves only where a ridge holds it.
    private int[] FreeCoefficients(int[] independent, double[]? ridge) =>
        [.. layout.InEachClass(independent).Where(j => j >= layout.Width || ridge?[j] > 0)];

    private ShownCoefficients Shown(string[] classes)
    {
        int[] indices = layout.InEachClass(sample.AllColumns());
        string[] names = Array.ConvertAll(indices, j => sample.Design.Names[j % layout.Width]);
        string[] owners = Array.ConvertAll(indices, j => classes[j / layout.Width]);
        return new(indices, names, owners);
    }

    // The fit with intercepts alone, which are each class's log odds against the first.
    private double[] ConstantStart(double[] totals)
    {
        double[] start = new double[layout.Size];
        if (!sample.Design.HasIntercept)
            return start;
        for (int c = 0; c < layout.Classes; c++)
            start[layout.StartOf(c)] = Math.Log(totals[c] / totals[0]);
        return start;
    }

    private bool SolvesByClass()
    {
        bool canFormOneBlock = layout.Width <= Limits.Coefficients;
        return options.Solver switch
        {
            Solver.BlockNewton => true,
            Solver.FisherScoring or Solver.LBfgs => IsTooLargeForNewton && canFormOneBlock,
            _ => false,
        };
    }

    private JointMethod ByClass(int[] independent, int[] free) =>
        (objective, start, visit) =>
        {
            var solver = new ClassByClassSolver((MultinomialObjective)objective, layout, independent, options, visit);
            Descent descent = options.Solver == Solver.BlockNewton ? solver.BlockNewton(start) : solver.LBfgs(start);
            return IsTooLargeForNewton ? descent : ChosenSolver.Verified(objective, descent, free);
        };
}
