namespace Linkfit.Csv;

/// <summary>Reads a text file into a table, in five stages.</summary>
/// <remarks>
/// <list type="number">
/// <item>Decode the bytes: <see cref="TextSource"/> and <see cref="EncodingFinder"/>.</item>
/// <item>Find the separator: <see cref="SeparatorFinder"/>.</item>
/// <item>Find the header: <see cref="HeaderFinder"/>.</item>
/// <item>Read the cells: <see cref="CellReader"/>.</item>
/// <item>Decide each column's type: <see cref="TextColumns"/>.</item>
/// </list>
/// The second and third see only a <see cref="TextSample"/>. A <see cref="TextFile"/> holds what the first three learn.
/// </remarks>
internal static class CsvReader
{
    public static Table Read(TextSource source, ReadOptions options) => TextFile.Read(source, options, ToTable);

    private static Table ToTable(TextFile file)
    {
        RawColumns cells = new CellReader(file).Read();
        Header header = file.Layout.Header;
        Origin[] origins = file.Origins();
        var columns = new Column?[origins.Length];
        foreach (int j in file.WantedColumns())
            columns[j] = cells.ToColumn(j, header.Names[j] ?? "", origins[j]);
        return TableAssembler.Assemble(
            header,
            columns,
            file.Source.Name,
            cells.Lines,
            file.Missing,
            file.Notes,
            cells.UnreadTotals
        );
    }
}
