using Linkfit.Csv;

namespace Linkfit.Batches;

/// <summary>
/// The different cells of a column that is too long to hold, with how often and where each first occurs.
/// </summary>
internal sealed class CellCensus
{
    private readonly Dictionary<string, int> indexOfCell = new(StringComparer.Ordinal);
    private readonly Dictionary<string, int>.AlternateLookup<ReadOnlySpan<char>> indexOfSpan;
    private readonly List<Entry> entries = [];

    public CellCensus() => indexOfSpan = indexOfCell.GetAlternateLookup<ReadOnlySpan<char>>();

    public int Count => entries.Count;

    /// <summary>The length of all the different cells.</summary>
    public long Characters { get; private set; }

    public IEnumerable<string> Cells => entries.Select(entry => entry.Cell);

    public long[] Repeats => [.. entries.Select(entry => entry.Repeats)];

    /// <summary>Counts a cell in, and returns its index.</summary>
    /// <param name="cell">The cell.</param>
    /// <param name="placeOf">Describes a row.</param>
    /// <param name="row">The cell's.</param>
    /// <param name="repeats">How many times it occurs from there on.</param>
    public int Add(ReadOnlySpan<char> cell, Func<int, string> placeOf, int row, long repeats = 1)
    {
        if (!indexOfSpan.TryGetValue(cell, out int index))
        {
            index = entries.Count;
            entries.Add(new(cell.ToString(), placeOf, row));
            indexOfCell[entries[index].Cell] = index;
            Characters += cell.Length;
        }
        entries[index].Repeats += repeats;
        return index;
    }

    /// <summary>The same, for a row that is known by its place.</summary>
    public void Add(ReadOnlySpan<char> cell, string? path, RowPlace place)
    {
        if (IndexOf(cell) is { } index)
            entries[index].Repeats++;
        else
            Add(cell, Describing(place, path), row: 0);
    }

    /// <summary>Counts in the cells of a later file.</summary>
    public void Add(CellCensus later)
    {
        foreach (Entry entry in later.entries)
            Add(entry.Cell, entry.PlaceOf, entry.Row, entry.Repeats);
    }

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

    /// <summary>A cell's row in <see cref="ToColumn"/>, or null if it never occurred.</summary>
    public int? IndexOf(ReadOnlySpan<char> cell) => indexOfSpan.TryGetValue(cell, out int index) ? index : null;

    public string PlaceOf(int index) => entries[index].PlaceOf(entries[index].Row);

    /// <summary>
    /// A row for each different cell, with the type and the doubts that the whole column would have in memory.
    /// </summary>
    public Column ToColumn(string name, Origin origin)
    {
        Column text = Column.Of(name, Cells);
        return TextColumns.Interpret(text.From(origin with { Repeats = Repeats }));
    }

    private static Func<int, string> Describing(RowPlace place, string? path) => _ => place.Describe(path);

    private sealed record Entry(string Cell, Func<int, string> PlaceOf, int Row)
    {
        public long Repeats { get; set; }
    }
}
