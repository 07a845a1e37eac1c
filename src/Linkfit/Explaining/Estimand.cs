using Linkfit.Fitting;
using Linkfit.Numerics;

namespace Linkfit.Explaining;

/// <summary>A function of a fit's estimates, whose standard error comes by the delta method.</summary>
/// <param name="Value">Its estimate.</param>
/// <param name="Gradient">Its slope in each of them.</param>
internal sealed record Estimand(double Value, double[] Gradient)
{
    public static Estimand Undefined(int size) => new(double.NaN, new double[size]);

    public Estimand Minus(Estimand other) => new(Value - other.Value, Gradient.Minus(other.Gradient));

    /// <summary>The same, in terms of independent parts of the estimates whose variances are 1.</summary>
    public Estimand Whitened(CovarianceRoot? covariance)
    {
        if (covariance?.Parts is not var (vectors, diagonal))
            return new(Value, [double.NaN]);

        IEnumerable<double> ofLevels = diagonal?.Zip(Gradient, (variance, slope) =>
            slope == 0 ? 0 : slope * Math.Sqrt(variance)
        )
            ?? [];
        return new(Value, [.. vectors.Select(vector => VectorOps.Dot(vector, Gradient)), .. ofLevels]);
    }

    /// <summary>
    /// Of a whitened one. A quantity that nothing moves is at a limit, where it has no standard error.
    /// </summary>
    public Coefficient Wald(string name, double df, double critical)
    {
        double error = VectorOps.Norm(Gradient);
        return Coefficient.Wald(name, Value, error > 0 && double.IsFinite(Value) ? error : double.NaN, df, critical);
    }
}
