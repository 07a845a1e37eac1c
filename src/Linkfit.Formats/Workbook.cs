using System.Globalization;
using System.Text;
using ExcelDataReader;
using Linkfit.Csv;

namespace Linkfit.Formats;

/// <summary>The chosen sheet of an Excel file as rows of text in one fixed form, and the names of its sheets.</summary>
/// <param name="SheetNames">The sheets that have rows. Hidden ones count only if a sheet was asked for by name.</param>
/// <param name="ChosenSheet">The name of the sheet that was read.</param>
/// <param name="Rows">Its rows that are not blank, of which there is at least one.</param>
internal sealed record Workbook(List<string> SheetNames, string ChosenSheet, List<SampleRow> Rows)
{
    /// <summary>Reads the sheet that is named, or else the first visible one with anything in it.</summary>
    public static Workbook Read(Stream stream, string label, string? sheet, CancellationToken cancellation)
    {
        // The library needs the legacy code pages, even for a modern workbook.
        Encoding.RegisterProvider(CodePagesEncodingProvider.Instance);
        using IExcelDataReader reader = ExcelReaderFactory.CreateReader(stream, new() { LeaveOpen = true });

        var sheetNames = new List<string>();
        string chosenSheet = "";
        List<SampleRow> rows = [];
        do
        {
            bool isPassedOver = sheet is null && reader.VisibleState != "visible";
            if (reader.RowCount == 0 || isPassedOver)
                continue;

            sheetNames.Add(reader.Name);
            bool isWanted = sheet is null || reader.Name.Equals(sheet, StringComparison.OrdinalIgnoreCase);
            if (isWanted && rows.Count == 0)
            {
                rows = ReadRows(reader, cancellation);
                chosenSheet = reader.Name;
            }
        } while (reader.NextResult());

        if (rows.Count == 0)
            throw NoSuchSheet(label, sheet, sheetNames);
        return new(sheetNames, chosenSheet, rows);
    }

    private static LinkfitException NoSuchSheet(string label, string? sheet, List<string> sheetNames)
    {
        if (sheet is null)
            return Error.Data($"{label} has no sheet with anything in it.");

        string choices = Spelling.List(sheetNames);
        return Error.Data($"{label} has no sheet '{sheet}' with anything in it. Its sheets are {choices}.");
    }

    private static List<SampleRow> ReadRows(IExcelDataReader reader, CancellationToken cancellation)
    {
        var rows = new List<SampleRow>();
        int line = 0;
        while (reader.Read())
        {
            cancellation.ThrowIfCancellationRequested();
            line++;

            string[] cells = new string[reader.FieldCount];
            bool[] isText = new bool[cells.Length];
            for (int j = 0; j < cells.Length; j++)
            {
                object? value = reader.GetValue(j);
                cells[j] = TextOf(value);
                isText[j] = value is string;
            }

            if (cells.Any(cell => cell.Length > 0))
                rows.Add(new(line, cells, isText));
        }

        FillMergedCells(rows, reader.MergeCells ?? []);
        return rows;
    }

    // A merged cell's value is stored in its first row alone, and is meant for every row beside it.
    private static void FillMergedCells(List<SampleRow> rows, CellRange[] merged)
    {
        List<int> lines = rows.ConvertAll(row => row.Line);
        foreach (CellRange range in merged)
        {
            // A range counts its rows from 0.
            int top = lines.BinarySearch(range.FromRow + 1);
            int column = range.FromColumn;
            if (top < 0 || column >= rows[top].Width)
                continue;

            for (int i = top + 1; i < rows.Count && rows[i].Line <= range.ToRow + 1; i++)
            {
                rows[i].Cells[column] = rows[top].Cells[column];
                rows[i].IsMarkedAsText[column] = rows[top].IsMarkedAsText[column];
            }
        }
    }

    // An error such as #N/A comes as null, and so is missing.
    private static string TextOf(object? value) =>
        value switch
        {
            null => "",
            string text => text.Trim(),
            bool truth => truth ? "TRUE" : "FALSE",
            _ => TextOfNumberOrDate(value),
        };

    private static string TextOfNumberOrDate(object value)
    {
        (ColumnKind kind, double number) = ObjectColumns.Classify(value);
        if (kind == ColumnKind.Date)
            return ValueLabels.Of(ColumnKind.Date, number);
        return number.ToString("R", CultureInfo.InvariantCulture);
    }
}
