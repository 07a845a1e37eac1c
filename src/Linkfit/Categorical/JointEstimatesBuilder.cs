using Linkfit.Fitting;
using Linkfit.Numerics;
using Linkfit.Solvers;

namespace Linkfit.Categorical;

/// <summary>
/// Turns a joint likelihood's solution into the estimates of the coefficients shown, with any warnings.
/// </summary>
internal sealed class JointEstimatesBuilder(
    JointProblem problem,
    ShownCoefficients shown,
    Solution solution,
    IterationLog log
)
{
    private const string SeparationRemedies = "Use a ridge, or merge or drop the levels concerned.";

    /// <summary>What the model itself has to say, which follows the solver's warnings.</summary>
    public IReadOnlyList<FitWarning> ModelWarnings { get; init; } = [];

    public JointTraining Training => new(problem, shown, solution);

    private static FitWarning NoInformation =>
        FitWarning.Of(
            WarningCode.Accuracy,
            $"The information matrix was not formed, so there are no standard errors, and separation was not checked. "
                + $"A ridge rules it out."
        );

    private bool IsPenalised => problem.Ridge is not null;

    /// <summary>The factor of the information, if its inverse is the estimates' covariance.</summary>
    private Factorisation? CovarianceFactor =>
        !IsPenalised && solution.Outcome == Outcome.Converged ? solution.Factor : null;

    public Estimates Build() =>
        new()
        {
            Names = shown.Names,
            Classes = shown.Classes,
            Values = shown.Pick(Reported()),
            Predictor = Predictor(),
            Covariance = CovarianceFactor is { } factor ? Covariance(factor, shown) : null,
            Parameters = Parameters(),
            LogLikelihood = new(-(solution.At?.Sums.Loss ?? 0) / 2),
            Converged = solution.Converged,
            Iterations = solution.Iterations,
            Observations = problem.Sample.Count,
            DroppedRows = problem.Sample.DroppedRows,
            Warnings = Warnings(),
            Recipe = problem.Sample.Recipe,
            Penalty = Penalty.Describe(problem.Options),
            Trace = [.. log.Points.Select(AsIteration)],
        };

    // Static, so that the root, which is computed on first use, does not keep the likelihood alive.
    private static CovarianceRoot Covariance(Factorisation factor, ShownCoefficients shown) =>
        new(shown.Pick(factor.Variances), () => new(Array.ConvertAll(factor.Inverse().Vectors, shown.Pick)));

    private LinearPredictor Predictor()
    {
        double[][] directions = Array.ConvertAll(solution.Directions, shown.Pick);
        return new(shown.Pick(solution.Beta), directions) { NullVectors = solution.NullVectors };
    }

    private double Parameters()
    {
        if (!IsPenalised)
            return shown.Indices.Except(solution.Aliased).Count();
        return solution.Factor is null ? double.NaN : solution.EffectiveRank();
    }

    private Iteration AsIteration(Evaluation at) =>
        new(shown.Pick(at.Beta), Deviance: 2 * at.Loss, VectorOps.Norm(shown.Pick(at.Score)));

    private double[] Reported() => solution.Reported(j => problem.Likelihood.Bounds[j]);

    private FitWarning[] Warnings()
    {
        List<FitWarning> warnings = SolutionWarnings.Of(solution, Reported(), shown.FullNameOf, SeparationRemedies);
        warnings.AddRange(ModelWarnings);
        warnings.AddRange(problem.Sample.InputWarnings());
        warnings.AddRange(SolutionWarnings.OfNormalEquations(CovarianceFactor));
        if (solution is { Converged: true, Factor: null } && !IsPenalised)
            warnings.Add(NoInformation);
        return [.. warnings];
    }
}
