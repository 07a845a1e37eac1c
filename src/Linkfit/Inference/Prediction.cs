using System.Collections.ObjectModel;
using Linkfit.CompilerServices;
using Linkfit.Matrices;
using Linkfit.Numerics;

namespace Linkfit;

/// <summary>
/// Predictions on both scales, with an entry for every row given. A row is NaN when it misses a value, or when
/// <see cref="Warnings"/> says why. Intervals are for the mean: formed on the η scale and mapped back.
/// </summary>
public sealed class Prediction
{
    /// <summary>
    /// Central differences this share of a standard error wide leave six digits of the slope of an integral.
    /// </summary>
    private const double Spacing = 1e-3;

    private readonly FamilyKernel family;
    private readonly double dispersion;
    private readonly RowSet rows;
    private readonly double critical;
    private readonly double[] eta;
    private readonly Lazy<double[]> etaVariances;

    internal Prediction(GlmFit fit, Design design, double[]? offset, double level, IEnumerable<string> notes)
    {
        family = fit.Family.Kernel;
        dispersion = fit.DispersionOf(prior: 1);
        rows = design.Rows;
        critical = Distributions.CriticalValue(level, fit.Estimates.TestDf);
        eta = fit.Estimates.Predictor.OnNew(design, offset, Resources.All);
        etaVariances = new(() => EtaVariances(fit, design));

        List<FitWarning> warnings = Predictions.Caveats(fit, undetermined: eta.Count(double.IsNaN), notes);
        int outside = eta.Count(family.Domain.Excludes);
        if (outside > 0)
            warnings.Add(NoMean(outside));
        if (family.HasStatistic && CountInfiniteMeans() is > 0 and var infinite)
        {
            warnings.Add(
                FitWarning.Of(
                    WarningCode.Boundary,
                    $"{infinite} rows have an infinite mean: their tails are too heavy."
                )
            );
        }
        Warnings = [.. warnings];
    }

    /// <summary>μ, the mean of the response.</summary>
    public IReadOnlyList<double> Mean => field ??= ByRow(i => MeanAt(i, shift: 0));

    /// <summary>The standard error of μ, by the delta method.</summary>
    public IReadOnlyList<double> StdError => field ??= ByRow(MeanError);

    /// <summary>The lower end of the interval for μ.</summary>
    public IReadOnlyList<double> Lower => field ??= ByRow(i => EndOfInterval(i, side: -1));

    /// <summary>The upper end of the interval for μ.</summary>
    public IReadOnlyList<double> Upper => field ??= ByRow(i => EndOfInterval(i, side: 1));

    /// <summary>η, with the offset.</summary>
    public IReadOnlyList<double> Eta => field ??= ByRow(i => eta[i]);

    /// <summary>The standard error of η.</summary>
    public IReadOnlyList<double> EtaStdError => field ??= ByRow(EtaError);

    /// <summary>The lower end of the interval for η.</summary>
    public IReadOnlyList<double> EtaLower => field ??= ByRow(i => eta[i] - critical * EtaError(i));

    /// <summary>The upper end of the interval for η.</summary>
    public IReadOnlyList<double> EtaUpper => field ??= ByRow(i => eta[i] + critical * EtaError(i));

    /// <summary>What to know before using them.</summary>
    public IReadOnlyList<FitWarning> Warnings { get; }

    private double CriticalTowardHigherMean => family.Domain.Rising ? critical : -critical;

    /// <summary>Whether the link is 1/η on the whole line, so that η may be on either side of zero.</summary>
    private bool HasPole => family.Link == Link.Inverse && !family.Domain.IsBounded;

    /// <summary>
    /// The least response at which a row's distribution function reaches a probability, for a weight of 1.
    /// </summary>
    /// <exception cref="LinkfitException">The probability is not strictly between 0 and 1, or the family has no density.</exception>
    public IReadOnlyList<double> Quantile(double probability)
    {
        Predictions.CheckProbability(probability);
        if (!family.HasDensity || !(dispersion > 0))
            throw Error.Request($"The {family.Name} fit has no density, or no dispersion, and so no quantiles.");
        return ByRow(QuantileOf, isDear: true);

        double QuantileOf(int i) =>
            double.IsNaN(eta[i]) || family.Domain.Excludes(eta[i])
                ? double.NaN
                : family.DistributionAt(family.Domain.Inside(eta[i]), dispersion).Quantile(probability);
    }

    private static FitWarning NoMean(int count) =>
        FitWarning.Of(
            WarningCode.Boundary,
            $"{count} rows have no mean: their linear predictor lies outside what the family and link allow."
        );

    private static double[] EtaVariances(GlmFit fit, Design design)
    {
        if (fit.Estimates.Covariance is not { } covariance)
            return [.. Enumerable.Repeat(double.NaN, design.RowCount)];
        return RowPass.QuadraticForms(design, covariance.Parts, Resources.All);
    }

    private int CountInfiniteMeans() => Mean.Count(double.IsInfinity);

    private double EtaError(int i) => double.IsFinite(eta[i]) ? Math.Sqrt(etaVariances.Value[i]) : double.NaN;

    private double MeanError(int i)
    {
        if (family.Domain.Excludes(eta[i]))
            return double.NaN;
        if (!family.HasStatistic)
            return EtaError(i) * Math.Abs(family.At(Quantity.MeanSlope, 0, eta[i]));

        double step = Spacing * EtaError(i);
        return Math.Abs(MeanAt(i, step) - MeanAt(i, -step)) / (2 * Spacing);
    }

    // The mean of y may fall where that of its statistic rises.
    private double EndOfInterval(int i, int side)
    {
        double shift = side * CriticalTowardHigherMean * EtaError(i);
        if (!family.HasStatistic)
            return MeanAt(i, shift);
        return side < 0 ? Math.Min(MeanAt(i, shift), MeanAt(i, -shift)) : Math.Max(MeanAt(i, shift), MeanAt(i, -shift));
    }

    // The mean at a row's η plus a shift, which stops at the edge of the domain.
    private double MeanAt(int i, double shift)
    {
        double shifted = eta[i] + shift;

        // An interval that reaches the pole is unbounded.
        bool reachesZero = shift != 0 && shifted * eta[i] <= 0;
        if (reachesZero && HasPole)
            return eta[i] * double.PositiveInfinity;
        if (family.Domain.Excludes(eta[i]) || double.IsNaN(shifted))
            return double.NaN;
        return family.NearestMean(shifted, dispersion);
    }

    private ReadOnlyCollection<double> ByRow(Func<int, double> value, bool isDear = false)
    {
        if (!isDear && !family.HasStatistic)
            return rows.Spread(value).AsReadOnly();

        double[] values = Chunks.Map(rows.Count, Resources.All, value);
        return rows.Spread(i => values[i]).AsReadOnly();
    }
}
