using Linkfit.Numerics;
using Linkfit.Solvers;

namespace Linkfit.Sql;

/// <summary>The columns that those before them explain, as far as an information matrix can show it.</summary>
internal sealed class SqlAliasing
{
    /// <summary>
    /// A column is aliased when less than this share of its squared length is its own. A lower limit would keep more
    /// nearly collinear columns, and risk taking the rounding of an engine's sums for a column.
    /// </summary>
    private const double MinOwnSquaredShare = 1e-11;

    /// <summary>
    /// A new row breaks a dependence when it misses by a millionth of the largest terms that a training row can have.
    /// </summary>
    private const double NullVectorLength = 1e6;

    /// <summary>For columns that are known to be independent.</summary>
    public SqlAliasing(int size) => (Independent, Aliased, NullVectors) = ([.. Enumerable.Range(0, size)], [], []);

    public SqlAliasing(double[] information, int size)
    {
        int[] columns = [.. Enumerable.Range(0, size)];
        Triangle factor = Triangle.Cholesky(information, size, columns, MinOwnSquaredShare);
        Independent = factor.Columns;
        Aliased = [.. columns.Except(Independent)];
        NullVectors = new double[Aliased.Length][];
        foreach ((int k, int column) in Aliased.Index())
        {
            double[] explanation = factor.Solve(information.AsSpan(column * size, size));
            NullVectors[k] = ArrayMath.Unit(size, column).Minus(explanation);
        }
    }

    public int[] Independent { get; }

    public int[] Aliased { get; }

    /// <summary>
    /// For each aliased column, the γ for which Xγ is that column less its regression on the independent ones.
    /// </summary>
    public double[][] NullVectors { get; }

    /// <summary>Coefficients that give the same Xγ, with zeros for the aliased columns.</summary>
    public double[] Fold(double[] gamma)
    {
        foreach ((int k, int column) in Aliased.Index())
            gamma = gamma.PlusScaled(NullVectors[k], -gamma[column]);
        return gamma;
    }

    /// <summary>
    /// The null vectors in the model's own units, scaled as <see cref="LinearPredictor.NullVectors"/> are.
    /// </summary>
    public double[][] ScaledNullVectors(SqlDesign design) =>
        Array.ConvertAll(NullVectors, vector => design.Original(Lengthened(vector)));

    // No standardised value exceeds 1, so the sum of the entries' sizes bounds a training row's terms.
    private static double[] Lengthened(double[] vector)
    {
        double length = vector.Sum(Math.Abs);
        return Array.ConvertAll(vector, entry => entry * NullVectorLength / length);
    }
}
