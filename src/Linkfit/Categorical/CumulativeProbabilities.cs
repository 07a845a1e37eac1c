using Linkfit.CompilerServices;
using Linkfit.Matrices;
using Linkfit.Numerics;
using Linkfit.Solvers;

namespace Linkfit.Categorical;

/// <summary>An ordinal model's class probabilities for a design's rows, as differences of P(Y ≤ j).</summary>
internal sealed class CumulativeProbabilities
{
    private readonly Link link;

    // For each threshold and row, θ − xβ − offset.
    private readonly double[][] cuts;

    public CumulativeProbabilities(CategoricalFit fit, Design design, double[]? offset, Resources resources)
    {
        link = fit.Link;
        double[]? negatedOffset = offset?.Select(value => -value).ToArray();
        cuts = new double[fit.ThresholdCount][];
        for (int c = 0; c < cuts.Length; c++)
            cuts[c] = BinaryPredictor(fit, c, slopes: design.Size - 1).On(design, negatedOffset, resources);
    }

    public double[] OfRow(int i)
    {
        double[] probabilities = new double[cuts.Length + 1];
        Split lower = Split.AllAbove;
        for (int c = 0; c < probabilities.Length; c++)
        {
            // Of the two differences that give a class's probability, that of the smaller tails keeps more digits.
            Split upper = c < cuts.Length ? SplitAt(cuts[c][i]) : Split.AllBelow;
            probabilities[c] = upper.Below < lower.Above ? upper.Below - lower.Below : lower.Above - upper.Above;
            lower = upper;
        }
        return probabilities;
    }

    /// <summary>The slope of P(Y ≤ c) in its cut.</summary>
    public double DensityAt(int c, int i)
    {
        if (double.IsInfinity(cuts[c][i]))
            return 0;

        // The smaller tail is the one whose slope keeps its digits.
        Tails<Scalar> tails = CumulativeLink.TailsOf<Scalar>(link, cuts[c][i], out _);
        (double tail, double rate) =
            cuts[c][i] < 0
                ? (tails.Theta.Sum(), tails.SlopeOverTheta.Sum())
                : (tails.Complement.Sum(), tails.SlopeOverComplement.Sum());
        return tail == 0 ? 0 : tail * rate;
    }

    // The event Y ≤ c as a binary model on the same design, with θ for its intercept and −β for its slopes.
    private static LinearPredictor BinaryPredictor(CategoricalFit fit, int c, int slopes)
    {
        LinearPredictor whole = fit.Estimates.Predictor;
        int firstSlope = fit.Model == CategoricalModel.Ordinal ? 0 : c * slopes;
        return new(AsBinary(whole.Beta), [.. whole.Directions.Select(AsBinary)]);

        double[] AsBinary(double[] all)
        {
            double threshold = all[fit.CoefficientCount + c];
            return [threshold, .. all.Skip(firstSlope).Take(slopes).Select(slope => -slope)];
        }
    }

    private Split SplitAt(double cut)
    {
        if (double.IsInfinity(cut))
            return cut > 0 ? Split.AllBelow : Split.AllAbove;
        Tails<Scalar> tails = CumulativeLink.TailsOf<Scalar>(link, cut, out _);
        return new(tails.Theta.Sum(), tails.Complement.Sum());
    }

    /// <summary>The probabilities on the two sides of a cut.</summary>
    private readonly record struct Split(double Below, double Above)
    {
        public static Split AllBelow => new(Below: 1, Above: 0);

        public static Split AllAbove => new(Below: 0, Above: 1);
    }
}
