using Linkfit.CompilerServices;
using Linkfit.Matrices;
using Linkfit.Numerics;

namespace Linkfit.Solvers;

/// <summary>An objective at one point.</summary>
internal sealed class Evaluation(double[] beta, Information information, RowSums sums, double[] score)
{
    /// <summary>
    /// The square of a few units in the last place: how rounding shows in a quantity of the second order.
    /// </summary>
    public const double SquaredRounding = 1e-30;

    /// <summary>About ten units in the last place, for a long sum of terms that are each a little rounded.</summary>
    private const double SumRounding = 2e-15;

    /// <summary>
    /// A column that keeps less of its length among the rows of positive curvature is not spanned by them.
    /// </summary>
    private const double MinSpannedShare = 1e-13;

    public double[] Beta => beta;

    public Information Information => information;

    public RowSums Sums => sums;

    public double[] Score => score;

    /// <summary>The information, by the normal equations.</summary>
    public double[]? Matrix { get; init; }

    /// <summary>The information itself, if <see cref="Matrix"/> has been damped to give a safer step.</summary>
    public double[]? Undamped { get; init; }

    public double[]? Observed => Undamped ?? Matrix;

    /// <summary>By QR, the information is R′R for this R, less the same for <see cref="NegativeUpper"/>.</summary>
    public double[]? Upper { get; init; }

    public double[]? NegativeUpper { get; init; }

    /// <summary>With absorbed factors, the information's blocks. They lack the ridge.</summary>
    public BlockInformation? Blocks { get; init; }

    /// <summary>The threads that factoring those may use.</summary>
    public Resources Resources { get; init; }

    /// <summary>What a decrement is measured against: roughly the dispersion, per row.</summary>
    public double Scale { get; init; } = 1;

    /// <summary>The ridge that the score and the information include.</summary>
    public double[]? Ridge { get; set; }

    public double Penalty { get; set; }

    /// <summary>The negative log-likelihood up to a constant, with the penalty.</summary>
    public double Loss => sums.Loss / 2 + Penalty;

    /// <summary>Whether every row's mean is one that the family allows.</summary>
    public bool IsValid => double.IsFinite(sums.Loss);

    /// <summary>This evaluation of some columns, at the whole design's size and without its information.</summary>
    public Evaluation Spread(ColumnSelection selection, double[]? wholeRidge) =>
        new(selection.Spread(beta), Information.None, sums, selection.Spread(score))
        {
            Scale = Scale,
            Ridge = wholeRidge,
            Penalty = Penalty,
        };

    /// <summary>How far rounding can move the loss: through its own terms, and through those of Xβ.</summary>
    /// <param name="squaredTerms">See <see cref="NewtonStep.SquaredTerms"/>.</param>
    public double LossRounding(double squaredTerms) =>
        SumRounding * (sums.Magnitude + Penalty + Math.Sqrt(squaredTerms * sums.Magnitude))
        + SquaredRounding * squaredTerms;

    /// <summary>
    /// The factor over some columns. It has fewer of them when the information is singular or indefinite there.
    /// </summary>
    public Factorisation Factor(int[] columns)
    {
        if (Blocks is not null)
            return BlockFactorisation.Of(Blocks, columns, Ridge, Resources);
        if (Matrix is not null)
            return Triangle.Cholesky(Matrix, beta.Length, columns);

        double[] upper = Upper ?? throw new InvalidOperationException("The evaluation has no information.");
        Triangle positive = Triangle.FromRoot(upper, beta.Length, columns);
        if (NegativeUpper is null)
            return positive;

        // The rows of positive curvature stand in for an indefinite whole, but they may be too few to span the columns.
        return positive.Downdated(NegativeUpper) ?? Triangle.FromRoot(upper, beta.Length, columns, MinSpannedShare);
    }
}
