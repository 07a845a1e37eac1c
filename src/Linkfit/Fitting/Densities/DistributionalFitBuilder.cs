using Linkfit.CompilerServices;
using Linkfit.Matrices;
using Linkfit.Numerics;
using Linkfit.Solvers;

namespace Linkfit.Fitting;

/// <summary>Turns a density's solution into a fit.</summary>
internal sealed class DistributionalFitBuilder(
    Sample sample,
    IDensity density,
    FitOptions options,
    DensitySolution found
)
{
    private readonly DensityKernel kernel = density.Kernel;
    private readonly PartLayout layout = sample.Recipe!.Layout;
    private readonly Solution solution = found.Solution;

    // What is computed on first use must not be tied to the first call's progress or cancellation.
    private readonly FitOptions later = options.ForRefits;

    private Factorisation? CovarianceFactor => solution.Outcome == Outcome.Converged ? solution.Factor : null;

    public DistributionalFit Build(IterationLog log)
    {
        var estimates = new Estimates
        {
            Names = sample.Design.Names,
            Owners = Array.ConvertAll(layout.Owners, part => kernel.Parameters[part].Name),
            Values = solution.Reported(j => sample.Design.Bounds[j]),

            // A limit is predicted from where the solver stopped, which is as near to it as the likelihood can tell.
            Predictor = solution.Predictor with
            {
                Directions = [],
            },
            Covariance = CovarianceFactor is { } factor ? CovarianceRoot.Of(factor, dispersion: 1) : null,
            Parameters = sample.Design.Size - solution.Aliased.Length,
            LogLikelihood = new(LogLikelihood),
            Converged = solution.Converged,
            Iterations = solution.Iterations,
            Observations = sample.Count,
            DroppedRows = sample.DroppedRows,
            Warnings = [],
            Recipe = sample.Recipe,
            Trace = [.. log.Points.Select(AsIteration)],
        };
        var training = new DensityTraining(sample, later, solution);
        return new(estimates with { Warnings = [.. Warnings(new(estimates, density, training))] }, density, training);
    }

    private double LogLikelihood()
    {
        using var pass = new DensityPass(sample, layout, kernel, later.Resources);
        return pass.LogLikelihood(solution.Beta);
    }

    // The passes leave out the terms in y alone, and the trace puts them back.
    private Iteration AsIteration(Evaluation at) =>
        new(at.Beta.AsReadOnly(), Deviance: 2 * at.Loss + TermsInY.Value, VectorOps.Norm(at.Score));

    private Lazy<double> TermsInY => field ??= new(() => -2 * (LogLikelihood() + (solution.At?.Loss ?? double.NaN)));

    private IEnumerable<FitWarning> Warnings(DistributionalFit fit)
    {
        Estimates estimates = fit.Estimates;
        Solution withoutLimits = solution with
        {
            Directions = [],
            Outcome = found.IsUnbounded ? Outcome.Converged : solution.Outcome,
        };
        List<FitWarning> warnings = SolutionWarnings.Of(
            withoutLimits,
            estimates.Values,
            estimates.NameOf,
            remedies: ""
        );
        warnings.AddRange(new EdgeWarnings(fit, found).All());
        if (kernel.DensityWarning is { } amiss)
            warnings.Add(new(WarningCode.Density, amiss, []));
        else if (solution.Outcome == Outcome.Converged && RowWithoutDistribution(fit) is { } row)
            warnings.Add(NoDistribution(row));
        if (found.Edges.Length == 0)
            warnings.AddRange(SolutionWarnings.OfNormalEquations(CovarianceFactor));
        return warnings.Concat(sample.InputWarnings());
    }

    private FitWarning NoDistribution(int row) =>
        FitWarning.Of(
            WarningCode.Density,
            $"{sample.PlaceOf(row)}: the density was not found to total 1 at the fitted parameters. If a parameter has left its "
                + $"range, the estimates are wrong: give it a link that keeps it there. If the density has two peaks far apart, "
                + $"only its quantiles, residuals, simulations and undeclared means are lost."
        );

    // The build's checks try only a few values of a parameter. Those at the ends of what was fitted are the likeliest
    // to fail.
    private int? RowWithoutDistribution(DistributionalFit fit)
    {
        if (Densities.IsBuiltIn(density) || found.Edges.Length > 0)
            return null;
        ParameterEtas etas = fit.EtasOf(sample, options.Resources);
        IEnumerable<int> extremes = etas.ByParameter.SelectMany(own =>
            new[] { Array.IndexOf(own, own.Min()), Array.IndexOf(own, own.Max()) }
        );
        int first = extremes
            .Distinct()
            .FirstOrDefault(i => kernel.DistributionAt(etas.OfRow(i), sample.Y[sample.Rows[i]]) is null, -1);
        return first < 0 ? null : sample.Rows[first];
    }
}
