using Linkfit.Numerics;

namespace Linkfit;

/// <summary>
/// An estimate with its Wald test and 95% interval. Whatever is undefined is NaN, as all is for an aliased column.
/// </summary>
/// <param name="Name">The column's name, as R gives it.</param>
/// <param name="Estimate">The value, which is infinite under separation.</param>
/// <param name="StdError">Its standard error.</param>
/// <param name="Statistic">z, or t when the dispersion is estimated.</param>
/// <param name="PValue">The two-sided p-value.</param>
/// <param name="Lower">The lower end of the interval.</param>
/// <param name="Upper">The upper end of the interval.</param>
public sealed record Coefficient(
    string Name,
    double Estimate,
    double StdError,
    double Statistic,
    double PValue,
    double Lower,
    double Upper
)
{
    internal const double DefaultLevel = 0.95;

    /// <summary>In a model of several classes, the class whose predictor this belongs to.</summary>
    public string? Class { get; init; }

    /// <summary>Under a density of several parameters, the one whose predictor this belongs to.</summary>
    public string? Parameter { get; init; }

    /// <summary>
    /// Whether the statistic is the signed root of a likelihood ratio, which a summary of the fit does not show.
    /// </summary>
    internal bool HasProfileTest { get; init; }

    internal string FullName => (Class ?? Parameter) is { } owner ? $"{owner}: {Name}" : Name;

    internal static Coefficient Wald(string name, double estimate, double error, double df, double critical)
    {
        double statistic = estimate / error;
        double pValue = Distributions.TwoSidedTail(statistic, df);
        double halfWidth = critical * error;
        return new(name, estimate, error, statistic, pValue, estimate - halfWidth, estimate + halfWidth);
    }
}
