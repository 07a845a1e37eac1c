using Linkfit.Correlated;
using Linkfit.Fitting;
using Linkfit.Inference;
using Linkfit.Numerics;
using Linkfit.Solvers;

namespace Linkfit;

/// <summary>Generalized estimating equations, for rows that are correlated within clusters.</summary>
public static class CorrelatedRows
{
    private const string Purpose = "A working correlation";

    /// <summary>
    /// Fits the same model again under a working correlation, as geepack does. The standard errors are the sandwich's, and
    /// hold even if that correlation is wrong. The result has no likelihood.
    /// </summary>
    /// <param name="fit">An unpenalised fit to a table, of any family. An estimated size or power is held.</param>
    /// <param name="cluster">The column that names each row's cluster. The rows need not be sorted by it.</param>
    /// <param name="correlation">The working correlation.</param>
    /// <param name="time">For AR(1), a column that orders each cluster's rows and shows their gaps. By default they are in order.</param>
    /// <param name="cancellationToken">Stops the fit.</param>
    public static GlmFit WithCorrelation(
        this GlmFit fit,
        string cluster,
        WorkingCorrelation correlation,
        string? time = null,
        CancellationToken cancellationToken = default
    )
    {
        Sample sample = SampleOf(fit);
        Table table = sample.Table ?? throw Error.Request($"A Design has no named columns. Fit a Table.");
        if (time is not null && correlation != WorkingCorrelation.AR1)
            throw Error.Request($"A time is for the AR(1) correlation alone.");

        var clusters = new Clusters(sample, table[cluster], time is null ? null : table[time]);
        if (correlation != WorkingCorrelation.Independence && clusters.Members.Length == sample.Rows.Count)
        {
            throw Error.Data(
                $"Column '{cluster}' puts every row in a cluster of its own, so there is no correlation to estimate."
            );
        }

        Training training = fit.Rows(Purpose);
        CorrelationModel model =
            correlation == WorkingCorrelation.AR1
                ? new Autoregressive(clusters)
                : new Exchangeable(clusters, correlation == WorkingCorrelation.Independence);
        Resources resources = (training.Options with { CancellationToken = cancellationToken }).Resources;
        int[] columns = [.. sample.AllColumns().Except(training.Solution.Aliased)];
        (GeePoint at, Triangle information, Outcome outcome, int iterations) = new GeeSolver(
            sample,
            fit.Family.Kernel,
            model,
            columns,
            resources
        ).Solve(training.Solution.Beta);

        var solution = new Solution(outcome, at.Beta, iterations)
        {
            Aliased = training.Solution.Aliased,
            NullVectors = training.Solution.NullVectors,
        };
        var likelihood = new Likelihood(sample, fit.Family.Kernel, resources);
        GlmFacts facts = fit.Facts with
        {
            Deviance = likelihood.Deviance(likelihood.EtasOf(solution)),
            Dispersion = at.Dispersion,
            Correlation = (correlation, at.Correlation),
            WorkingInformation = information,
        };
        var plain = new GlmFit(EstimatesOf(fit, solution, information), facts, training with { Solution = solution });
        if (outcome != Outcome.Converged)
            return plain;

        var scores = new RowScores(sample, information, at.RowScores, at.Dispersion, fit.DfResidual, Leverages: () =>
            []
        );
        return new(
            new SandwichEstimator(plain, scores).ByCluster(table[cluster], correctsForCount: false),
            facts,
            plain.Training
        );
    }

    private static Sample SampleOf(GlmFit fit)
    {
        Sample sample = Comparisons.MaximumLikelihoodSample(fit, Purpose);
        if (!fit.Converged)
            throw Error.Request($"{Purpose} needs finite estimates to start from, and {fit} has none.");
        if (fit.Rows(Purpose).Options.IsConstrained)
            throw Error.Request($"{Purpose} cannot be fitted under bounds or monotone terms.");
        if (sample.Frequency is not null)
            throw Error.Request($"{Purpose} needs a row for each observation, and no frequencies.");
        if (sample.Design.Size > Limits.Coefficients)
            throw Limits.TooManyFor(Purpose, sample.Design.Size);
        return sample with { Design = sample.Design.WithoutAbsorbing() };
    }

    private static Estimates EstimatesOf(GlmFit fit, Solution solution, Triangle information)
    {
        double[] values = solution.Reported(_ => 1);
        IEnumerable<FitWarning> ofSolution = SolutionWarnings.Of(
            solution with
            {
                Aliased = [],
            },
            values,
            fit.Estimates.NameOf,
            remedies: ""
        );
        return fit.Estimates with
        {
            Values = values,
            Predictor = solution.Predictor,
            Covariance = null,
            CovarianceName = null,
            LogLikelihood = new(double.NaN),
            Converged = solution.Converged,
            Iterations = solution.Iterations,
            Warnings = [.. fit.Warnings, .. ofSolution, .. SolutionWarnings.OfNormalEquations(information)],
            Trace = [],
        };
    }
}
