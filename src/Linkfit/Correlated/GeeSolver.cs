using Linkfit.CompilerServices;
using Linkfit.Fitting;
using Linkfit.Matrices;
using Linkfit.Numerics;
using Linkfit.Solvers;

namespace Linkfit.Correlated;

/// <summary>The estimating equations at some coefficients.</summary>
/// <param name="Beta">The coefficients.</param>
/// <param name="Correlation">The working correlation that their residuals give.</param>
/// <param name="Dispersion">The mean squared Pearson residual.</param>
/// <param name="Scales">Each row's root of its weight in the information.</param>
/// <param name="RowScores">Each row's multiple of its x in its cluster's score.</param>
internal sealed record GeePoint(
    double[] Beta,
    double Correlation,
    double Dispersion,
    double[] Scales,
    double[] RowScores
);

/// <summary>
/// Solves Liang and Zeger's estimating equations, with the dispersion and correlation renewed at each step as in
/// geepack.
/// </summary>
internal sealed class GeeSolver(
    Sample sample,
    FamilyKernel family,
    CorrelationModel model,
    int[] columns,
    Resources resources
)
{
    /// <summary>Below this decrement the information hardly changes, and is kept until the end.</summary>
    private const double SettledDecrement = 1;

    /// <summary>The convergence is only linear, so the decrement must fall further than a GLM's.</summary>
    private const double Tolerance = StoppingRule.Tolerance / 1e4;

    /// <summary>A decrement this small that has stopped falling is rounding.</summary>
    private const double StalledDecrement = 1e-10;

    private const int MaxHalvings = 30;

    private readonly double[] weights = [.. sample.Rows.All.Select(sample.WeightOf)];

    public (GeePoint At, Triangle Information, Outcome Outcome, int Iterations) Solve(double[] start)
    {
        GeePoint at = PointAt(start)
            ?? throw Error.Request($"The estimating equations need every fitted mean to be inside the family's range.");
        Triangle information = InformationAt(at);
        double previous = double.PositiveInfinity;
        for (int iteration = 0; iteration < Newton.DefaultIterations; iteration++)
        {
            double[] score = ColumnSums.Weighted(sample.Design, at.RowScores);
            double[] step = information.Solve(score);
            double decrement = VectorOps.Dot(step, score) / at.Dispersion;
            if (information.Rank < columns.Length)
                return (at, information, Outcome.Singular, iteration);
            if (!(decrement > Tolerance) || (decrement >= previous && decrement < StalledDecrement))
                return (at, InformationAt(at), Outcome.Converged, iteration);

            IEnumerable<double[]> trials = Enumerable
                .Range(0, MaxHalvings)
                .Select(halvings => at.Beta.PlusScaled(step, Math.ScaleB(1, -halvings)));
            if (trials.Select(PointAt).FirstOrDefault(point => point is not null) is not { } next)
                return (at, information, Outcome.Blocked, iteration);

            at = next;
            information = decrement > SettledDecrement || decrement > previous / 2 ? InformationAt(at) : information;
            previous = decrement;
        }
        return (at, information, Outcome.OutOfIterations, Newton.DefaultIterations);
    }

    private Triangle InformationAt(GeePoint at) =>
        Triangle.Cholesky(model.Information(at.Correlation, sample.Design, at.Scales), sample.Design.Size, columns);

    // Null if some mean is impossible. The sign of dμ/dη is the same in every row, and cancels.
    private GeePoint? PointAt(double[] beta)
    {
        double[] eta = RowPass.Multiply(sample.Design, beta, sample.Offset, resources);
        if (!eta.All(family.Domain.Contains))
            return null;

        double[] roots = Chunks.Map(eta.Length, resources, i =>
            Math.Sqrt(family.At(Quantity.Information, y: 0, eta[i]))
        );
        double[] residuals = Chunks.Map(eta.Length, resources, i =>
            family.At(Quantity.Score, sample.Y[sample.Rows[i]], eta[i]) / roots[i]
        );
        double[] weighted = [.. residuals.Zip(weights, (residual, weight) => residual * Math.Sqrt(weight))];
        double sumOfSquares = VectorOps.Dot(weighted, weighted);
        if (!double.IsFinite(sumOfSquares))
            return null;

        double alpha =
            sumOfSquares == 0 ? 0 : model.Estimate(residuals.Times(Math.Sqrt(weights.Sum() / sumOfSquares)), weights);
        double[] scales = [.. roots.Zip(weights, (root, weight) => root * Math.Sqrt(weight))];
        double[] rowScores = [.. scales.Zip(model.Solve(alpha, weighted), (scale, solved) => scale * solved)];
        return new(beta, alpha, sumOfSquares / eta.Length, scales, rowScores);
    }
}
