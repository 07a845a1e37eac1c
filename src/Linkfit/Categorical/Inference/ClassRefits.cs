using Linkfit.Fitting;
using Linkfit.Inference;
using Linkfit.Matrices;
using Linkfit.Numerics;
using Linkfit.Solvers;

namespace Linkfit.Categorical;

/// <summary>Fits a multinomial or ordinal model again, without some columns or with one coefficient held.</summary>
internal sealed class ClassRefits : IRefits
{
    private readonly CategoricalFit fit;
    private readonly JointTraining training;
    private readonly FitOptions options;

    public ClassRefits(CategoricalFit fit, string purpose, CancellationToken cancellation)
    {
        this.fit = fit;
        Sample = Comparisons.MaximumLikelihoodSample(fit, purpose);
        training = fit.Training!;
        options = fit.Procedure!.Options with { CancellationToken = cancellation };
    }

    public Sample Sample { get; }

    public Solution WholeSolution => training.Solution;

    public double BoundOf(int j) => training.Problem.Likelihood.Bounds[training.Shown.Indices[j]];

    public double WholeDeviance() => -2 * fit.LogLikelihood;

    public Submodel On(int[] columns)
    {
        // With no column at all, the classes are equally likely.
        if (columns.Length == 0)
            return new(2 * Sample.TotalWeight * Math.Log(fit.Classes.Count), Rank: 0);

        bool isWhole = columns.Length == Sample.Design.Size;
        ModelFit part = isWhole
            ? fit
            : fit.Procedure!.Fit(Sample with { Design = new ColumnSelection(Sample.Design, columns).Design }, options);
        return new(
            part.Warnings.Any(warning => warning.IsShortfall) ? double.NaN : -2 * part.LogLikelihood,
            (int)part.Estimates.Parameters
        );
    }

    public Func<double, double> Profile(int j)
    {
        int held = training.Shown.Indices[j];
        int[] others = [.. training.Shown.Indices.Except([held, .. WholeSolution.Aliased])];
        double[] beta = WholeSolution.Beta;
        double[]? covariances = fit.Converged ? WholeSolution.Factor?.Solve(ArrayMath.Unit(beta.Length, held)) : null;
        return DevianceAt;

        // To first order the other coefficients follow their regression on the one that is held.
        double DevianceAt(double value)
        {
            double change = value - beta[held];
            double following = covariances is null
                ? double.NaN
                : DevianceFrom(beta.PlusScaled(covariances, change / covariances[held]), others);
            return double.IsNaN(following)
                ? DevianceFrom(beta.PlusScaled(ArrayMath.Unit(beta.Length, held), change), others)
                : following;
        }
    }

    private double DevianceFrom(double[] start, int[] free)
    {
        try
        {
            Solution solution = new JointSolver(training.Problem with { Options = options }).Solve(free, start);
            return solution.Outcome == Outcome.Converged ? solution.At?.Sums.Loss ?? 0 : double.NaN;
        }
        catch (LinkfitException)
        {
            // The start had its thresholds out of order.
            return double.NaN;
        }
    }
}
