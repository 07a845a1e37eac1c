using Linkfit.Numerics;
using MathNet.Numerics.LinearAlgebra;
using MathNet.Numerics.LinearAlgebra.Factorization;

namespace Linkfit.Inference;

/// <summary>The root of a covariance B·M·B′ whose meat is a difference, and so may have negative eigenvalues.</summary>
internal static class TwoWayMeat
{
    /// <summary>
    /// What a Cholesky factorisation may leave of a meat that has none, as a share of its largest entry.
    /// </summary>
    private const double RoundingShare = 1e-9;

    /// <summary>If there are any, those of the covariance are set to zero, as Cameron, Gelbach and Miller do.</summary>
    public static (double[][] Vectors, bool IsRepaired) Root(double[][] basis, double[][] meat, double leastPivot)
    {
        double[][] remainder = Array.ConvertAll(meat, row => (double[])[.. row]);
        double[][] vectors = SandwichAlgebra.Root(basis, remainder, leastPivot);
        if (Largest(remainder) <= RoundingShare * Largest(meat) + leastPivot)
            return (vectors, false);

        Matrix<double> bread = Matrix<double>.Build.DenseOfColumnArrays(basis);
        Matrix<double> covariance = (bread * Matrix<double>.Build.DenseOfRowArrays(meat)).TransposeAndMultiply(bread);
        Evd<double> eigen = ((covariance + covariance.Transpose()) / 2).Evd(Symmetricity.Symmetric);
        IEnumerable<int> positive = Enumerable.Range(0, covariance.RowCount).Where(k => eigen.EigenValues[k].Real > 0);
        return (
            [
                .. positive.Select(k =>
                    eigen.EigenVectors.Column(k).ToArray().Times(Math.Sqrt(eigen.EigenValues[k].Real))
                ),
            ],
            true
        );
    }

    private static double Largest(double[][] matrix) =>
        matrix.SelectMany(row => row).Select(Math.Abs).DefaultIfEmpty().Max();
}
