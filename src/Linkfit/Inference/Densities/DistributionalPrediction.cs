using System.Collections.ObjectModel;
using Linkfit.CompilerServices;
using Linkfit.Formulas;
using Linkfit.Matrices;
using Linkfit.Numerics;
using Linkfit.Symbolic;

namespace Linkfit;

/// <summary>
/// The predicted distribution of each row given. A row is NaN when it misses a value, or when <see cref="Warnings"/> says
/// why. Intervals are for the mean, and are formed on a scale that keeps them within the response's range.
/// </summary>
public sealed class DistributionalPrediction
{
    /// <summary>
    /// Central differences this wide leave seven digits of the slope of a mean that is itself an integral.
    /// </summary>
    private const double Spacing = 1e-4;

    private readonly DistributionalFit fit;
    private readonly DensityKernel density;
    private readonly Design design;
    private readonly ParameterEtas etas;
    private readonly double critical;

    internal DistributionalPrediction(DistributionalFit fit, JoinedFrames frames, double level)
    {
        this.fit = fit;
        density = fit.Density.Kernel;
        design = frames.Design;
        critical = Distributions.CriticalValue(level, fit.Estimates.TestDf);
        etas = fit.EtasOf(
            new Observations(design, Y: []) { Offset = frames.Offset, LaterOffsets = frames.LaterOffsets },
            Resources.All
        );
        Means = ForEachRow(i => density.Mean(etas.OfRow(i)));

        int undetermined = Enumerable
            .Range(0, design.RowCount)
            .Count(i => etas.ByParameter.Any(own => double.IsNaN(own[i])));
        List<FitWarning> warnings = Predictions.Caveats(fit, undetermined, frames.Notes);
        if (Means.Count(mean => !double.IsFinite(mean)) - undetermined is > 0 and var withoutMean)
            warnings.Add(NoMean(withoutMean));
        Warnings = [.. warnings];
    }

    /// <summary>The mean of the response.</summary>
    public IReadOnlyList<double> Mean => field ??= ByRow(Means);

    /// <summary>The standard error of the mean, by the delta method.</summary>
    public IReadOnlyList<double> StdError => field ??= ByRow(MeanErrors);

    /// <summary>The lower end of the interval for the mean.</summary>
    public IReadOnlyList<double> Lower => field ??= ByRow(ForEachRow(i => EndOfInterval(i, -critical)));

    /// <summary>The upper end of the interval for the mean.</summary>
    public IReadOnlyList<double> Upper => field ??= ByRow(ForEachRow(i => EndOfInterval(i, critical)));

    /// <summary>What to know before using them.</summary>
    public IReadOnlyList<FitWarning> Warnings { get; }

    /// <summary>For each row in use.</summary>
    internal double[] Means { get; }

    /// <summary>A design whose rows are the gradients of the means.</summary>
    internal Design MeanGradients => fit.Layout.TimesRows(design, [.. fit.Layout.All.Select(MeanSlopes)]);

    private double[] MeanErrors => field ??= ErrorsOf([.. fit.Layout.All.Select(MeanSlopes)]);

    /// <summary>The value of one parameter, such as "zero".</summary>
    /// <exception cref="LinkfitException">The density has no such parameter.</exception>
    public IReadOnlyList<double> Parameter(string name)
    {
        int part = density.IndexOf(name);
        DensityParameter parameter = density.Parameters[part];
        return ByRow(
            Array.ConvertAll(etas.ByParameter[part], eta =>
                parameter.NeedsPositiveEta && eta < 0 ? double.NaN : parameter.ValueAt(eta)
            )
        );
    }

    /// <summary>The linear predictor of one parameter, with its offset.</summary>
    /// <exception cref="LinkfitException">The density has no such parameter.</exception>
    public IReadOnlyList<double> Eta(string parameter) => ByRow(etas.ByParameter[density.IndexOf(parameter)]);

    /// <summary>
    /// The least response at which the distribution function reaches a probability, such as 0.5 for the median.
    /// </summary>
    /// <exception cref="LinkfitException">The probability is not strictly between 0 and 1.</exception>
    public IReadOnlyList<double> Quantile(double probability)
    {
        Predictions.CheckProbability(probability);
        return ByRow(
            ForEachRow(i => density.DistributionAt(etas.OfRow(i), Means[i])?.Quantile(probability) ?? double.NaN)
        );
    }

    private static FitWarning NoMean(int rows) =>
        FitWarning.Of(
            WarningCode.Boundary,
            $"{rows} rows have no finite mean: a parameter lies outside its range there, or the tails are too heavy."
        );

    private double[] ForEachRow(Func<int, double> value) => Chunks.Map(design.RowCount, Resources.All, value);

    private ReadOnlyCollection<double> ByRow(double[] values) => design.Rows.Spread(i => values[i]).AsReadOnly();

    // The standard errors of a function of the η's, given its slope in each.
    private double[] ErrorsOf(double[][] slopes)
    {
        if (fit.Estimates.Covariance is not { } covariance)
            return ForEachRow(_ => double.NaN);

        double[] variances = RowPass.QuadraticForms(
            fit.Layout.TimesRows(design, slopes),
            covariance.Parts,
            Resources.All
        );
        return [.. variances.Select((variance, i) => double.IsFinite(Means[i]) ? Math.Sqrt(variance) : double.NaN)];
    }

    private double[] MeanSlopes(int part)
    {
        // An η with units may be zero, and its standard error then tells the units.
        double[]? errors = density.Parameters[part].IsUnitless
            ? null
            : ErrorsOf([.. fit.Layout.All.Select(other => ForEachRow(_ => other == part ? 1 : 0))]);
        return ForEachRow(SlopeOfRow);

        double SlopeOfRow(int i)
        {
            double eta = etas.ByParameter[part][i];
            double unit = errors is null ? 1 : Math.Max(Math.Abs(eta), Spacing * errors[i]);
            double step = Spacing * unit;
            return step == 0 ? 0 : (MeanWith(i, part, eta + step) - MeanWith(i, part, eta - step)) / (2 * step);
        }
    }

    private double MeanWith(int i, int part, double eta)
    {
        double[] moved = etas.OfRow(i);
        moved[part] = eta;
        return density.Mean(moved);
    }

    private double EndOfInterval(int i, double standardErrors)
    {
        var scale = new ResponseScale(density.Range.Low, density.Range.High);
        double place = scale.PlaceOf(Means[i]);
        if (double.IsInfinity(place))
            return double.IsNaN(MeanErrors[i]) ? double.NaN : Means[i];
        return scale.ResponseAt(place + standardErrors * MeanErrors[i] / Math.Exp(scale.LogSlope(place)));
    }
}
