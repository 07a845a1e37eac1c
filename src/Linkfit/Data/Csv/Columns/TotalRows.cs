namespace Linkfit.Csv;

/// <summary>Looks for a row that sums the others, by a label in any of its cells.</summary>
/// <param name="source">The file's path, or null for a stream.</param>
internal sealed class TotalRows(string? source)
{
    private static readonly HashSet<string>.AlternateLookup<ReadOnlySpan<char>> Totals = new HashSet<string>(
        [
            .. "Total|Totals|Subtotal|Sub-total|Sub total|Grand total|Sum".Split('|'),
            .. "Summe|Gesamt|Gesamtergebnis|Insgesamt|Total général|Total general|Totale|Totaal|Totalt|合計|合计".Split(
                '|'
            ),
        ],
        StringComparer.OrdinalIgnoreCase
    ).GetAlternateLookup<ReadOnlySpan<char>>();

    private readonly Dictionary<(int Column, string Cell), Candidate> candidates = [];

    /// <summary>Whether a cell is worth telling <see cref="Add"/> of.</summary>
    public static bool MayBeTotal(ReadOnlySpan<char> cell) => IsTotal(cell) || IsAll(cell) || StartsAsTotal(cell);

    /// <summary>Records any such cells of some columns that are in memory.</summary>
    public void AddFrom(Column?[] columns, Func<int, RowPlace> placeOf)
    {
        foreach ((int j, Column? column) in columns.Index())
        {
            if (column is null)
                continue;
            bool[] isCandidate = Array.ConvertAll(column.Levels, level => MayBeTotal(level));
            if (!isCandidate.Contains(true))
                continue;

            for (int row = 0; row < column.Count; row++)
            {
                if (column.Codes[row] >= 0 && isCandidate[column.Codes[row]])
                    Add(j, column.Name, column.Levels[column.Codes[row]], placeOf(row));
            }
        }
    }

    /// <summary>Records a cell that may mark a total. Those of one column come in the order of their rows.</summary>
    /// <param name="column">The column's place.</param>
    /// <param name="name">Its name, which is empty if it has none.</param>
    /// <param name="cell">The cell.</param>
    /// <param name="place">Its row.</param>
    public void Add(int column, string name, string cell, RowPlace place)
    {
        if (candidates.TryGetValue((column, cell), out Candidate? known))
            known.Last = place;
        else
            candidates[(column, cell)] = new(column, name, cell, place) { Last = place };
    }

    /// <summary>A note about the first row that seems to be a total, or null if none does.</summary>
    public string? Note(long rowCount)
    {
        Candidate? first = candidates
            .Values.Where(candidate => Qualifies(candidate, lastRow: rowCount - 1))
            .MinBy(candidate => (candidate.First.Row, candidate.Column));
        if (first is null)
            return null;

        string where = first.Name.Length > 0 ? $"in column '{first.Name}'" : "in a column without a name";
        return $"{first.First.Describe(source)} has '{Spelling.Shorten(first.Cell)}' {where}, and was read as data. "
            + "If it sums other rows, remove it.";
    }

    // "All" and "Total loss" can be ordinary levels, so they count only where a total would stand.
    private static bool Qualifies(Candidate candidate, long lastRow)
    {
        bool occursOnce = candidate.First == candidate.Last;
        bool endsTable = candidate.Last.Row == lastRow;
        if (IsTotal(candidate.Cell))
            return true;
        return IsAll(candidate.Cell) ? occursOnce || endsTable : occursOnce && endsTable;
    }

    private static bool IsTotal(ReadOnlySpan<char> cell) => Totals.Contains(cell.Trim(" :*()"));

    // In capitals, ALL is a leukaemia.
    private static bool IsAll(ReadOnlySpan<char> cell) => cell is "All" or "all" or "(all)" or "(All)" or "Overall";

    private static bool StartsAsTotal(ReadOnlySpan<char> cell) =>
        cell.StartsWith("Total ", StringComparison.OrdinalIgnoreCase)
        || cell.StartsWith("All ", StringComparison.Ordinal);

    private sealed record Candidate(int Column, string Name, string Cell, RowPlace First)
    {
        public RowPlace Last { get; set; }
    }
}
