using Linkfit.Csv;

namespace Linkfit;

/// <summary>The different ways in which a column's cells were written, and what each one is worth.</summary>
internal sealed class Spellings
{
    /// <summary>2⁵³, from which neighbouring whole numbers share a double.</summary>
    public const double LeastInexactInteger = 9007199254740992;

    private readonly Column column;

    private Spellings(Column column, Column text)
    {
        this.column = column;
        Text = text;
        Values = new double[column.Kind == ColumnKind.Text ? 0 : text.Levels.Length];
        if (Values.Length == 0)
            return;

        for (int row = 0; row < column.Count; row++)
        {
            if (text.Codes[row] >= 0)
                Values[text.Codes[row]] = column.Numbers[row];
        }
    }

    private Spellings(Spellings all, Column text)
    {
        column = all.column;
        Text = text;
        Values = all.Values;
    }

    /// <summary>The cells as text, with a level for each spelling.</summary>
    public Column Text { get; }

    /// <summary>The number that each spelling was read as. A column of text has none.</summary>
    public double[] Values { get; }

    /// <summary>Null for values that never were text, such as a program's own numbers.</summary>
    public static Spellings? Of(Column column)
    {
        if (column.Kind == ColumnKind.Text)
            return new(column, column);
        if (column.Origin.SpellingOf is not { } spellingOf)
            return null;

        IEnumerable<int> rows = Enumerable.Range(0, column.Count);
        return new(column, Column.Of(column.Name, rows.Select(row => column.IsMissing(row) ? null : spellingOf(row))));
    }

    /// <summary>
    /// Whether a number has a zero in front that only a code would have, as 042 does and 0.42 does not.
    /// </summary>
    public static bool IsPadded(ReadOnlySpan<char> number) => number.TrimStart("+-") is ['0', >= '0' and <= '9', ..];

    /// <summary>Whether a number is written out whole, with more digits than a double is sure to hold.</summary>
    public static bool IsLongInteger(string number)
    {
        bool isWhole = !number.AsSpan().TrimStart('-').ContainsAnyExceptInRange('0', '9');
        return isWhole && Cells.TryNumber(number, '.', out double value) && Math.Abs(value) >= LeastInexactInteger;
    }

    /// <summary>The value of some text, or null unless it is a number, a boolean or a date.</summary>
    public static CellValue? ValueOf(string text, char mark)
    {
        if (Cells.TryGroupedNumber(text, mark, out double number))
            return new(ColumnKind.Number, number);
        if (bool.TryParse(text, out bool truth))
            return new(ColumnKind.Boolean, truth ? 1 : 0);
        return IsoDates.ParseDays(text) is { } days ? new(ColumnKind.Date, days) : null;
    }

    /// <summary>The same spellings, as other rows have them.</summary>
    public Spellings Over(Column text) => new(this, text);

    /// <summary>The value of one spelling, whatever the column's other cells are.</summary>
    public CellValue? ValueOf(int spelling)
    {
        if (column.Kind != ColumnKind.Text)
            return new(column.Kind, Values[spelling]);
        return ValueOf(Text.Levels[spelling], column.Origin.Mark?.Character ?? '.');
    }
}

/// <summary>What a cell is worth, however it was written.</summary>
internal readonly record struct CellValue(ColumnKind Kind, double Number)
{
    /// <summary>Its name as a level.</summary>
    public string Label => ValueLabels.Of(Kind, Number);
}
