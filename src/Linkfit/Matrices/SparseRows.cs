using System.Runtime.InteropServices;

namespace Linkfit.Matrices;

/// <summary>A sparse matrix in compressed rows (CSR).</summary>
/// <param name="Starts">Where each row's entries begin, and then the number of entries.</param>
/// <param name="Indices">The column of each entry. They rise within a row.</param>
/// <param name="Values">The value of each entry.</param>
/// <param name="Width">The number of columns.</param>
internal sealed record SparseRows(int[] Starts, int[] Indices, double[] Values, int Width)
{
    public int RowCount => Starts.Length - 1;

    /// <summary>Compresses rows whose entries come in any order, and drops the zeros.</summary>
    public static SparseRows Of(IEnumerable<IEnumerable<(int Index, double Value)>> rows, int width)
    {
        List<int> starts = [0];
        List<int> indices = [];
        List<double> values = [];
        foreach (IEnumerable<(int Index, double Value)> row in rows)
        {
            foreach ((int index, double value) in row)
            {
                if (value == 0)
                    continue;
                indices.Add(index);
                values.Add(value);
            }
            CollectionsMarshal.AsSpan(indices)[starts[^1]..].Sort(CollectionsMarshal.AsSpan(values)[starts[^1]..]);
            starts.Add(indices.Count);
        }
        return new([.. starts], [.. indices], [.. values], width);
    }

    /// <summary>A copy that holds just these rows, which may repeat.</summary>
    public SparseRows Gathered(int[] rows) => Of(rows.Select(EntriesOf), Width);

    /// <summary>The row that holds an entry of <see cref="Values"/>.</summary>
    public int RowOf(int entry) => Array.FindLastIndex(Starts, start => start <= entry);

    private IEnumerable<(int Index, double Value)> EntriesOf(int row)
    {
        for (int k = Starts[row]; k < Starts[row + 1]; k++)
            yield return (Indices[k], Values[k]);
    }
}
