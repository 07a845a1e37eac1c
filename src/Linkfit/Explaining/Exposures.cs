using Linkfit.Fitting;

namespace Linkfit.Explaining;

/// <summary>How much each row counts in a rate: its weight, which under a log link is multiplied by exp(offset).</summary>
internal static class Exposures
{
    /// <summary>A sample's offsets, if they are logarithms of exposure.</summary>
    public static double[]? LogarithmsIn(Sample sample, Link link) => link == Link.Log ? sample.Offset : null;

    public static double Of(int row, double[]? weights, double[]? logarithms) =>
        (weights?[row] ?? 1) * Math.Exp(logarithms?[row] ?? 0);
}
