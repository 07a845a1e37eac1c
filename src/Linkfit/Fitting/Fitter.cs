using Linkfit.CompilerServices;
using Linkfit.Matrices;
using Linkfit.Solvers;

namespace Linkfit.Fitting;

/// <summary>Chooses the solver for a sample, and has its solution made into a fit.</summary>
internal static class Fitter
{
    public static GlmFit Fit(Sample sample, IFamily family, FitOptions options)
    {
        sample = ModelSize.ReadyForGlm(sample.ForFamily(family.Kernel), options);

        // This comes first because it also refuses a response that the family cannot produce.
        SaturatedLoss saturated = new Likelihood(sample, family.Kernel, options.Resources).Saturated();
        double[]? start = options.StartFor(sample.Design.Size);
        var log = new IterationLog(options);
        if (family is IFreeConstant { WithValue: { } withValue })
            return FitWithConstant(sample, family, withValue, options, start, log);

        Solution solution = Solve(sample, family.Kernel, options, start, log.Visit);
        return new GlmFitBuilder(sample, family, options, solution, saturated) { Log = log }.Build();
    }

    private static GlmFit FitWithConstant(
        Sample sample,
        IFamily family,
        Func<double, IFamily> withValue,
        FitOptions options,
        double[]? start,
        IterationLog log
    )
    {
        bool isPower = family.Kernel.CompoundPower is not null;
        ConstantEstimate found = isPower
            ? new PowerEstimator(sample, withValue, options.Resources).Estimate(SolveUnder)
            : new SizeEstimator(sample, withValue, options.Resources).Estimate(
                SolveUnder,
                isPenalised: options.IsPenalised || options.Firth
            );

        // The search ends wherever it looked last, so the trace is made afresh at the value that it chose.
        if (options.Trace)
            SolveUnder(found.Family, previous: null);

        SaturatedLoss saturated = new Likelihood(sample, found.Family.Kernel, options.Resources).Saturated();
        var builder = new GlmFitBuilder(sample, found.Family, options, found.Solution, saturated)
        {
            RequestedFamily = family,
            Size = isPower ? null : found.Coefficient,
            Power = isPower ? found.Coefficient : null,
            Log = log,
        };
        return builder.Build();

        // The trace shows only the last fit.
        Solution SolveUnder(IFamily trial, double[]? previous)
        {
            log.Clear();
            return Solve(sample, trial.Kernel, options, previous ?? start, log.Visit);
        }
    }

    private static Solution Solve(
        Sample sample,
        FamilyKernel family,
        FitOptions options,
        double[]? start,
        Action<Evaluation>? visit
    )
    {
        if (!options.IsConstrained)
            return SolveFreely(sample, family, options, start, visit);
        return new ConstrainedFitter(sample, family, options, first =>
            SolveFreely(sample, family, options, first, visit)
        ).Solve(start, visit);
    }

    private static Solution SolveFreely(
        Sample sample,
        FamilyKernel family,
        FitOptions options,
        double[]? start,
        Action<Evaluation>? visit
    )
    {
        int[] columns = sample.AllColumns();
        SolverSettings settings = options.ForSolvers;
        Sample rows = PinnedRows.Others(sample, family.Domain) is { } others ? sample.On(others) : sample;
        if (options.Firth)
            return new FirthSolver(rows, family, settings, visit).Solve(columns, start);
        if (options.Lasso > 0)
        {
            var penalty = new Penalty(sample, options);
            if (options.Unpenalized is [_, ..])
                _ = penalty.FitOfFreeColumns(sample, family, options);
            (double[], double[]?) strengths = (penalty.Lasso(options.Lasso), penalty.Ridge(options.Ridge));
            return LassoSolver.Solve(rows, family, settings, strengths, columns, start, visit);
        }

        double[]? ridge = Penalty.RidgeOf(sample, options);
        return options.Solver switch
        {
            Solver.FisherScoring => new GlmSolver(rows, family, settings, ridge, visit).Solve(columns, start),
            Solver.BlockNewton => throw Error.Request($"The block Newton solver is for multinomial models."),
            _ => new ChosenSolver(rows, settings, visit).Solve(family, ridge, columns, start),
        };
    }
}
