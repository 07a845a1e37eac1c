using Linkfit.Formulas;
using Linkfit.Matrices;

namespace Linkfit.Streaming;

/// <summary>
/// A few rows that between them have every level of a streamed source. A formula that is trained on them learns what it
/// would from all the rows, but for its constants, and refuses what it would refuse.
/// </summary>
internal sealed class Witnesses(Spool spool)
{
    private readonly SortedDictionary<int, SortedSet<int>> rowsByPage = [];
    private readonly HashSet<(string Subject, string Level)> seen = [];

    public int Count => rowsByPage.Values.Sum(rows => rows.Count);

    public void Add(int page, IEnumerable<int> rows)
    {
        foreach (int row in rows)
        {
            rowsByPage.TryAdd(page, []);
            rowsByPage[page].Add(row);
        }
    }

    /// <summary>Adds the first row of each level that has no witness yet.</summary>
    public void AddNewLevels(int page, string subject, Labels labels, RowSet rows)
    {
        // The first entry is for a gap.
        bool[] isMet = new bool[labels.Levels.Length + 1];
        int[] codes = labels.Codes;
        for (int i = 0; i < rows.Count; i++)
        {
            int row = rows[i];
            if (isMet[codes[row] + 1])
                continue;

            isMet[codes[row] + 1] = true;
            if (seen.Add((subject, codes[row] < 0 ? "\0" : labels.Levels[codes[row]])))
                Add(page, [row]);
        }
    }

    /// <summary>
    /// The table of the witnesses, and which of its rows they are. Before them each column lists its different cells,
    /// in rows that are otherwise empty, since those decide its type and how its labels are read.
    /// </summary>
    public (Table Table, RowSet Rows) ToTable()
    {
        (int Page, int Row)[] witnesses =
        [
            .. rowsByPage.SelectMany(pair => pair.Value, (pair, row) => (pair.Key, row)),
        ];
        (SpooledColumn Column, int Entry)[] listed =
        [
            .. spool.Columns.SelectMany(
                column => Enumerable.Range(0, column.Census?.Count ?? 0),
                (column, entry) => (column, entry)
            ),
        ];
        var table = new Table(spool.Columns.Select(ColumnOf))
        {
            Source = spool.Description,
            Notes = spool.Notes,
            Missing = spool.Missing,
            Places = row =>
                row < listed.Length
                    ? listed[row].Column.Census!.PlaceOf(listed[row].Entry)
                    : spool.PlaceOf(witnesses[row - listed.Length].Page, witnesses[row - listed.Length].Row),
        };
        return (table, new([.. Enumerable.Range(listed.Length, witnesses.Length)], listed.Length + witnesses.Length));

        Column ColumnOf(SpooledColumn column)
        {
            if (column.Census is not { } census)
            {
                return column.Of([
                    .. listed.Select(_ => double.NaN),
                    .. Pick(page => column.Read(page, spool.RowsIn(page)).Numbers),
                ]);
            }

            int[] entries =
            [
                .. listed.Select(cell => cell.Column == column ? cell.Entry : -1),
                .. Pick(page => column.EntriesOf(page, spool.RowsIn(page))),
            ];
            long[] counts = census.Repeats;
            long[] repeats = [.. entries.Select((entry, row) => entry >= 0 && row < listed.Length ? counts[entry] : 0)];
            return column.Typed(entries.Select(entry => entry < 0 ? null : census.CellOf(entry)), repeats);
        }
    }

    private IEnumerable<T> Pick<T>(Func<int, T[]> valuesOf)
    {
        foreach ((int page, SortedSet<int> rows) in rowsByPage)
        {
            T[] values = valuesOf(page);
            foreach (int row in rows)
                yield return values[row];
        }
    }
}
