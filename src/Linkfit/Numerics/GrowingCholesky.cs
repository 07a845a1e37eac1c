namespace Linkfit.Numerics;

/// <summary>The Cholesky factor L of a matrix whose rows and columns come and go one at a time.</summary>
internal sealed class GrowingCholesky
{
    private readonly List<double[]> rows = [];

    /// <summary>L⁻¹x.</summary>
    public double[] Whiten(double[] x)
    {
        double[] z = new double[rows.Count];
        for (int i = 0; i < z.Length; i++)
            z[i] = (x[i] - VectorOps.Dot(rows[i].AsSpan(0, i), z)) / rows[i][i];
        return z;
    }

    /// <summary>L′⁻¹z.</summary>
    public double[] Unwhiten(double[] z)
    {
        double[] x = [.. z];
        for (int i = x.Length - 1; i >= 0; i--)
        {
            x[i] /= rows[i][i];
            VectorOps.AddScaled(-x[i], rows[i].AsSpan(0, i), x);
        }
        return x;
    }

    /// <param name="whitened">L⁻¹ times the new column, as far as the diagonal.</param>
    /// <param name="pivot">The root of what that leaves of the diagonal.</param>
    public void Append(double[] whitened, double pivot) => rows.Add([.. whitened, pivot]);

    /// <summary>Each later row then has one entry too many, which a rotation of two columns removes.</summary>
    public void RemoveAt(int place)
    {
        rows.RemoveAt(place);
        for (int k = place; k < rows.Count; k++)
        {
            double length = double.Hypot(rows[k][k], rows[k][k + 1]);
            (double cosine, double sine) = (rows[k][k] / length, rows[k][k + 1] / length);
            for (int i = k; i < rows.Count; i++)
            {
                double[] row = rows[i];
                (row[k], row[k + 1]) = (cosine * row[k] + sine * row[k + 1], cosine * row[k + 1] - sine * row[k]);
            }
        }
    }
}
