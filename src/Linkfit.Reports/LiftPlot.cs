using Linkfit.Inference;

namespace Linkfit.Reports;

/// <summary>How well a fit's rates rank its rows: the lift chart, and the Gini coefficient.</summary>
internal sealed class LiftPlot
{
    private const int GroupCount = 10;

    /// <summary>Rates that agree to this share differ only by the rounding of their exposures.</summary>
    private const double TiedShare = 1e-12;

    private readonly Experience experience;

    /// <summary>The totals at each different fitted rate, from the lowest.</summary>
    private readonly List<Totals> ranked = [];

    private readonly Totals whole;

    public LiftPlot(Experience experience)
    {
        this.experience = experience;
        foreach (Totals row in experience.Rows.Select(experience.Of).OrderBy(row => row.FittedRate))
        {
            bool isTied =
                ranked is [.., var last] && row.FittedRate - last.FittedRate <= TiedShare * Math.Abs(row.FittedRate);
            if (isTied)
                ranked[^1] += row;
            else
                ranked.Add(row);
            whole += row;
        }
    }

    /// <summary>
    /// Twice the area between the diagonal and the curve of the share of the response against the share of the
    /// exposure. It is NaN unless the response is an amount, which is never negative.
    /// </summary>
    public double Gini()
    {
        if (whole.Actual <= 0 || experience.Rows.Any(row => experience.Of(row).Actual < 0))
            return double.NaN;
        double area = 0;
        double actualBelow = 0;
        foreach (Totals step in ranked)
        {
            area += step.Exposure * (actualBelow + step.Actual / 2);
            actualBelow += step.Actual;
        }
        return 1 - 2 * area / (whole.Exposure * whole.Actual);
    }

    /// <summary>
    /// Groups of about equal exposure. Rows of one rate stay together, so there may be fewer than ten.
    /// </summary>
    public Totals[] Groups()
    {
        var groups = new Totals[GroupCount];
        double exposureBelow = 0;
        foreach (Totals step in ranked)
        {
            double middleShare = (exposureBelow + step.Exposure / 2) / whole.Exposure;
            groups[Math.Min(GroupCount - 1, (int)(GroupCount * middleShare))] += step;
            exposureBelow += step.Exposure;
        }
        return Array.FindAll(groups, group => group.Exposure > 0);
    }

    /// <summary>The plot, or none if the fit gives every row one rate.</summary>
    public Plot[] Draw()
    {
        Totals[] groups = Groups();
        if (groups.Length < 2)
            return [];

        double gini = Gini();
        string title = double.IsNaN(gini) ? "Lift" : $"Lift (Gini {TextTable.Fixed(decimals: 3)(gini)})";
        const string Caption =
            "Rows in up to ten groups of about equal size, from the lowest fitted value to the highest. A steeper rise tells "
            + "rows apart better. These are the fitted rows, which flatter the model.";
        Canvas canvas = Canvas
            .WithAxes("Group", experience.RateTitle, xRange: (0.5, groups.Length + 0.5))
            .WithWholeTicks()
            .Bars(experience.ExposureTitle, [.. groups.Select((group, k) => (k + 1.0, group.Exposure))], width: 0.9)
            .Line(groups.Select((group, k) => (k + 1.0, group.FittedRate)), Palette.Ink, name: "Fitted")
            .Marks("Actual", groups.Select((group, k) => (k + 1.0, group.ActualRate)), Palette.Accent);
        return [canvas.ToPlot("lift", title, Caption)];
    }
}
