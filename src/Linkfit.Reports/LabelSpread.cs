namespace Linkfit.Reports;

/// <summary>Moves labels along a line until none overlaps the next.</summary>
internal static class LabelSpread
{
    /// <summary>The middles nearest to those wanted, in least squares, that keep the labels in order and in bounds.</summary>
    /// <param name="labels">In order along the line. Together they must be no longer than it.</param>
    /// <param name="start">Where the line starts.</param>
    /// <param name="end">Where it ends.</param>
    public static double[] Middles(IReadOnlyList<(double Middle, double Length)> labels, double start, double end)
    {
        // If the labels stood end to end from 0, these would be their middles.
        double[] packed = new double[labels.Count];
        double total = 0;
        foreach ((int i, (_, double length)) in labels.Index())
        {
            packed[i] = total + length / 2;
            total += length;
        }

        // No label may be shifted less than the one before it, so neighbours that would be share their mean shift.
        Stack<(double Shift, int Count)> runs = [];
        foreach ((int i, (double middle, _)) in labels.Index())
        {
            (double Shift, int Count) run = (middle - packed[i], 1);
            while (runs.TryPeek(out (double Shift, int Count) before) && before.Shift > run.Shift)
            {
                runs.Pop();
                int count = before.Count + run.Count;
                run = ((before.Shift * before.Count + run.Shift * run.Count) / count, count);
            }
            runs.Push(run);
        }

        IEnumerable<double> shifts = runs.Reverse().SelectMany(run => Enumerable.Repeat(run.Shift, run.Count));
        return [.. shifts.Select((shift, i) => packed[i] + Math.Max(start, Math.Min(shift, end - total)))];
    }
}
