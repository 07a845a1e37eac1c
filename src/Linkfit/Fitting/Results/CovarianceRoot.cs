using Linkfit.Numerics;

namespace Linkfit.Fitting;

/// <summary>
/// A covariance matrix held as vectors whose outer products sum to it. A variance x′Σx is then a sum of squares,
/// which stays accurate where the matrix's entries would cancel.
/// </summary>
internal sealed class CovarianceRoot(double[] variances, Func<InverseParts> root)
{
    private readonly Lazy<InverseParts> parts = new(root);

    public double[] Variances => variances;

    /// <summary>Computed on first use, since a summary needs only the variances.</summary>
    public InverseParts Parts => parts.Value;

    /// <summary>The whole of the covariance, unless factors were absorbed.</summary>
    public double[][] Vectors => Parts.Vectors;

    /// <summary>φ times the inverse of an information.</summary>
    public static CovarianceRoot Of(Factorisation information, double dispersion) =>
        new(information.Variances.Times(dispersion), () => information.Inverse().Times(dispersion));

    public static CovarianceRoot Of(double[][] vectors, int size)
    {
        double[] variances = new double[size];
        foreach (double[] vector in vectors)
        {
            for (int j = 0; j < size; j++)
                variances[j] += vector[j] * vector[j];
        }
        return new(variances, () => new(vectors));
    }
}
