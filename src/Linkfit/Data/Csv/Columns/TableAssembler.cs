namespace Linkfit.Csv;

/// <summary>Makes a table of a file's columns, with notes on what looks amiss.</summary>
internal static class TableAssembler
{
    /// <summary>The table of the columns that have a name.</summary>
    /// <param name="header">Tells row names from a column whose name is left out.</param>
    /// <param name="columns">A column for each of the header's cells, with its type decided, or null if it was not read.</param>
    /// <param name="source">The file's path, or null for a stream.</param>
    /// <param name="lines">The line of the file on which each row starts.</param>
    /// <param name="missing">The codes with which the cells were read.</param>
    /// <param name="earlierNotes">What the reader has had to assume so far.</param>
    /// <param name="unreadTotals">The cells of the columns not read that may mark a total.</param>
    public static Table Assemble(
        Header header,
        Column?[] columns,
        string? source,
        LineMap lines,
        MissingCodes missing,
        IEnumerable<string> earlierNotes,
        IEnumerable<PossibleTotal>? unreadTotals = null
    )
    {
        // A column with neither a name nor a value is only a trailing separator, and needs no note.
        List<string> notes = [.. earlierNotes];
        if (columns.Where((_, j) => header.Names[j] == "").OfType<Column>().Any(HasValues))
            notes.Add(UnnamedColumnNote(source));

        var totals = new TotalRows(source);
        foreach ((int column, string cell, RowPlace place) in unreadTotals ?? [])
            totals.Add(column, header.Names[column] ?? "", cell, place);
        totals.AddFrom(columns, row => new(row, lines.LineOf(row)));
        if (totals.Note(rowCount: columns.OfType<Column>().First().Count) is { } totalRow)
            notes.Add(totalRow);

        return new(columns.OfType<Column>().Where(named => named.Name.Length > 0))
        {
            Source = source,
            Lines = lines,
            Notes = notes,
            Missing = missing,
            UnreadNames = [.. header.Names.Where((_, j) => columns[j] is null).OfType<string>()],
        };
    }

    public static string UnnamedColumnNote(string? source) =>
        $"{TextSource.LabelOf(source)} has values in a column without a name, which no formula can use.";

    public static bool HasValues(Column column) => !Enumerable.Range(0, column.Count).All(column.IsMissing);
}
