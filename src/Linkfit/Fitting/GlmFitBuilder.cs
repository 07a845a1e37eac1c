using Linkfit.CompilerServices;
using Linkfit.Matrices;
using Linkfit.Numerics;
using Linkfit.Solvers;

namespace Linkfit.Fitting;

/// <summary>Turns a solution into a fit: its degrees of freedom, dispersion, covariance and warnings.</summary>
internal sealed class GlmFitBuilder(
    Sample sample,
    IFamily family,
    FitOptions options,
    Solution found,
    SaturatedLoss saturated
)
{
    private const string SeparationRemedies = "Use Firth's method or a ridge, or merge or drop the levels concerned.";

    private const string LargeModelRemedies = "Use a ridge, or merge or drop the levels concerned.";

    private readonly FamilyKernel kernel = family.Kernel;
    private readonly long count = sample.Count;
    private readonly Solution solution = found.WithFewestInfinite(sample, family.Kernel.Domain, options.Resources);

    // What is computed on first use must not be tied to the first call's progress or cancellation.
    private readonly FitOptions later = options.ForRefits;

    /// <summary>The family as it was asked for, if its constant was free.</summary>
    public IFamily? RequestedFamily { get; init; }

    /// <summary>The size, if it was estimated.</summary>
    public Coefficient? Size { get; init; }

    /// <summary>The power, if it was estimated.</summary>
    public Coefficient? Power { get; init; }

    public IterationLog? Log { get; init; }

    private bool HasInfiniteSize => Size?.Estimate is double.PositiveInfinity;

    public GlmFit Build()
    {
        double deviance = new Likelihood(sample, kernel, options.Resources).Deviance(solution, saturated);
        double rank = solution.ConstrainedRank
            ?? (options.IsPenalised ? solution.EffectiveRank() : sample.Design.Size - solution.Aliased.Length);
        double dfResidual = count - rank;
        double pearson = (solution.At?.Sums.Pearson ?? 0) + PearsonOfSeparatedRows();
        double dispersion = Dispersion(kernel, pearson, dfResidual);
        double[] values = solution.Reported(j => sample.Design.Bounds[j]);
        var estimates = new Estimates
        {
            Names = sample.Design.Names,
            Values = values,
            Predictor = solution.Predictor,
            Covariance = Covariance(rank, dispersion),
            TestDf = kernel.EstimatesDispersion ? dfResidual : double.PositiveInfinity,
            Parameters = rank + (kernel.EstimatesDispersion ? 1 : 0) + ((Size ?? Power) is null ? 0 : 1),
            LogLikelihood = new(() => sample.Exclusively(() => LogLikelihood(deviance))),
            Converged = solution.Converged && !HasInfiniteSize,
            Iterations = solution.Iterations,
            Observations = count,
            DroppedRows = sample.DroppedRows,
            Warnings = Warnings(values),
            Recipe = sample.Recipe,
            Penalty = Penalty.Describe(options),
            Trace = Log is null ? [] : [.. Log.Points.Select(AsIteration)],
        };
        double dfNull = count - (sample.Design.HasIntercept ? 1 : 0);
        var facts = new GlmFacts(
            family,
            deviance,
            new(() => sample.Exclusively(NullDeviance)),
            dfResidual,
            dfNull,
            dispersion
        )
        {
            Size = Size,
            Power = Power,
            HasOffset = sample.Offset is not null,
            Weighting = new(options.Weights, options.Frequency, HasTrials: sample.Trials is not null),
            Constraints = options.IsConstrained ? new ConstraintSet(sample, options).Report(solution.Binding) : [],
        };
        return new(estimates, facts, new Training(sample, RequestedFamily ?? family, later, solution));
    }

    /// <summary>φ: 1, or Pearson's X² over the residual degrees of freedom if there are any.</summary>
    public static double Dispersion(FamilyKernel family, double pearson, double dfResidual)
    {
        if (!family.EstimatesDispersion)
            return 1;
        return dfResidual > 0 ? pearson / dfResidual : double.NaN;
    }

    // A separated count or proportion is fitted exactly, but a negative response under the log link keeps a residual.
    private double PearsonOfSeparatedRows() =>
        kernel.EstimatesDispersion && solution.Infinite.Length > 0 ? sample.Pages.Sum(PearsonOfSeparatedRows) : 0;

    private double PearsonOfSeparatedRows(Sample page)
    {
        double[] eta = solution.Predictor.On(page.Design, page.Offset, options.Resources);
        double sum = 0;
        for (int i = 0; i < eta.Length; i++)
        {
            if (!double.IsInfinity(eta[i]))
                continue;
            int row = page.Rows[i];
            double residual = page.Y[row] - kernel.At(Quantity.Mean, y: 0, eta[i]);
            double variance = kernel.At(Quantity.Variance, y: 0, eta[i]);
            if (variance > 0)
                sum += page.WeightOf(row) * residual * residual / variance;
        }
        return sum;
    }

    private CovarianceRoot? Covariance(double rank, double dispersion)
    {
        if (options.IsPenalised || solution is not { Outcome: Outcome.Converged, Factor: { } factor })
            return null;
        bool coversFiniteEstimates = factor.Rank + solution.Infinite.Length >= rank;
        return coversFiniteEstimates ? CovarianceRoot.Of(factor, dispersion) : null;
    }

    // As in R, the likelihood takes φ from the deviance, not from Pearson's X².
    private double LogLikelihood(double deviance)
    {
        var likelihood = new Likelihood(sample, kernel, later.Resources);
        double dispersion = kernel.EstimatesDispersion ? deviance / count : 1;
        return likelihood.Log(solution, dispersion);
    }

    private double NullDeviance()
    {
        Sample constant = sample with { Design = sample.Design.Constant(sample.Design.HasIntercept) };
        var likelihood = new Likelihood(constant, kernel, later.Resources);
        try
        {
            if (!sample.Design.HasIntercept)
                return constant.Pages.Sum(DevianceAtOffset);
            Solution intercept = new GlmSolver(constant, kernel, later.ForSolvers).Solve(columns: [0]);
            return likelihood.Deviance(intercept, saturated);
        }
        catch (LinkfitException)
        {
            // With this offset, no constant keeps every mean in range.
            return double.NaN;
        }
    }

    // With no coefficients, a mean may be on the edge, as 0 is for a count, and the deviance infinite.
    private double DevianceAtOffset(Sample page)
    {
        var likelihood = new Likelihood(page, kernel, later.Resources);
        double[] eta = [.. page.Rows.All.Select(row => page.Offset?[row] ?? 0)];
        double deviance = likelihood.Deviance(eta);
        if (eta.All(kernel.Domain.Contains))
            return deviance;
        return EtaDomain.LimitAtEdge(
            deviance,
            further: likelihood.Deviance(Array.ConvertAll(eta, kernel.Domain.FurtherInside))
        );
    }

    private Iteration AsIteration(Evaluation at) =>
        new(at.Beta.AsReadOnly(), Deviance: 2 * at.Loss - saturated.Loss, VectorOps.Norm(at.Score));

    private FitWarning[] Warnings(double[] values)
    {
        List<FitWarning> warnings = SolutionWarnings.Of(
            solution,
            values,
            j => sample.Design.Names[j],
            sample.Design.Size > Limits.Coefficients ? LargeModelRemedies : SeparationRemedies
        );
        if (HasInfiniteSize)
            warnings.Add(GlmWarnings.InfiniteSize);
        if (Power?.Estimate is PowerEstimator.Least or PowerEstimator.Greatest)
            warnings.Add(GlmWarnings.PowerAtEnd(Power.Estimate));
        if (double.IsInfinity(saturated.Loss))
            warnings.Add(GlmWarnings.InfiniteDeviance);
        if (kernel.DensityWarning is { } density)
            warnings.Add(new(WarningCode.Density, density, []));
        if (solution is { Converged: true, Factor: null, ConstrainedRank: null } && !options.IsPenalised)
            warnings.Add(GlmWarnings.NoInformation);
        bool isInteriorOptimum = solution is { Outcome: Outcome.Converged, OnBoundary: false };
        if (isInteriorOptimum && solution.Factor is BlockFactorisation { IsWellConditioned: false })
            warnings.Add(GlmWarnings.LostDigits);
        if (GlmWarnings.FractionalSuccesses(sample, kernel) is { } fractional)
            warnings.Add(fractional);
        warnings.AddRange(sample.InputWarnings());
        return [.. warnings];
    }
}
