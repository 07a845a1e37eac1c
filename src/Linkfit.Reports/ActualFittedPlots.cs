using Linkfit.Inference;
using Linkfit.Numerics;

namespace Linkfit.Reports;

/// <summary>The rows whose values of a column lie in one stretch.</summary>
/// <param name="Middle">That of the stretch, where its bar stands.</param>
/// <param name="Mean">That of the values, weighted by exposure, where its rates stand.</param>
/// <param name="Totals">What the rows add up to.</param>
internal readonly record struct Band(double Middle, double Mean, Totals Totals);

/// <summary>The actual and the fitted rate along each of a model's columns, over bars of exposure.</summary>
internal sealed class ActualFittedPlots(Experience experience)
{
    /// <summary>Keeps the report of a large model to a size that can be read.</summary>
    private const int MaxPlots = 24;

    /// <summary>The rows of a factor's plot. More would make it too tall to take in.</summary>
    private const int MaxLevels = 40;

    private const int MaxBands = 20;

    /// <summary>
    /// This share of the rows at each end joins the outer band, lest a few far values leave most bands empty.
    /// </summary>
    private const double TailShare = 0.005;

    /// <summary>Bars stand a little apart.</summary>
    private const double BarShare = 0.9;

    private const string Reading = "The fitted rate should follow the actual one wherever the bars are long.";

    public Plot[] Draw(IEnumerable<Predictor> predictors) =>
        experience.Rows.Length == 0
            ? []
            :
            [
                .. predictors
                    .Take(MaxPlots)
                    .Select(predictor => predictor.IsFactor ? ByLevel(predictor) : ByBand(predictor.Column)),
            ];

    /// <summary>Each level's name and totals, in the order of the levels.</summary>
    public (string Level, Totals Totals)[] LevelsOf(Predictor factor)
    {
        SortedDictionary<double, Totals> levels = experience.By(factor.KeyOf);
        return
        [
            .. factor
                .GridRows.Where(IsInUse)
                .Select(row => (factor.Column.GetLabel(row) ?? "", levels[factor.KeyOf(row)])),
        ];

        bool IsInUse(int row) => levels.ContainsKey(factor.KeyOf(row));
    }

    /// <summary>The bands in rising order. A column of few values has one for each.</summary>
    public Band[] BandsOf(Column column)
    {
        double[] sorted = [.. experience.Rows.Select(column.GetNumber).Where(double.IsFinite).Order()];
        if (!sorted.Distinct().Skip(MaxBands).Any())
            return [.. experience.By(column.GetNumber).Select(band => new Band(band.Key, band.Key, band.Value))];

        (double low, double high) = (Percentile.Of(sorted, TailShare), Percentile.Of(sorted, 1 - TailShare));
        if (low == high)
            (low, high) = (sorted[0], sorted[^1]);
        double width = RoundedUp((high - low) / MaxBands);

        Dictionary<double, double> moments = [];
        foreach (int row in experience.Rows.Where(row => !double.IsNaN(ValueOf(row))))
        {
            double middle = MiddleOf(row);
            moments[middle] = moments.GetValueOrDefault(middle) + experience.Of(row).Exposure * ValueOf(row);
        }
        return
        [
            .. experience
                .By(MiddleOf)
                .Select(band => new Band(band.Key, moments[band.Key] / band.Value.Exposure, band.Value)),
        ];

        double ValueOf(int row) => Math.Clamp(column.GetNumber(row), low, high);

        double MiddleOf(int row) => (Math.Floor(ValueOf(row) / width) + 0.5) * width;
    }

    // The next of 1, 2, 5, 10 and so on, so that whole numbers fall evenly into the bands.
    private static double RoundedUp(double width)
    {
        double power = Math.Pow(10, Math.Floor(Math.Log10(width)));
        double[] steps = [1, 2, 5, 10];
        return power * steps.FirstOrDefault(step => step * power >= width, steps[^1]);
    }

    private static Plot Finish(Canvas canvas, Column column, string caption) =>
        canvas.ToPlot($"actual-{column.Name}", $"Actual and fitted by {column.Name}", caption);

    // A formula with is.na fits rows that have no place along the column.
    private string GapsIn(Column column)
    {
        Totals[] gaps = [.. experience.Rows.Where(column.IsMissing).Select(experience.Of)];
        if (gaps.Length == 0)
            return "";

        Totals total = gaps.Aggregate((a, b) => a + b);
        return Message.Text(
            $" The {TextTable.Count(gaps.Length)} rows that lack it are not drawn. "
                + $"Their actual rate is {total.ActualRate:G4}, and their fitted rate {total.FittedRate:G4}."
        );
    }

    private Plot ByLevel(Predictor factor)
    {
        (string Level, Totals Totals)[] all = LevelsOf(factor);
        HashSet<string> largest =
        [
            .. all.OrderByDescending(level => level.Totals.Exposure).Take(MaxLevels).Select(level => level.Level),
        ];
        (string Level, Totals Totals)[] shown = Array.FindAll(all, level => largest.Contains(level.Level));

        Canvas canvas = Canvas
            .WithRows(experience.RateTitle, [.. shown.Select(level => level.Level)])
            .RowBars(experience.ExposureTitle, [.. shown.Select(level => level.Totals.Exposure)])
            .Marks("Actual", shown.Select((level, row) => (level.Totals.ActualRate, (double)row)), Palette.Accent)
            .Rings("Fitted", shown.Select((level, row) => (level.Totals.FittedRate, (double)row)), Palette.Ink);
        string omitted =
            shown.Length < all.Length
                ? $" The largest {MaxLevels} of {TextTable.Count(all.Length)} levels are shown."
                : "";
        return Finish(canvas, factor.Column, Reading + omitted + GapsIn(factor.Column));
    }

    private Plot ByBand(Column column)
    {
        Band[] bands = BandsOf(column);
        double spacing = bands.Zip(bands.Skip(1), (left, right) => right.Middle - left.Middle).DefaultIfEmpty(1).Min();
        Canvas canvas = Canvas
            .WithAxes(column.Name, experience.RateTitle, xIsDate: column.Kind == ColumnKind.Date)
            .Bars(
                experience.ExposureTitle,
                [.. bands.Select(band => (band.Middle, band.Totals.Exposure))],
                BarShare * spacing
            )
            .Line(bands.Select(band => (band.Mean, band.Totals.FittedRate)), Palette.Ink, name: "Fitted")
            .Marks("Actual", bands.Select(band => (band.Mean, band.Totals.ActualRate)), Palette.Accent);
        return Finish(canvas, column, $"{Reading} The outer bands take in any far values.{GapsIn(column)}");
    }
}
