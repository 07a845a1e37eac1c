namespace Linkfit.Csv;

/// <summary>Where a row is, for a message.</summary>
/// <param name="Row">Its index, from 0, among the rows of data.</param>
/// <param name="Line">The line of the file, from 1, on which it starts, if the rows came from lines.</param>
internal readonly record struct RowPlace(long Row, long? Line)
{
    /// <summary>Describes the rows of a batch that has no lines.</summary>
    public static Func<int, string> CountingFrom(long firstRow, string? source) =>
        row => new RowPlace(firstRow + row, Line: null).Describe(source);

    /// <summary>The start of a message about the row, in a file of some name or of none.</summary>
    public string Describe(string? source)
    {
        string start = source is null ? "Row" : $"{source}, row";
        return Line is null ? Message.Text($"{start} {Row + 1}") : Message.Text($"{start} {Row + 1} (line {Line})");
    }
}
