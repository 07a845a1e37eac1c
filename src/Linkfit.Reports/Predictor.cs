namespace Linkfit.Reports;

/// <summary>A column that a model reads, with the fitted rows that supply its values in an effect plot.</summary>
/// <param name="Column">The column.</param>
/// <param name="IsFactor">Whether the model takes its values as levels.</param>
/// <param name="GridRows">A row for each level, or for evenly spaced values, in rising order.</param>
/// <param name="TypicalRow">A row with the commonest level, or with the median.</param>
internal sealed record Predictor(Column Column, bool IsFactor, int[] GridRows, int TypicalRow)
{
    /// <summary>A numeric predictor's range is cut into this many steps, enough for a curve to look smooth.</summary>
    private const int GridSteps = 50;

    /// <summary>A number that rows share just when they share a value or a level.</summary>
    public required Func<int, double> KeyOf { get; init; }

    /// <summary>Chooses the rows for a column.</summary>
    /// <param name="column">The column.</param>
    /// <param name="fittedRows">The rows to choose from.</param>
    /// <param name="isMadeFactor">Whether the formula turns it into a factor, as factor(x) does.</param>
    public static Predictor Of(Column column, IEnumerable<int> fittedRows, bool isMadeFactor)
    {
        int[] rows = [.. fittedRows];
        // A formula such as ifelse(is.na(x), 0, x) fits rows that have no value to plot.
        if (column.HasMissing && Array.FindAll(rows, row => !column.IsMissing(row)) is [_, ..] present)
            rows = present;
        ColumnLabels? labels = isMadeFactor || column.Kind == ColumnKind.Text ? column.Labels : null;
        int[]? codes = labels is { GoesBySpelling: true } ? labels.Codes : null;
        double[] values = Array.ConvertAll(rows, KeyOf);
        Array.Sort(values, rows);

        // With more values than a model can have levels, the formula's factor must be of some transform of them.
        int[] runStarts = RunStarts(values);
        bool couldBeLevels = runStarts.Length <= Limits.Coefficients;
        bool isFactor = column.Kind is ColumnKind.Text or ColumnKind.Boolean || (isMadeFactor && couldBeLevels);

        int[] grid = isFactor ? runStarts : EvenlySpaced(values);
        int typical = isFactor ? StartOfLongestRun(runStarts, values.Length) : values.Length / 2;
        return new(column, isFactor, [.. grid.Select(i => rows[i])], rows[typical]) { KeyOf = KeyOf };

        double KeyOf(int row) => codes?[row] ?? column.Numbers[row];
    }

    /// <summary>The index at which each run of equal values starts.</summary>
    private static int[] RunStarts(double[] sorted) =>
        [.. Enumerable.Range(0, sorted.Length).Where(i => i == 0 || sorted[i] != sorted[i - 1])];

    /// <summary>Of equally long runs, the first.</summary>
    private static int StartOfLongestRun(int[] runStarts, int count)
    {
        int[] runEnds = [.. runStarts[1..], count];
        int longest = Enumerable.Range(0, runStarts.Length).MaxBy(run => runEnds[run] - runStarts[run]);
        return runStarts[longest];
    }

    /// <summary>The indices of the values at or next above even steps across the range, without repeats.</summary>
    private static int[] EvenlySpaced(double[] sorted)
    {
        int[] indices = new int[GridSteps + 1];
        for (int step = 0; step <= GridSteps; step++)
        {
            double target = sorted[0] + (sorted[^1] - sorted[0]) * step / GridSteps;
            int found = Array.BinarySearch(sorted, target);
            indices[step] = found >= 0 ? found : Math.Min(~found, sorted.Length - 1);
        }
        return [.. indices.DistinctBy(i => sorted[i])];
    }
}
