using Linkfit.Matrices;
using Linkfit.Solvers;

namespace Linkfit.Fitting;

/// <summary>Fits a falling sequence of elastic-net penalties, each from the fits before it.</summary>
internal static class PenaltyPath
{
    // The default grid is glmnet's.
    private const int DefaultSteps = 100;
    private const double LeastShareOfTop = 1e-4;
    private const double LeastShareOfTopWhenWide = 1e-2;

    /// <summary>A pure ridge never zeroes a slope, so like glmnet it starts where this share of lasso would.</summary>
    private const double MinLassoShare = 1e-3;

    /// <summary>The first strength is raised by this share, so that rounding cannot let a slope in.</summary>
    private const double TopMargin = 1e-7;

    public static FitOptions At(FitOptions options, double lambda, double lassoShare) =>
        options with
        {
            Lasso = lambda * lassoShare,
            Ridge = lambda * (1 - lassoShare),
        };

    public static PathStep[] Fit(
        Sample sample,
        IFamily family,
        double[]? lambdas,
        double lassoShare,
        FitOptions options
    )
    {
        Check(family, lambdas, lassoShare, options);
        sample = sample.ForFamily(family.Kernel);
        var penalty = new Penalty(sample, options);
        double[] scales = penalty.Lasso(1);
        bool isScreened = lassoShare > 0 && ScreenedLasso.Suits(sample.Design);
        if (!isScreened)
            ModelSize.Check(sample, options);
        (double[] start, double[] score) = FitWithoutSlopes(sample, family, penalty, options);
        lambdas = lambdas is null
            ? Grid(score, scales, lassoShare, isWide: sample.Rows.Count < scales.Length)
            : [.. lambdas.OrderDescending()];

        if (options.IsConstrained)
            return UnderConstraints(sample, family, lambdas, lassoShare, options with { Start = start });

        SaturatedLoss saturated = new Likelihood(sample, family.Kernel, options.Resources).Saturated();
        using var objective = new RowObjective(sample, family.Kernel, options.Resources);
        var solver = new LassoSolver(objective, sample.AllColumns(), options.MaxIterations, visit: null);
        ScreenedLasso? screened = isScreened ? new(sample, family.Kernel, options.ForSolvers, visit: null) : null;
        var steps = new PathStep[lambdas.Length];
        double[] last = start;
        double[] beforeLast = last;
        for (int k = 0; k < steps.Length; k++)
        {
            FitOptions here = At(options, lambdas[k], lassoShare);
            double[] guess = Extrapolate(beforeLast, last, StepRatio(lambdas, k));
            Solution solution = screened?.Solve(penalty.Lasso(here.Lasso), penalty.Ridge(here.Ridge), guess)
                ?? SolveWhole(here, guess, isFirst: k == 0);
            beforeLast = last;
            last = solution.Beta;
            steps[k] = new(lambdas[k], new GlmFitBuilder(sample, family, here, solution, saturated).Build());
            options.Progress?.Report(new("penalty", k + 1, steps.Length));
        }
        return steps;

        Solution SolveWhole(FitOptions here, double[] guess, bool isFirst)
        {
            objective.Ridge = penalty.Ridge(here.Ridge);
            Information wanted = isFirst || !objective.InformationIsCostly ? Information.Expected : Information.None;
            Evaluation at = objective.Evaluate(guess, wanted);
            return solver.Run(at.IsValid ? at : objective.Evaluate(last, wanted), penalty.Lasso(here.Lasso));
        }
    }

    private static PathStep[] UnderConstraints(
        Sample sample,
        IFamily family,
        double[] lambdas,
        double lassoShare,
        FitOptions options
    )
    {
        List<PathStep> steps = [];
        foreach (double lambda in lambdas)
        {
            FitOptions here = At(options, lambda, lassoShare) with
            {
                Progress = null,
                Start = steps.LastOrDefault()?.Fit.Estimates.Predictor.Beta ?? options.Start,
            };
            steps.Add(new(lambda, Fitter.Fit(sample, family, here)));
            options.Progress?.Report(new("penalty", steps.Count, lambdas.Length));
        }
        return [.. steps];
    }

    private static void Check(IFamily family, double[]? lambdas, double lassoShare, FitOptions options)
    {
        if (lassoShare is not (>= 0 and <= 1))
            throw Error.Request($"The lasso's share is {lassoShare}. It must be from 0 to 1.");
        if (lambdas is not null && (lambdas.Length == 0 || !lambdas.All(IsStrength)))
            throw Error.Request($"A path needs at least one strength, and each must be positive.");

        if (options.IsPenalised || options.Firth || options.Solver != default)
            throw Error.Request($"A path sets its own penalties, and uses the default solver.");
        if (family is IFreeConstant { WithValue: not null })
        {
            string constant = family.Kernel.CompoundPower is null ? "size" : "power";
            throw Error.Request(
                $"A path needs the {constant} to be given (--{constant}). An unpenalised fit estimates it."
            );
        }

        static bool IsStrength(double lambda) => lambda > 0 && double.IsFinite(lambda);
    }

    private static (double[] Beta, double[] Score) FitWithoutSlopes(
        Sample sample,
        IFamily family,
        Penalty penalty,
        FitOptions options
    )
    {
        double[] beta = penalty.FitOfFreeColumns(sample, family.Kernel, options);

        using var objective = new RowObjective(sample, family.Kernel, options.Resources);
        return (beta, objective.Evaluate(beta, Information.None).Score);
    }

    // From the least strength that zeroes every slope, down in equal ratios.
    private static double[] Grid(double[] score, double[] scales, double lassoShare, bool isWide)
    {
        IEnumerable<double> zeroing = score.Zip(scales, (slope, scale) => scale > 0 ? Math.Abs(slope) / scale : 0);
        double top = zeroing.DefaultIfEmpty().Max() / Math.Max(lassoShare, MinLassoShare);
        if (!(top > 0))
            throw Error.Request($"The model has no slope for a penalty to act on.");

        double leastShare = isWide ? LeastShareOfTopWhenWide : LeastShareOfTop;
        double[] grid = new double[DefaultSteps];
        for (int k = 0; k < grid.Length; k++)
            grid[k] = top * (1 + TopMargin) * Math.Pow(leastShare, k / (DefaultSteps - 1.0));
        return grid;
    }

    // The k-th step in λ as a share of the one before, and at most all of it.
    private static double StepRatio(double[] lambdas, int k)
    {
        if (k < 2 || lambdas[k - 1] == lambdas[k - 2])
            return 0;
        return Math.Min(1, (lambdas[k] - lambdas[k - 1]) / (lambdas[k - 1] - lambdas[k - 2]));
    }

    // The path is nearly straight in λ between the points at which a coefficient enters or leaves.
    private static double[] Extrapolate(double[] beforeLast, double[] last, double ratio)
    {
        double[] guess = new double[last.Length];
        for (int j = 0; j < guess.Length; j++)
        {
            double next = last[j] + ratio * (last[j] - beforeLast[j]);
            bool keepsSign = next * last[j] > 0;
            guess[j] = keepsSign ? next : 0;
        }
        return guess;
    }
}
