using Linkfit.Fitting;
using Linkfit.Numerics;

namespace Linkfit.Reports;

/// <summary>
/// The plots of a fit's randomized quantile residuals, which are normal under a right model of any kind.
/// </summary>
internal sealed class QuantilePlot
{
    /// <summary>Each residual may cost an integral, and more than this many add nothing to the picture.</summary>
    private const int MaxRows = 20_000;

    private readonly Sample sample;

    /// <summary>The places, among the rows in use, of those that are drawn.</summary>
    private readonly int[] places;
    private readonly double[] residuals;

    public QuantilePlot(ModelFit fit, Sample sample)
    {
        this.sample = sample;
        int count = Math.Min(MaxRows, sample.Rows.Count);
        places = [.. Enumerable.Range(0, count).Select(k => (int)((k + 0.5) * sample.Rows.Count / count))];
        Func<int, double> residualOf = RandomizedResiduals.ResidualsOf(fit, sample, seed: 0);
        residuals = Chunks.Map(count, Resources.All, k => residualOf(places[k]));
    }

    /// <summary>The Q-Q plot, or none if no residual is finite.</summary>
    public Plot[] NormalQuantiles()
    {
        const string Caption = "Under a right model the points follow the line, for counts and binary data too.";
        double[] sorted = [.. residuals.Where(double.IsFinite).Order()];
        if (sorted.Length == 0)
            return [];

        Canvas canvas = Canvas
            .WithAxes("Normal quantile", "Quantile residual")
            .GuideThroughOrigin(slope: 1)
            .Points(sorted.Select((residual, i) => (QuantileAt(i), residual)));
        return [canvas.ToPlot("qq", "Normal Q-Q", Caption + Omissions())];

        // Each residual stands at the middle of its own nth of the probability.
        double QuantileAt(int i) => Distributions.NormalQuantile((i + 0.5) / sorted.Length);
    }

    /// <summary>The residuals against a density's fitted means, or no plot if it has none.</summary>
    public Plot[] AgainstMeans(DistributionalFit fit)
    {
        const string Caption = "Under a right model the points lie evenly about zero, and one in twenty is beyond ±2.";
        ParameterEtas etas = fit.EtasOf(sample, Resources.All);
        double[] means = Chunks.Map(places.Length, Resources.All, k => fit.Density.Kernel.Mean(etas.OfRow(places[k])));
        (double, double)[] points =
        [
            .. means.Zip(residuals).Where(point => double.IsFinite(point.First + point.Second)),
        ];
        if (points.Length == 0)
            return [];

        Canvas canvas = Canvas.WithAxes("Fitted mean", "Quantile residual").GuideThroughOrigin(slope: 0).Points(points);
        return [canvas.ToPlot("residuals", "Residuals against fitted values", Caption + Omissions())];
    }

    private string Omissions()
    {
        string thinned =
            places.Length < sample.Rows.Count ? Message.Text($" {places.Length:N0} evenly spaced rows are drawn.") : "";
        int infinite = residuals.Count(double.IsInfinity);
        return infinite == 0 ? thinned : Message.Text($"{thinned} {infinite} rows lie too far out to be drawn.");
    }
}
