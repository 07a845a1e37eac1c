using System.Runtime.CompilerServices;
using Linkfit.Numerics;

namespace Linkfit.Csv;

/// <summary>
/// Gathers a column of numbers with their spellings, which matter if it turns out to serve as labels. A plain number's
/// spelling follows from its value and its shape, which is one byte.
/// </summary>
internal sealed class NumberCells(double[] values, byte[] shapes, char mark)
{
    /// <summary>
    /// The rows that wait in the object itself before they are stored. Writing to every column's arrays in turn would
    /// touch more pages than the processor keeps track of.
    /// </summary>
    public const int WaitingRows = 64;

    /// <summary>
    /// A shape's high bits are the cell's length, and these low ones are its length from the mark on.
    /// </summary>
    private const int FractionBits = 4;
    private const int FractionMask = (1 << FractionBits) - 1;

    /// <summary>The shape of a cell that is missing, or is no plain number.</summary>
    private const byte NoShape = 0;

    /// <summary>The rows that have no shape, but whose spelling is kept: long identifiers, 12E3 and the like.</summary>
    private readonly List<int> oddRows = [];
    private readonly CellTexts oddTexts = new();

    private bool hasMeasurements;
    private Waiting<double> waitingValues;
    private Waiting<byte> waitingShapes;

    public NumberCells(int capacity, char mark)
        : this(LargeArrays.Uninitialised<double>(capacity), LargeArrays.Uninitialised<byte>(capacity), mark) { }

    /// <summary>The same room, for another thread to fill other rows of.</summary>
    public NumberCells Sharing() => new(values, shapes, mark);

    /// <summary>
    /// Takes in what another thread has put in the same room, and closes the gap that blank lines left.
    /// </summary>
    public void Append(NumberCells other, int from, int to, int count)
    {
        if (from != to)
        {
            Array.Copy(values, from, values, to, count);
            Array.Copy(shapes, from, shapes, to, count);
        }
        hasMeasurements |= other.hasMeasurements;
        foreach ((int k, int row) in other.oddRows.Index())
        {
            oddRows.Add(row - from + to);
            oddTexts.Add(other.oddTexts.Get(k));
        }
    }

    public void Resize(int rows)
    {
        Array.Resize(ref values, rows);
        Array.Resize(ref shapes, rows);
    }

    /// <summary>Stores the rows just set. It must be called at each multiple of <see cref="WaitingRows"/>.</summary>
    public void Store(int firstRow, int count)
    {
        Span<double> newValues = waitingValues;
        Span<byte> newShapes = waitingShapes;
        newValues.Slice(PlaceOf(firstRow), count).CopyTo(values.AsSpan(firstRow));
        newShapes.Slice(PlaceOf(firstRow), count).CopyTo(shapes.AsSpan(firstRow));
    }

    public void SetMissing(int row)
    {
        waitingValues[PlaceOf(row)] = double.NaN;
        waitingShapes[PlaceOf(row)] = NoShape;
    }

    /// <summary>Takes a plain number, unless it is -0, whose value has lost the sign.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public bool TrySetPlain(int row, ReadOnlySpan<char> cell, double value, int fractionLength)
    {
        waitingValues[PlaceOf(row)] = value;
        waitingShapes[PlaceOf(row)] = (byte)(cell.Length << FractionBits | fractionLength);

        // Both sides are evaluated, because a branch on either alone cannot be predicted.
        return value != 0 | cell[0] != '-';
    }

    /// <summary>Takes any cell that is a number.</summary>
    public bool TrySet(int row, ReadOnlySpan<char> cell)
    {
        bool isPlain = Cells.TryPlainNumber(cell, mark, out double value, out int fractionLength);
        if (isPlain && TrySetPlain(row, cell, value, fractionLength))
            return true;
        if (!Cells.TryNumber(cell, mark, out waitingValues[PlaceOf(row)]))
            return false;

        waitingShapes[PlaceOf(row)] = NoShape;
        if (Cells.IsMeasurement(cell, mark))
        {
            hasMeasurements = true;
        }
        else
        {
            oddRows.Add(row);
            oddTexts.Add(cell);
        }
        return true;
    }

    /// <summary>Whether any of the first few cells has a decimal mark.</summary>
    public bool HasMarks(int count) =>
        hasMeasurements || Array.FindIndex(shapes, 0, count, shape => (shape & FractionMask) != 0) >= 0;

    /// <summary>The column, which takes over the cells.</summary>
    public Column ToColumn(string name, int count, Origin origin) =>
        new(name, ColumnKind.Number, values, count) { Origin = origin with { SpellingOf = SpellingOf } };

    private static int PlaceOf(int row) => (int)((uint)row % WaitingRows);

    private string SpellingOf(int row)
    {
        if (shapes[row] != NoShape)
            return PlainSpelling(values[row], length: shapes[row] >> FractionBits, shapes[row] & FractionMask);

        int odd = oddRows.BinarySearch(row);
        return odd >= 0 ? oddTexts.Get(odd) : Cells.Shortest(values[row], mark);
    }

    private string PlainSpelling(double value, int length, int fractionLength)
    {
        int decimals = Math.Max(0, fractionLength - 1);
        long digits = (long)Math.Round(Math.Abs(value) * Cells.PowersOfTen[decimals]);
        Span<char> cell = stackalloc char[length];
        for (int i = length - 1; i >= 0; i--)
        {
            if (i == length - fractionLength)
            {
                cell[i] = mark;
                continue;
            }
            cell[i] = (char)('0' + digits % 10);
            digits /= 10;
        }

        if (value < 0)
            cell[0] = '-';
        return new(cell);
    }

    [InlineArray(WaitingRows)]
    private struct Waiting<T>
    {
        private T first;
    }
}
