using System.Buffers;
using System.Globalization;

namespace Linkfit.Cli.Output;

/// <summary>Writes a table as CSV that is safe to open in a spreadsheet.</summary>
internal static class CsvOutput
{
    /// <summary>A spreadsheet may split at a semicolon or a tab as well as at a comma.</summary>
    private static readonly SearchValues<char> NeedingQuotes = SearchValues.Create(",;\t\"\r\n");

    public static void WriteHeader(TextWriter output, Table table) =>
        output.WriteLine(string.Join(',', table.Columns.Select(column => Quoted(Guarded(column.Name)))));

    public static void WriteRows(TextWriter output, Table table, CancellationToken cancellation)
    {
        IReadOnlyList<Column> columns = table.Columns;

        var cells = new string[columns.Count];
        for (int row = 0; row < table.RowCount; row++)
        {
            cancellation.ThrowIfCancellationRequested();
            for (int j = 0; j < cells.Length; j++)
                cells[j] = FormatCell(columns[j], row);
            output.WriteLine(string.Join(',', cells));
        }
    }

    /// <summary>
    /// A cell as its file had it. Where there was none, missing and infinite values are spelt as in R.
    /// </summary>
    private static string FormatCell(Column column, int row)
    {
        if (column.GetTextAsWritten(row) is not { } cell)
            return "NA";

        bool isValue = column.Kind != ColumnKind.Text && !column.IsMissing(row);
        if (!isValue)
            return Quoted(IsNumber(cell) ? cell : Guarded(cell));
        return Quoted(cell.Replace("Infinity", "Inf", StringComparison.Ordinal));
    }

    // A spreadsheet runs a cell that starts like a formula, even in quotes. An apostrophe makes it text.
    private static string Guarded(string text) => StartsLikeFormula(text) ? "'" + text : text;

    private static bool StartsLikeFormula(string text) =>
        text.AsSpan().TrimStart(' ') is ['=' or '+' or '-' or '@' or '\t' or '\r' or '\n', ..];

    /// <summary>Whether a cell is only a signed number, which no spreadsheet runs.</summary>
    private static bool IsNumber(string cell) =>
        cell is ['-' or '+', >= '0' and <= '9', ..]
        && double.TryParse(cell.Replace(',', '.'), NumberStyles.Float, CultureInfo.InvariantCulture, out _);

    private static string Quoted(string text)
    {
        if (!text.AsSpan().ContainsAny(NeedingQuotes))
            return text;

        string quotesDoubled = text.Replace("\"", "\"\"", StringComparison.Ordinal);
        return $"\"{quotesDoubled}\"";
    }
}
