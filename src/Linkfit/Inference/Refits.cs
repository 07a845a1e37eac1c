using Linkfit.Fitting;
using Linkfit.Matrices;
using Linkfit.Numerics;
using Linkfit.Solvers;

namespace Linkfit.Inference;

/// <summary>
/// Fits a model again with some coefficients held. An infinite deviance is given less its infinite constant.
/// </summary>
internal sealed class Refits : IRefits
{
    private readonly GlmFit fit;
    private readonly FitOptions options;
    private readonly SaturatedLoss saturated;

    /// <param name="fit">A maximum-likelihood fit that holds its rows.</param>
    /// <param name="purpose">What a message says needs such a fit.</param>
    /// <param name="cancellation">Stops the refits.</param>
    public Refits(GlmFit fit, string purpose, CancellationToken cancellation)
    {
        this.fit = fit;
        Comparisons.RequireMaximumLikelihood(fit, purpose);
        Training training = fit.Training ?? throw GlmFit.WithoutRows(purpose);
        Sample = training.Sample;
        WholeSolution = training.Solution;
        options = training.Options with { CancellationToken = cancellation };
        saturated = new Likelihood(Sample, fit.Family.Kernel, options.Resources).Saturated();
    }

    public Sample Sample { get; }

    public Solution WholeSolution { get; }

    /// <summary>The refits that suit a GLM.</summary>
    public static IRefits Of(GlmFit fit, string purpose, CancellationToken cancellation) =>
        fit.IsFirth ? new FirthRefits(fit, purpose, cancellation) : new Refits(fit, purpose, cancellation);

    public double WholeDeviance() => DevianceOf(Sample, WholeSolution);

    /// <summary>The fit with only some columns.</summary>
    public Submodel On(int[] columns)
    {
        bool isWhole = columns.Length == Sample.Design.Size;
        Solution? solution = isWhole ? WholeSolution : TrySolve(Sample, columns, start: null);
        if (solution is null)
            return new(double.NaN, columns.Length);
        return new(DevianceOf(Sample, solution), columns.Length - solution.Aliased.Length);
    }

    public Func<double, double> Profile(int j)
    {
        _ = fit.Rows("A profile interval");
        double[] unit = ArrayMath.Unit(Sample.Design.Size, j);
        double[] column = RowPass.Multiply(Sample.Design, unit, offset: null, options.Resources);
        int[] others = [.. Sample.AllColumns().Except([j, .. WholeSolution.Aliased])];
        double[]? covariances = fit.Converged ? WholeSolution.Factor?.Solve(unit) : null;

        // The coefficient is held by moving its term into the offset.
        double[] offset = new double[Sample.Rows.Total];
        Sample held = Sample with { Offset = offset };
        return DevianceAt;

        double DevianceAt(double value)
        {
            for (int i = 0; i < column.Length; i++)
            {
                int row = Sample.Rows[i];
                offset[row] = (Sample.Offset?[row] ?? 0) + value * column[i];
            }
            double[]? start = covariances is null ? null : StartWith(j, value, covariances);
            return TrySolve(held, others, start) is { } solution ? DevianceOf(held, solution) : double.NaN;
        }
    }

    // To first order the other coefficients follow their regression on the one that is held.
    private double[] StartWith(int j, double value, double[] covariances)
    {
        double[] beta = fit.Estimates.Predictor.Beta;
        double[] start = beta.PlusScaled(covariances, (value - beta[j]) / covariances[j]);
        start[j] = 0;
        return start;
    }

    private Solution? TrySolve(Sample sample, int[] columns, double[]? start)
    {
        try
        {
            Solution solution = new GlmSolver(sample, fit.Family.Kernel, options.ForSolvers).Solve(columns, start);
            return solution.Outcome == Outcome.Converged ? solution : null;
        }
        catch (LinkfitException)
        {
            return null;
        }
    }

    private double DevianceOf(Sample sample, Solution solution)
    {
        if (!double.IsFinite(saturated.Loss))
            return solution.At?.Sums.Loss ?? double.NaN;
        return new Likelihood(sample, fit.Family.Kernel, options.Resources).Deviance(solution, saturated);
    }
}
