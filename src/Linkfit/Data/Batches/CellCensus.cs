namespace Linkfit.Batches;

/// <summary>
/// The different cells of a column that is too long to hold, with how often and where each first occurs.
/// </summary>
internal sealed class CellCensus
{
    private readonly Dictionary<string, int> indexOfCell = new(StringComparer.Ordinal);
    private readonly List<Entry> entries = [];

    public int Count => entries.Count;

    /// <summary>The length of all the different cells.</summary>
    public long Characters { get; private set; }

    public IEnumerable<string> Cells => entries.Select(entry => entry.Cell);

    public long[] Repeats => [.. entries.Select(entry => entry.Repeats)];

    /// <summary>Counts in a column of text, and returns the index of each row's cell, or −1.</summary>
    public int[] Add(Column text, Func<int, string> placeOf)
    {
        long[] counts = text.CountLevels();
        int[] indexOfLevel = [.. counts.Select(_ => -1)];
        int[] indices = GC.AllocateUninitializedArray<int>(text.Count);
        for (int row = 0; row < indices.Length; row++)
        {
            int code = text.Codes[row];
            if (code >= 0 && indexOfLevel[code] < 0)
                indexOfLevel[code] = Add(text.Levels[code], placeOf, row, counts[code]);
            indices[row] = code < 0 ? code : indexOfLevel[code];
        }
        return indices;
    }

    public string CellOf(int index) => entries[index].Cell;

    public string PlaceOf(int index) => entries[index].PlaceOf(entries[index].Row);

    // Returns the cell's index. The row is its first in a batch, which holds it so many times.
    private int Add(string cell, Func<int, string> placeOf, int row, long repeats)
    {
        if (!indexOfCell.TryGetValue(cell, out int index))
        {
            index = entries.Count;
            entries.Add(new(cell, placeOf, row));
            indexOfCell[cell] = index;
            Characters += cell.Length;
        }
        entries[index].Repeats += repeats;
        return index;
    }

    private sealed record Entry(string Cell, Func<int, string> PlaceOf, int Row)
    {
        public long Repeats { get; set; }
    }
}
