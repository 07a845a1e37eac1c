using System.Runtime.InteropServices;
using Linkfit.Csv;
using Linkfit.Numerics;
using ParquetSharp;

namespace Linkfit.Formats;

/// <summary>One leaf of a Parquet file's schema, whose stored values it gathers into a column.</summary>
internal sealed class ParquetColumn(ParquetFileReader file, int index, ReadOptions options) : IDisposable
{
    private readonly ParquetCursor values = new(file, index, options.CancellationToken);

    // It follows the first, for the rows whose every digit is wanted.
    private readonly ParquetCursor digits = new(file, index, options.CancellationToken);

    private int rowCount;

    private byte[] bytes = [];
    private char[] characters = [];

    public ColumnDescriptor Descriptor { get; } = file.FileMetaData.Schema.Column(index);

    public int Index => index;

    /// <summary>The next so many rows, or null if the column is of a type that no model can use.</summary>
    /// <param name="rows">Their number.</param>
    /// <param name="isLast">Whether they should be the last.</param>
    public Column? Next(int rows, bool isLast)
    {
        rowCount = rows;
        Column? column = ParquetTypes.Read(this);
        return column is null || !isLast || values.IsAtEnd ? column : throw values.WrongLength();
    }

    /// <summary>The bytes of a stored value. They last until the next is asked for.</summary>
    public ReadOnlySpan<byte> BytesAt(IntPtr pointer, int length)
    {
        if (length == 0)
            return [];
        if (bytes.Length < length)
            bytes = new byte[length];
        Marshal.Copy(pointer, bytes, 0, length);
        return bytes.AsSpan(0, length);
    }

    /// <summary>The text of a stored value. It lasts until the next is asked for.</summary>
    public ReadOnlySpan<char> TextOf(ByteArray value)
    {
        if (characters.Length < value.Length)
            characters = new char[value.Length];
        int count = System.Text.Encoding.UTF8.GetChars(BytesAt(value.Pointer, value.Length), characters);
        return characters.AsSpan(0, count);
    }

    /// <summary>A column of numbers, booleans or dates.</summary>
    /// <param name="kind">Which of them.</param>
    /// <param name="numberOf">A stored value as a number.</param>
    /// <param name="textOf">A stored value with all its digits, if the number may lack some.</param>
    public Column ReadNumbers<T>(ColumnKind kind, Func<T, double> numberOf, Func<T, string>? textOf = null)
        where T : unmanaged
    {
        bool isPlainDouble = typeof(T) == typeof(double) && textOf is null && kind == ColumnKind.Number;
        double[] numbers = LargeArrays.Uninitialised<double>(rowCount);
        int row = 0;
        values.Visit<T>(rowCount, (stored, levels, levelOfValue) =>
        {
            if (isPlainDouble && stored.Length == levels.Length)
            {
                MemoryMarshal.Cast<T, double>(stored).CopyTo(numbers.AsSpan(row));
            }
            else
            {
                for (int i = 0, next = 0; i < levels.Length; i++)
                    numbers[row + i] = levels[i] == levelOfValue ? numberOf(stored[next++]) : double.NaN;
            }
            row += levels.Length;
        });

        var column = new Column(Descriptor.Name, kind, numbers, rowCount);

        // Long identifiers need their digits to serve as labels.
        bool hasLongIntegers =
            textOf is not null
            && typeof(T) != typeof(float)
            && !(column.Bound < Spellings.LeastInexactInteger)
            && Array.Exists(numbers, IsInexact);
        if (textOf is null || !(hasLongIntegers || options.KeepsText))
            return column;

        var texts = new CellTexts();
        digits.Visit<T>(values.Position - rowCount - digits.Position, (_, _, _) => { });
        Visit<T>(digits, value => texts.Add(textOf(value)), onNull: () => texts.Add(""));
        return column.From(
            new Origin
            {
                SpellingOf = hasLongIntegers ? texts.Get : null,
                VerbatimOf = options.KeepsText ? i => double.IsNaN(numbers[i]) ? null : texts.Get(i) : null,
            }
        );

        static bool IsInexact(double number) => Math.Abs(number) >= Spellings.LeastInexactInteger;
    }

    /// <summary>A column of text.</summary>
    /// <param name="textOf">A stored value's text.</param>
    /// <param name="placeOf">Where a stored value's bytes lie in memory, and their number.</param>
    public Column ReadLabels<T>(Func<T, ReadOnlySpan<char>> textOf, Func<T, (IntPtr Address, int Length)> placeOf)
        where T : unmanaged
    {
        const int SlotBits = 10;
        var labels = new LabelCollector(rowCount);

        // Values from a page's dictionary point into it, so among those read together one place is one label.
        var recent = new ((IntPtr Address, int Length) Place, int Code)[1 << SlotBits];
        values.Visit<T>(rowCount, (stored, levels, levelOfValue) =>
        {
            Array.Fill(recent, ((0, -1), 0));
            for (int i = 0, next = 0; i < levels.Length; i++)
                labels.Append(levels[i] == levelOfValue ? CodeOf(stored[next++]) : Column.MissingCode);
        });

        Column column = labels.ToColumn(Descriptor.Name);
        string? caveat = TextColumns.CaveatOfStoredText(column.Name, column.Levels);
        return column.From(new Origin { IsStoredAsText = true, Caveat = caveat });

        int CodeOf(T value)
        {
            (IntPtr Address, int Length) place = placeOf(value);
            int slot = (int)(place.Address & ((1 << SlotBits) - 1));
            if (recent[slot].Place != place)
                recent[slot] = (place, labels.CodeOf(textOf(value)));
            return recent[slot].Code;
        }
    }

    public void Dispose()
    {
        values.Dispose();
        digits.Dispose();
    }

    private void Visit<T>(ParquetCursor cursor, Action<T> onValue, Action onNull)
        where T : unmanaged => cursor.Visit<T>(rowCount, (stored, levels, levelOfValue) =>
        {
            for (int i = 0, next = 0; i < levels.Length; i++)
            {
                if (levels[i] == levelOfValue)
                    onValue(stored[next++]);
                else
                    onNull();
            }
        });
}
