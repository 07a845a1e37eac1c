namespace Linkfit.Numerics;

/// <summary>Arithmetic on short vectors, such as coefficients and scores. Each result is a new array.</summary>
internal static class ArrayMath
{
    /// <summary>The vector that is 1 at j and 0 elsewhere.</summary>
    public static double[] Unit(int size, int j)
    {
        double[] unit = new double[size];
        unit[j] = 1;
        return unit;
    }

    /// <summary>start + share · step.</summary>
    public static double[] PlusScaled(this double[] start, double[] step, double share)
    {
        double[] sum = [.. start];
        VectorOps.AddScaled(share, step, sum);
        return sum;
    }

    public static double[] Plus(this double[] left, double[] right) => left.PlusScaled(right, 1);

    public static double[] Minus(this double[] left, double[] right) => left.PlusScaled(right, -1);

    public static double[] Times(this double[] vector, double factor) =>
        new double[vector.Length].PlusScaled(vector, factor);

    /// <summary>Writes the places of the entries that are not zero, and returns how many they are.</summary>
    public static int PlacesOfNonZeros(ReadOnlySpan<double> values, Span<int> places)
    {
        int count = 0;
        for (int j = 0; j < values.Length; j++)
        {
            places[count] = j;
            count += values[j] != 0 ? 1 : 0;
        }
        return count;
    }

    /// <summary>The R of the QR of some columns of one length, row by row.</summary>
    public static unsafe double[] UpperOfQr(double[][] columns)
    {
        int rows = columns[0].Length;
        double[] upper = new double[columns.Length * columns.Length];
        fixed (double* block = columns.SelectMany(column => column).ToArray())
            Householder.Absorb(upper, columns.Length, block, rows, rows);
        return upper;
    }

    /// <summary>The least and greatest value, or NaNs if any value is not finite.</summary>
    public static unsafe (double Least, double Greatest) Range(ReadOnlySpan<double> values)
    {
        fixed (double* start = values)
            return VectorOps.Best.Range(start, values.Length);
    }
}
