using Linkfit.Inference;
using Linkfit.Numerics;
using Linkfit.Validation;

namespace Linkfit;

/// <summary>
/// How well predictions met their responses. Rows count by their weights, and binomial rows by their trials.
/// </summary>
public sealed class Assessment
{
    private const int MaxBins = 10_000;

    internal Assessment(Scored[] rows, IReadOnlyList<string>? classes, long unpredicted)
    {
        Rows = rows;
        Classes = classes;
        Unpredicted = unpredicted;
    }

    /// <summary>The observations that were predicted.</summary>
    public long Observations => Rows.Sum(row => (long)row.Repeats);

    /// <summary>
    /// The observations that could not be, as when training lacked their level. No measure includes them.
    /// </summary>
    public long Unpredicted { get; }

    /// <summary>
    /// Their total deviance, which for a density of several parameters is −2 times their log-likelihood. It is NaN where a
    /// model's class probabilities can be negative and are.
    /// </summary>
    public double Deviance => Rows.Sum(row => row.Deviance);

    /// <summary>The classes: failure then success for a binomial response, and null for a numeric one.</summary>
    public IReadOnlyList<string>? Classes { get; }

    /// <summary>
    /// True against most probable class, or null for a numeric response. Of two classes, the second is assigned from ½
    /// up.
    /// </summary>
    public ConfusionMatrix? Confusion =>
        field ??= Classes switch
        {
            null => null,
            { Count: 2 } => ConfusionAt(0.5),
            _ => Tabulate(Classes, Scored.MostProbable),
        };

    /// <summary>The ROC curve for the second of two classes; otherwise null.</summary>
    public RocCurve? Roc => field ??= Classes?.Count == 2 ? RocCurve.Of(Forecasts(classIndex: 1)) : null;

    internal Scored[] Rows { get; }

    /// <summary>For two classes, the confusion when the second is assigned from this probability up.</summary>
    public ConfusionMatrix ConfusionAt(double threshold)
    {
        if (Classes is not { Count: 2 } || threshold is not (>= 0 and <= 1))
            throw Error.Request($"A threshold needs two classes, and must be from 0 to 1.");
        return Tabulate(Classes, chances => chances[1] >= threshold ? 1 : 0);
    }

    /// <summary>The confusion when each row is assigned the class of highest expected gain.</summary>
    public ConfusionMatrix ConfusionUnder(GainMatrix gains)
    {
        if (Classes is null)
            throw Error.Request($"Decisions need a response with classes.");
        return Tabulate(Classes, gains.Decide);
    }

    /// <summary>Mean prediction against mean response, in groups cut at quantiles of the prediction.</summary>
    /// <param name="bins">The most groups. Tied predictions stay together.</param>
    /// <param name="class">For a response with classes, the one to check. By default the last.</param>
    public IReadOnlyList<CalibrationBin> Calibration(int bins = 10, string? @class = null)
    {
        List<string> classes = [.. Classes ?? []];
        int index = @class is null ? classes.Count - 1 : classes.IndexOf(@class);
        bool isUnknownClass = @class is not null && index < 0;
        if (bins is < 1 or > MaxBins || isUnknownClass)
        {
            throw Error.Request(
                $"Calibration needs from 1 to {MaxBins:N0} bins, and a class among {Spelling.List(Classes ?? ["none"])}."
            );
        }
        Forecast[] forecasts = Forecasts(Classes is null ? null : index);
        (double, double)[] weighted = Array.ConvertAll(forecasts, forecast => (forecast.Predicted, forecast.Weight));
        return [.. Percentile.Groups(weighted, bins).Select(group => Average([.. group.Select(i => forecasts[i])]))];
    }

    /// <summary>The measures that apply, as text.</summary>
    public override string ToString()
    {
        string each = TextTable.Number(Deviance / Observations, 4);
        return TextTable.Lines(
            $"Deviance: {TextTable.Number(Deviance)} on {TextTable.Count(Observations)} observations ({each} each)",
            Roc is null ? null : $"AUC: {TextTable.Number(Roc.Auc, 4)}",
            Confusion is null ? null : "\n" + Confusion
        );
    }

    private static CalibrationBin Average(Forecast[] group)
    {
        double weight = group.Sum(forecast => forecast.Weight);
        double predicted = group.Sum(forecast => forecast.Weight * forecast.Predicted) / weight;
        double observed = group.Sum(forecast => forecast.Weight * forecast.Observed) / weight;
        return new(predicted, observed, weight);
    }

    private Forecast[] Forecasts(int? classIndex) => Array.ConvertAll(Rows, row => row.ForecastOf(classIndex));

    private ConfusionMatrix Tabulate(IReadOnlyList<string> classes, Func<double[], int> assign)
    {
        double[] cells = new double[classes.Count * classes.Count];
        foreach (Scored row in Rows)
        {
            int assigned = assign(row.Predicted);
            for (int truth = 0; truth < classes.Count; truth++)
                cells[truth * classes.Count + assigned] += row.Weight * row.ShareIn(truth);
        }
        return new(new CellValues([new("true", classes), new("assigned", classes)], cells));
    }
}

/// <summary>One group of a calibration check.</summary>
/// <param name="Predicted">The mean prediction.</param>
/// <param name="Observed">The mean response.</param>
/// <param name="Weight">The number of observations, or their weight.</param>
public readonly record struct CalibrationBin(double Predicted, double Observed, double Weight);
