using Linkfit.Fitting;
using Linkfit.Numerics;

namespace Linkfit.Validation;

/// <summary>Makes new samples from a fit's own, reusing its design.</summary>
internal static class Resampler
{
    /// <summary>Each repeat becomes a row, and this many take a few gigabytes.</summary>
    private const long MaxRepeats = 50_000_000;

    public static Procedure ProcedureOf(ModelFit fit)
    {
        Scoring.RequirePredictions(fit);
        if (fit is GlmFit { Correlation: not null })
        {
            throw Error.Request(
                $"Validation and resampling take the rows as independent. Apply them to the fit without its working correlation."
            );
        }
        return fit.Procedure ?? throw GlmFit.WithoutRows("Validation");
    }

    /// <summary>The source rows, each as often as its frequency says.</summary>
    public static int[] Repeats(Sample sample)
    {
        if (sample.Frequency is not null && sample.Count > MaxRepeats)
            throw Error.Limit($"The frequencies sum to {sample.Count}. The limit for resampling is {MaxRepeats}.");
        return [.. sample.Rows.All.SelectMany(row => Enumerable.Repeat(row, (int)sample.FrequencyOf(row)))];
    }

    /// <summary>A sample in which every observation is a row of its own, and every row is in use.</summary>
    public static Sample Expanded(Sample sample)
    {
        if (sample.Frequency is null && sample.Rows.List is null)
            return sample;
        int[] rows = Repeats(sample);
        return Reordered(sample, rows) with { Design = sample.Design.Gathered(rows), Table = null };
    }

    /// <summary>The same design, with the responses of other rows and all that belongs to them.</summary>
    public static Sample Reordered(Sample sample, int[] rows) =>
        sample with
        {
            Y = Array.ConvertAll(rows, row => sample.Y[row]),
            Weights = sample.Weights is null ? null : Array.ConvertAll(rows, sample.PriorOf),
            Trials = Taken(sample.Trials, rows),
            Offset = Taken(sample.Offset, rows),
            LaterOffsets = Array.ConvertAll(sample.LaterOffsets, offset => Taken(offset, rows)),
            Frequency = null,
        };

    /// <summary>The same rows with other frequencies.</summary>
    public static Sample WithRepeats(Sample sample, double[] repeats)
    {
        double[] weights = sample.Weights is null
            ? repeats
            : [.. repeats.Select((count, row) => count * sample.PriorOf(row))];
        return sample.On(sample.Rows.Where(row => repeats[row] > 0)) with { Frequency = repeats, Weights = weights };
    }

    /// <summary>As many rows again, drawn with replacement from an expanded sample.</summary>
    public static Sample Redrawn(Sample sample, SeededRandom random)
    {
        double[] repeats = new double[sample.Rows.Count];
        for (int i = 0; i < repeats.Length; i++)
            repeats[random.Below(repeats.Length)]++;
        return WithRepeats(sample, repeats);
    }

    /// <summary>An expanded sample with its responses in a random order.</summary>
    public static Sample Shuffled(Sample sample, SeededRandom random)
    {
        int[] order = [.. sample.Rows.All];
        random.Shuffle(order);
        return Reordered(sample, order);
    }

    private static double[]? Taken(double[]? values, int[] rows) =>
        values is null ? null : Array.ConvertAll(rows, row => values[row]);
}
