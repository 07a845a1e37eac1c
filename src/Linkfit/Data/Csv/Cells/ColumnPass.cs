using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using nietras.SeparatedValues;

namespace Linkfit.Csv;

/// <summary>One pass over some of a file's rows. Numbers go straight into their final arrays.</summary>
/// <param name="file">The file.</param>
/// <param name="wanted">The columns to read, in order.</param>
/// <param name="isText">The pass marks here each column of numbers in which it meets text.</param>
/// <param name="numbers">Room for each column that is taken for numbers. The other wanted ones are read as labels.</param>
/// <param name="firstRow">Where in that room its rows begin.</param>
/// <param name="capacity">The rows that there is room for from there.</param>
internal sealed class ColumnPass(
    TextFile file,
    int[] wanted,
    bool[] isText,
    NumberCells?[] numbers,
    int firstRow,
    int capacity
)
{
    /// <summary>Added to every capacity, so that a guess of none can still grow.</summary>
    private const int SpareRows = 16;

    /// <summary>With fewer rows, a table of the labels met is not worth its room.</summary>
    private const int MinRowsForShortLabels = 10_000;

    private readonly LabelCollector?[] labels = new LabelCollector[file.Layout.Width];
    private readonly ShortLabels?[] shortLabels = new ShortLabels[file.Layout.Width];
    private readonly CellTexts?[] verbatim = new CellTexts[file.Layout.Width];
    private readonly UnreadCells unread = new(file, wanted);
    private readonly LineMap lines = new();
    private readonly char mark = file.Layout.DecimalMark.Character;
    private readonly MissingCodes missing = file.Missing;
    private readonly bool numbersMayBeMissing = file.Missing.CoversNumbers;

    /// <summary>The rows read so far.</summary>
    private int rowCount;
    private int storedRows;

    /// <summary>For each column of numbers in which it met text, where and what that was.</summary>
    public Dictionary<int, string> FirstTexts { get; } = [];

    /// <summary>False where the room is shared with other passes.</summary>
    public bool MayGrow { get; init; } = true;

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public RawColumns Read(DataRows rows, int maxRows = int.MaxValue)
    {
        Allocate();
        while (rowCount < maxRows && rows.MoveNext())
        {
            lines.Add(rowCount, (int)rows.Place.Line.GetValueOrDefault());
            if (rowCount == capacity)
                Grow();
            AddCells(rows);
            unread.Look(rows);
            if (file.Options.KeepsText)
                KeepText(rows.Current);
            rowCount++;
            if ((firstRow + rowCount) % NumberCells.WaitingRows == 0)
                StoreNumbers();
        }
        StoreNumbers();
        return new(numbers, labels, verbatim, rowCount, lines, unread.Totals);
    }

    private void Allocate()
    {
        foreach (int j in wanted)
        {
            if (numbers[j] is null)
            {
                labels[j] = new(capacity);
                shortLabels[j] = capacity >= MinRowsForShortLabels ? new() : null;
            }

            if (file.Options.KeepsText)
                verbatim[j] = new();
        }
    }

    private void StoreNumbers()
    {
        foreach (int j in wanted)
            numbers[j]?.Store(firstRow + storedRows, rowCount - storedRows);
        storedRows = rowCount;
    }

    private void Grow()
    {
        if (!MayGrow)
            throw new InvalidDataException("A part of the file has more rows than line feeds.");
        capacity = checked(capacity + capacity / 2 + SpareRows);
        foreach (NumberCells? column in numbers)
            column?.Resize(capacity);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void AddCells(DataRows rows)
    {
        SepReader.Row row = rows.Current;
        ReadOnlySpan<char> rowText = row.Span;
        int cellCount = row.ColCount;
        foreach (int j in wanted)
        {
            ReadOnlySpan<char> raw = j < cellCount ? row[j].Span : [];
            if (numbers[j] is not { } column)
                AddLabel(rows, j, raw);
            else if (numbersMayBeMissing || !TryAddPlainNumber(column, raw, rowText))
                AddOtherNumber(column, j, rows.Clean(j, raw), rows.Place);
        }
    }

    // The faster kernel loads a whole window that ends with the cell, so it cannot serve the very start of a row.
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private bool TryAddPlainNumber(NumberCells column, ReadOnlySpan<char> raw, ReadOnlySpan<char> rowText)
    {
        const int Window = Cells.ShortNumberWindow;
        ref char rowStart = ref MemoryMarshal.GetReference(rowText);
        int cellStart = (int)(Unsafe.ByteOffset(ref rowStart, ref MemoryMarshal.GetReference(raw)) / sizeof(char));
        int cellEnd = cellStart + raw.Length;
        bool fitsWindow = Cells.HasLengthFromOneTo(Window, raw) && cellEnd >= Window && BitConverter.IsLittleEndian;
        bool isPlain = fitsWindow
            ? Cells.TryShortNumber(
                rowText.Slice(cellEnd - Window, Window),
                raw.Length,
                mark,
                out double value,
                out int fraction
            )
            : Cells.TryPlainNumber(raw, mark, out value, out fraction);
        return isPlain && column.TrySetPlain(firstRow + rowCount, raw, value, fraction);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void AddLabel(DataRows rows, int j, ReadOnlySpan<char> raw)
    {
        ulong key = ShortLabels.KeyOf(raw);
        if (shortLabels[j] is { } known && known.TryGet(key, out int code))
            labels[j]!.Append(code);
        else
            AddNewLabel(j, rows.Clean(j, raw), key);
    }

    private void AddNewLabel(int j, ReadOnlySpan<char> cell, ulong key)
    {
        if (labels[j] is not { } collector)
            return;
        int code = missing.Contains(cell) ? Column.MissingCode : collector.CodeOf(cell);
        collector.Append(code);
        shortLabels[j]?.Keep(key, code);
    }

    /// <summary>Adds a missing value, or a number that is padded, quoted or not plain.</summary>
    private void AddOtherNumber(NumberCells column, int j, ReadOnlySpan<char> cell, RowPlace place)
    {
        if (missing.Contains(cell))
            column.SetMissing(firstRow + rowCount);
        else if (!column.TrySet(firstRow + rowCount, cell))
            LeaveForNextPass(j, $"{place.Describe(file.Source.Name)} has '{Spelling.Shorten(cell.ToString())}'");
    }

    // The column holds text after all. Its remaining cells are only checked, and the next pass reads it as labels.
    private void LeaveForNextPass(int j, string cause)
    {
        FirstTexts[j] = cause;
        numbers[j] = null;
        isText[j] = true;
    }

    private void KeepText(SepReader.Row row)
    {
        foreach (int j in wanted)
            verbatim[j]?.Add(j < row.ColCount ? Cells.Unquote(row[j].Span) : []);
    }
}
