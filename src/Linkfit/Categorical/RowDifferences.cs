using System.Runtime.InteropServices;

namespace Linkfit.Categorical;

/// <summary>Gathers a group of sparse rows, and gives each less the first, in just the columns that vary.</summary>
internal sealed class RowDifferences(int width)
{
    private readonly List<(int Row, int Column, double Value)> entries = [];
    private readonly List<int> occurring = [];

    // For each column: the first row's value, how many rows have that value, and its place among those that vary.
    private readonly double[] firstValues = new double[width];
    private readonly int[] rowsLikeFirst = new int[width];
    private readonly int[] places = new int[width];
    private readonly bool[] occurs = new bool[width];
    private int rows;

    /// <summary>Takes in a row's entries that are not zero.</summary>
    public void Add(List<(int Index, double Value)> row)
    {
        foreach ((int column, double value) in CollectionsMarshal.AsSpan(row))
        {
            entries.Add((rows, column, value));
            if (!occurs[column])
            {
                occurs[column] = true;
                occurring.Add(column);
                firstValues[column] = rows == 0 ? value : 0;
                rowsLikeFirst[column] = 0;
            }
            if (value == firstValues[column])
                rowsLikeFirst[column]++;
        }
        rows++;
    }

    /// <summary>Ends the group.</summary>
    public (int[] Columns, double[][] Differences) Take()
    {
        int[] columns = [.. occurring.Where(Varies)];
        Array.Sort(columns);
        double[] whereZero = new double[columns.Length];
        for (int k = 0; k < columns.Length; k++)
        {
            places[columns[k]] = k;
            whereZero[k] = -firstValues[columns[k]];
        }

        double[][] differences = new double[rows][];
        for (int i = 0; i < rows; i++)
            differences[i] = [.. whereZero];
        foreach ((int row, int column, double value) in CollectionsMarshal.AsSpan(entries))
        {
            occurs[column] = false;
            if (Varies(column))
                differences[row][places[column]] += value;
        }

        entries.Clear();
        occurring.Clear();
        rows = 0;
        return (columns, differences);
    }

    private bool Varies(int column) => rowsLikeFirst[column] < rows;
}
