using System.Runtime.InteropServices;

namespace Linkfit.Correlated;

/// <summary>A sum of a design's rows, which costs only as much as the columns that they touch.</summary>
internal sealed class SparseSum(int size)
{
    private readonly double[] values = new double[size];
    private readonly bool[] isTouched = new bool[size];
    private readonly List<int> touched = [];

    /// <summary>A square matrix, with its lower triangle copied over the upper.</summary>
    public static double[] Mirrored(double[] matrix, int size)
    {
        for (int j = 0; j < size; j++)
        {
            for (int k = 0; k < j; k++)
                matrix[k * size + j] = matrix[j * size + k];
        }
        return matrix;
    }

    public void Add(List<(int Index, double Value)> entries, double factor)
    {
        foreach ((int j, double value) in entries)
        {
            if (!isTouched[j])
                touched.Add(j);
            isTouched[j] = true;
            values[j] += factor * value;
        }
    }

    /// <summary>Adds a multiple of its outer product to the lower triangle of a matrix.</summary>
    public void AddSquareTo(double[] matrix, double factor)
    {
        touched.Sort();
        ReadOnlySpan<int> columns = CollectionsMarshal.AsSpan(touched);
        for (int a = 0; a < columns.Length; a++)
        {
            Span<double> row = matrix.AsSpan(columns[a] * size, size);
            double scaled = factor * values[columns[a]];
            foreach (int k in columns[..(a + 1)])
                row[k] += scaled * values[k];
        }
    }

    public void Clear()
    {
        foreach (int j in touched)
            (values[j], isTouched[j]) = (0, false);
        touched.Clear();
    }
}
