using Linkfit.CompilerServices;
using Linkfit.Fitting;
using Linkfit.Matrices;
using Linkfit.Solvers;

namespace Linkfit.Sql;

/// <summary>
/// Turns an engine's descent into a fit, with the last scans that its likelihood and null deviance need.
/// </summary>
internal sealed class SqlFitBuilder(SqlProblem problem, FitOptions options, Descent descent, SqlAliasing aliasing)
{
    /// <summary>
    /// In units where no value exceeds 1, an aliased column that some row misses by more was not exactly so.
    /// </summary>
    private const double MaxAliasedResidual = 1e-9;

    private readonly FamilyKernel kernel = problem.Kernel;
    private readonly SqlFrame frame = problem.Frame;
    private readonly SqlDesign design = problem.Design;

    public GlmFit Build()
    {
        string[] drifting = DriftingCoefficients();
        Solution solution = ToSolution(isDrifting: drifting.Length > 0);
        double rank = options.IsPenalised ? solution.EffectiveRank() : design.Size - aliasing.Aliased.Length;
        double dfResidual = problem.Observations - rank;
        double deviance = problem.Deviance(descent.At.Sums.Loss);
        double dispersion = GlmFitBuilder.Dispersion(kernel, descent.At.Sums.Pearson, dfResidual);
        (double logLikelihood, string[] nearlyAliased, (double, double) etaRange) = FinalScan(deviance);
        long droppedRows = frame.AllRows.CountRows() - frame.CompleteRows.Count;

        var estimates = new Estimates
        {
            Names = frame.Recipe.Names,
            Values = solution.Reported(columnBound: _ => 1),
            Predictor = solution.Predictor with { NullVectors = aliasing.ScaledNullVectors(design) },
            Covariance = Covariance(solution, dispersion),
            TestDf = kernel.EstimatesDispersion ? dfResidual : double.PositiveInfinity,
            Parameters = rank + (kernel.EstimatesDispersion ? 1 : 0),
            LogLikelihood = new(logLikelihood),
            Converged = solution.Converged,
            Iterations = solution.Iterations,
            Observations = (long)problem.Observations,
            DroppedRows = (int)Math.Min(int.MaxValue, droppedRows),
            Warnings = SqlWarnings.Of(problem, solution, drifting, nearlyAliased, etaRange),
            Recipe = frame.Recipe,
            Penalty = Penalty.Describe(options),
        };

        // The connection is about to close, so nothing is left to be computed on first use.
        double nullDeviance = problem.NullModel.Deviance();
        double dfNull = problem.Observations - (problem.HasIntercept ? 1 : 0);
        var facts = new GlmFacts(problem.Family, deviance, new(nullDeviance), dfResidual, dfNull, dispersion)
        {
            HasOffset = frame.Offset is not null,
            Weighting = new(options.Weights, options.Frequency, HasTrials: frame.Trials is not null),
            Scans = problem.Connection.Scans,
        };
        return new(estimates, facts, training: null);
    }

    /// <summary>
    /// The coefficients that the next step would still move, as it does under separation however small the score.
    /// </summary>
    private string[] DriftingCoefficients()
    {
        if (kernel.Link == Link.Identity || descent.Step is not { } step)
            return [];

        bool IsDrifting(int j) => Math.Abs(step[j]) > OptimumChecks.MaxProvingStep * (1 + Math.Abs(descent.At.Beta[j]));

        return [.. problem.AllColumns().Where(IsDrifting).Select(j => frame.Recipe.Names[j])];
    }

    private Solution ToSolution(bool isDrifting) =>
        Solution.Of(descent) with
        {
            Aliased = aliasing.Aliased,
            Beta = design.Original(descent.Beta),
            Outcome = descent.Outcome == Outcome.Converged && isDrifting ? Outcome.Stuck : descent.Outcome,
        };

    private CovarianceRoot? Covariance(Solution solution, double dispersion)
    {
        if (options.IsPenalised || solution is not { Converged: true, Factor: { } factor })
            return null;
        double[][] standardisedRoot = CovarianceRoot.Of(factor, dispersion).Vectors;
        return CovarianceRoot.Of(Array.ConvertAll(standardisedRoot, design.Original), design.Size);
    }

    /// <summary>
    /// The log-likelihood, the aliased columns that the rows themselves show to be only nearly so, and the range of η.
    /// </summary>
    private (double LogLikelihood, string[] NearlyAliased, (double, double) EtaRange) FinalScan(double deviance)
    {
        // As in R, the likelihood takes φ from the deviance, not from Pearson's X².
        double dispersion = kernel.EstimatesDispersion ? deviance / problem.Observations : 1;
        var batch = new Batch();
        SqlNumber eta = problem.Eta(descent.Beta).Stored();
        (Func<double> least, Func<double> greatest) = (batch.Min(eta), batch.Max(eta));
        Func<double> logLikelihood = kernel.IsQuasi ? () => double.NaN : batch.Sum(RowLogLikelihood(eta, dispersion));
        Func<double>[] residuals = [.. aliasing.NullVectors.Select(vector => AskForLargestResidual(batch, vector))];
        batch.Run(frame.RowsInUse);

        IEnumerable<int> nearlyAliased = aliasing.Aliased.Where((_, k) => residuals[k]() > MaxAliasedResidual);
        return (logLikelihood(), [.. nearlyAliased.Select(j => frame.Recipe.Names[j])], (least(), greatest()));
    }

    private Func<double> AskForLargestResidual(Batch batch, double[] nullVector)
    {
        // A column that is aliased with no other is all zeros.
        if (nullVector.Count(entry => entry != 0) == 1)
            return () => 0;
        return batch.Max(SqlNumber.Abs(design.Times(nullVector)));
    }

    private SqlNumber RowLogLikelihood(SqlNumber eta, double dispersion)
    {
        if (kernel.BTakesPhi)
            return frame.Frequency * kernel.Formulas(frame.Y, eta, dispersion / frame.PriorWeight).LogDensity;

        SqlNumber logDensity = kernel.Formulas(frame.Y, eta, 1).LogDensity;
        SqlNumber trials = frame.TrialsOrWeight;

        // The weight includes the trials, and the binomial coefficient counts only once for them all.
        if (kernel.CountsTrials && !trials.IsOne)
            logDensity += LogBinomialCoefficient(trials, frame.Y) / trials;
        return frame.Weight * logDensity;
    }

    private static SqlNumber LogBinomialCoefficient(SqlNumber trials, SqlNumber proportion)
    {
        SqlNumber successes = trials * proportion;
        SqlNumber failures = trials * (1 - proportion);
        return SqlNumber.LogGamma(trials + 1) - SqlNumber.LogGamma(successes + 1) - SqlNumber.LogGamma(failures + 1);
    }
}
