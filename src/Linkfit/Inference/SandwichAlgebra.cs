using Linkfit.Numerics;

namespace Linkfit.Inference;

/// <summary>The matrix arithmetic of a covariance B·M·B′, whose meat M may be singular.</summary>
internal static class SandwichAlgebra
{
    /// <summary>
    /// A pivot below this share of the largest is some tens of units in its last place, and is taken as null.
    /// </summary>
    private const double NullPivotShare = 1e-14;

    /// <summary>
    /// Vectors whose outer products sum to B·M·B′, by a Cholesky factorisation that passes over null pivots.
    /// </summary>
    /// <param name="basis">The columns of B.</param>
    /// <param name="meat">The rows of M, which are overwritten.</param>
    /// <param name="leastPivot">A pivot up to this is null too, even if it is the largest.</param>
    public static double[][] Root(double[][] basis, double[][] meat, double leastPivot = 0)
    {
        if (meat.Length == 0)
            return [];

        List<double[]> vectors = [];
        int pivot = LargestDiagonal(meat);
        double nullPivot = double.MaxNumber(NullPivotShare * meat[pivot][pivot], leastPivot);
        while (meat[pivot][pivot] > nullPivot)
        {
            // The factor's next column is taken out of M, and mapped through B.
            double[] column = meat[pivot].Times(1 / Math.Sqrt(meat[pivot][pivot]));
            double[] vector = new double[basis[0].Length];
            for (int k = 0; k < meat.Length; k++)
            {
                VectorOps.AddScaled(-column[k], column, meat[k]);
                VectorOps.AddScaled(column[k], basis[k], vector);
            }
            vectors.Add(vector);
            pivot = LargestDiagonal(meat);
        }
        return [.. vectors];
    }

    /// <summary>A square matrix, stored by rows, times a vector.</summary>
    public static double[] Multiply(double[] matrix, double[] vector)
    {
        double[] product = new double[vector.Length];
        for (int i = 0; i < product.Length; i++)
            product[i] = VectorOps.Dot(vector, matrix.AsSpan(i * vector.Length));
        return product;
    }

    // The first of equals. NaN counts as less than any number.
    private static int LargestDiagonal(double[][] matrix) =>
        Enumerable.Range(0, matrix.Length).MaxBy(k => matrix[k][k]);

    /// <summary>B′MB, as (MB)′B from the matrix itself, or as (RB)′(RB) from its root R.</summary>
    public static double[][] InBasis(double[] matrixOrRoot, bool isRoot, double[][] basis)
    {
        double[][] left = Array.ConvertAll(basis, vector => Multiply(matrixOrRoot, vector));
        double[][] right = isRoot ? left : basis;
        return Array.ConvertAll(left, InnerProducts);

        double[] InnerProducts(double[] vector) => Array.ConvertAll(right, other => VectorOps.Dot(vector, other));
    }
}
