using Linkfit.Numerics;
using Linkfit.Solvers;

namespace Linkfit.Validation;

/// <summary>Estimating functions at one point, each divided by its standard deviation.</summary>
/// <param name="Theta">The parameters.</param>
/// <param name="Residuals">g/√V.</param>
/// <param name="Slopes">−D/√V, for each function.</param>
/// <param name="Score">The equation's left side.</param>
/// <param name="Factor">The factor of D′V⁻¹D.</param>
internal sealed record EquationPoint(
    double[] Theta,
    double[] Residuals,
    double[][] Slopes,
    double[] Score,
    Triangle Factor
)
{
    /// <summary>
    /// Linear convergence leaves more than one step's distance to go, so the tolerance is a hundredth of Newton's.
    /// </summary>
    private const double Tolerance = 1e-2 * StoppingRule.Tolerance;

    /// <summary>
    /// What rounding θ leaves of the distance when the functions can all be zero: some ten ulps, squared.
    /// </summary>
    private const double SquaredRounding = 1e-29;

    public double[] Step => Factor.Solve(Score);

    public bool IsRoot =>
        Distance(Score) <= Tolerance * Residuals.Average(r => r * r) + SquaredRounding * Factor.DiagonalForm(Theta);

    /// <summary>Null where some function is undefined, or the derivatives do not determine every parameter.</summary>
    public static EquationPoint? At(Func<double[], IEnumerable<EstimatingFunction>> functions, double[] theta)
    {
        EstimatingFunction[] all = [.. functions([.. theta])];
        int size = theta.Length;
        if (all.Length < size || all.Any(g => g.Derivatives.Count != size))
            throw Error.Request($"There must be at least {size} estimating functions, each with {size} derivatives.");
        if (!all.All(IsDefined))
            return null;

        double[] residuals = Array.ConvertAll(all, g => g.Value / Math.Sqrt(g.Variance));
        double[][] slopes = Array.ConvertAll(all, g => g.Derivatives.Select(d => -d / Math.Sqrt(g.Variance)).ToArray());
        double[][] columns = [.. theta.Select((_, j) => Array.ConvertAll(slopes, slope => slope[j]))];
        double[] score = Array.ConvertAll(columns, column => VectorOps.Dot(column, residuals));
        // A parameter is undetermined by the same rule as an aliased column.
        Triangle factor = Triangle.FromRoot(
            ArrayMath.UpperOfQr(columns),
            size,
            [.. Enumerable.Range(0, size)],
            DenseRank.MinOwnShare
        );
        return factor.Rank == size ? new(theta, residuals, slopes, score, factor) : null;
    }

    /// <summary>A score's squared length in this point's standard errors.</summary>
    public double Distance(double[] score) => VectorOps.Dot(score, Factor.Solve(score));

    /// <summary>How far each function moves the root. Their outer products sum to the sandwich.</summary>
    public double[][] Influences() =>
        [.. Slopes.Zip(Residuals, (slope, residual) => Factor.Solve(Array.ConvertAll(slope, d => d * residual)))];

    private static bool IsDefined(EstimatingFunction g) =>
        double.IsFinite(g.Value + g.Variance + g.Derivatives.Sum()) && g.Variance > 0;
}
