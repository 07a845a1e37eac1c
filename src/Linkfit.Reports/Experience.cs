using Linkfit.Explaining;
using Linkfit.Fitting;

namespace Linkfit.Reports;

/// <summary>What some rows add up to: their exposure, and their weighted responses and fitted means.</summary>
internal readonly record struct Totals(double Exposure, double Actual, double Fitted)
{
    public double ActualRate => Actual / Exposure;

    public double FittedRate => Fitted / Exposure;

    public static Totals operator +(Totals a, Totals b) =>
        new(a.Exposure + b.Exposure, a.Actual + b.Actual, a.Fitted + b.Fitted);
}

/// <summary>
/// A fit's rows as actual and fitted amounts over an exposure. That is a row's weight, which under a log link is
/// multiplied by exp(offset).
/// </summary>
internal sealed class Experience
{
    private readonly Sample sample;
    private readonly IReadOnlyList<double> means;
    private readonly double[]? logExposures;

    public Experience(GlmFit fit, Sample sample)
    {
        this.sample = sample;
        means = fit.Diagnostics().Fitted;
        logExposures = Exposures.LogarithmsIn(sample, fit.Family.Link);
        Rows = [.. sample.Rows.All.Where(row => double.IsFinite(Of(row).FittedRate))];
        RateTitle =
            (logExposures is null ? "Mean of " : "Rate of ")
            + (sample.Recipe?.Formula.Response.Label ?? "the response");
    }

    /// <summary>The fitted rows that have a finite rate.</summary>
    public int[] Rows { get; }

    public string RateTitle { get; }

    public string ExposureTitle =>
        (logExposures, sample.Weights) switch
        {
            (not null, _) => "Exposure",
            (_, not null) => "Weight",
            _ => "Rows",
        };

    public Totals Of(int row)
    {
        double weight = sample.WeightOf(row);
        double exposure = Exposures.Of(row, sample.Weights, logExposures);
        return new(exposure, weight * sample.ResponseOf(row), weight * means[row]);
    }

    /// <summary>The totals of each group of rows, in the order of the groups' keys.</summary>
    public SortedDictionary<double, Totals> By(Func<int, double> keyOf)
    {
        Dictionary<double, Totals> groups = [];
        foreach (int row in Rows)
        {
            double key = keyOf(row);
            if (!double.IsNaN(key))
                groups[key] = groups.GetValueOrDefault(key) + Of(row);
        }
        return new(groups);
    }
}
