using Linkfit.Matrices;
using Linkfit.Numerics;

namespace Linkfit.Fitting;

/// <summary>The prior weights and frequencies that a user gave, by source row. Either may be absent.</summary>
internal readonly record struct RowWeights(double[]? Prior, double[]? Frequency)
{
    /// <summary>Whole numbers up to here are exact in a double.</summary>
    private const double MaxFrequency = 1e15;

    /// <param name="rows">The rows in use.</param>
    /// <param name="placeOfWeight">Says where a row's weight stands.</param>
    /// <param name="placeOfFrequency">Says where a row's frequency stands.</param>
    public void Check(RowSet rows, Func<int, string> placeOfWeight, Func<int, string> placeOfFrequency)
    {
        if (Prior is not null)
            CheckPrior(rows, Prior, placeOfWeight);
        if (Frequency is not null)
            CheckFrequency(rows, Frequency, placeOfFrequency);
    }

    /// <summary>The rows that were observed. Any other must not teach a formula a level or a knot.</summary>
    public RowSet Observed(RowSet rows) => Frequency is { } counts ? rows.Where(row => counts[row] > 0) : rows;

    /// <summary>Prior weight × frequency × trials, or null if there are none of them.</summary>
    public double[]? Total(double[]? trials) => Product(Product(Prior, Frequency), trials);

    /// <summary>The sample with its weights multiplied out, and without the rows whose weight is 0.</summary>
    public Sample ApplyTo(Sample sample)
    {
        if (Total(sample.Trials) is not { } total)
            return sample;
        bool allArePositive = ArrayMath.Range(total).Least > 0;
        RowSet rows = allArePositive ? sample.Rows : sample.Rows.Where(row => total[row] > 0);
        return sample.On(rows) with { Weights = total, Frequency = Frequency };
    }

    private static double[]? Product(double[]? left, double[]? right) =>
        left is null || right is null ? left ?? right : [.. left.Zip(right, (a, b) => a * b)];

    private static void CheckPrior(RowSet rows, double[] weights, Func<int, string> place)
    {
        // One vectorised pass clears ordinary weights.
        if (ArrayMath.Range(weights) is (>= 0, <= Limits.Magnitude))
            return;

        int row = rows.FirstFailing(weights, weight => weight is >= 0 and <= Limits.Magnitude);
        if (row >= 0)
            throw Error.Data($"{place(row)}: the weight is {weights[row]}. A weight must be finite, and 0 or more.");
    }

    private static void CheckFrequency(RowSet rows, double[] counts, Func<int, string> place)
    {
        int row = rows.FirstFailing(counts, count => count is >= 0 and <= MaxFrequency && double.IsInteger(count));
        if (row >= 0)
        {
            throw Error.Data(
                $"{place(row)}: the frequency is {counts[row]}. It must be a whole number, 0 or more. "
                    + $"For other values use weights."
            );
        }
    }
}
