using Linkfit.Matrices;
using Linkfit.Numerics;

namespace Linkfit.Solvers;

/// <summary>
/// Which columns of a design are independent, taken in order. It depends on X alone, never on a fit's weights.
/// </summary>
internal abstract class Rank(Design design)
{
    /// <summary>
    /// X′X squares a column's own share and loses it in rounding, so it is only suspected, below this.
    /// </summary>
    protected const double SuspectSquaredShare = 1e-9;

    /// <summary>A column helps to explain an aliased one when it supplies more than this share of its length.</summary>
    protected const double ExplainingShare = 1e-7;

    /// <summary>
    /// A new row breaks a dependence when it misses by this share of the terms, which is far above rounding.
    /// </summary>
    private const double BrokenShare = 1e-8;

    public abstract int[] Kept { get; }

    public abstract int[] Aliased { get; }

    /// <summary>Whether the columns kept are too nearly collinear for the normal equations.</summary>
    public abstract bool IsIllConditioned { get; }

    protected Design Design => design;

    public static Rank Of(Design design, int[] columns, Resources resources) =>
        design.IsAbsorbing ? new AbsorbedRank(design, columns, resources) : new DenseRank(design, columns, resources);

    /// <summary>
    /// The columns that can be aliased or infinite: a ridge determines every column that it penalises.
    /// </summary>
    public static int[] Unpenalised(IEnumerable<int> columns, double[]? ridge) =>
        [.. columns.Where(j => !(ridge?[j] > 0))];

    /// <summary>
    /// Vectors with Xv = 0, scaled so that a row which breaks a dependence by more than rounding gives over 1.
    /// </summary>
    public abstract double[][] ScaledNullVectors();

    /// <summary>
    /// The columns whose coefficients these rows do not determine: the aliased, and those that explain them.
    /// </summary>
    public abstract int[] Undetermined();

    /// <summary>
    /// A basis, orthonormal in X′X, of the directions in the columns kept that leave some rows' η alone. Null if it is
    /// too large to form.
    /// </summary>
    public abstract double[][]? DirectionsThatFix(RowSet rows, Resources resources);

    protected double[] ScaledToRounding(double[] nullVector)
    {
        double allowedMiss = Math.Max(BrokenShare * design.BoundOnProduct(nullVector), 1 / Limits.Magnitude);
        return nullVector.Times(1 / allowedMiss);
    }
}
