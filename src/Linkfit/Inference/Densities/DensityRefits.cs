using Linkfit.Fitting;
using Linkfit.Numerics;
using Linkfit.Solvers;

namespace Linkfit.Inference;

/// <summary>Fits a density of several parameters again with one coefficient held.</summary>
internal sealed class DensityRefits : IProfiledFit
{
    private readonly DistributionalFit fit;
    private readonly FitOptions options;

    public DensityRefits(DistributionalFit fit, string purpose, CancellationToken cancellation)
    {
        this.fit = fit;
        Sample = Comparisons.MaximumLikelihoodSample(fit, purpose);
        DensityTraining training = fit.Rows(purpose);
        WholeSolution = training.Solution;
        options = training.Options with { CancellationToken = cancellation };
    }

    public Sample Sample { get; }

    public Solution WholeSolution { get; }

    public double WholeDeviance() => DevianceOf(WholeSolution);

    public Func<double, double> Profile(int j)
    {
        int[] others = [.. Sample.AllColumns().Except([j, .. WholeSolution.Aliased])];
        double[] beta = WholeSolution.Beta;
        double[]? covariances = fit.Converged ? WholeSolution.Factor?.Solve(ArrayMath.Unit(beta.Length, j)) : null;
        return DevianceAt;

        double DevianceAt(double value)
        {
            using var solver = new DensitySolver(Sample, fit.Layout, fit.Density.Kernel, options.ForSolvers);

            // To first order the other coefficients follow their regression on the one that is held.
            Solution near = ClimbFrom(
                covariances is null ? beta : beta.PlusScaled(covariances, (value - beta[j]) / covariances[j])
            );
            if (near.Converged)
                return DevianceOf(near);

            // A start at a limit can be stranded there, and one far along the regression can have no density.
            double[] neutral = new DensityStarts(Sample, fit.Layout, fit.Density.Kernel, options.Resources)
                .InOrder(others)
                .FirstOrDefault(beta);
            double[][] starts = covariances is null ? [neutral] : [beta, neutral];
            return starts.Select(ClimbFrom).Append(near).Select(DevianceOf).Aggregate(double.MinNumber);

            Solution ClimbFrom(double[] start) => solver.Climb(WithValue(start, j, value), others).Solution;
        }
    }

    private static double[] WithValue(double[] beta, int j, double value)
    {
        double[] changed = [.. beta];
        changed[j] = value;
        return changed;
    }

    private static double DevianceOf(Solution solution) =>
        solution is { Outcome: Outcome.Converged, At: { } at } ? at.Sums.Loss : double.NaN;
}
