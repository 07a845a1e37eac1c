using System.Globalization;
using Linkfit.Numerics;

namespace Linkfit;

/// <summary>An immutable named column. Any cell may be missing.</summary>
public sealed class Column
{
    /// <summary>The code of a missing label.</summary>
    internal const int MissingCode = -1;

    /// <summary>Takes over the array, which may be longer than the column. NaN is missing.</summary>
    internal Column(string name, ColumnKind kind, double[] numbers, int count)
    {
        Name = name;
        Kind = kind;
        Numbers = numbers;
        Count = count;
        Bound = BoundOf(numbers, count);

        // A finite bound rules out NaN without another pass.
        HasMissing = double.IsNaN(Bound) && numbers.AsSpan(0, count).Contains(double.NaN);
    }

    /// <summary>Takes over the codes, which index levels that are sorted and all in use. −1 is missing.</summary>
    internal Column(string name, int[] codes, string[] levels, int count)
    {
        Name = name;
        Kind = ColumnKind.Text;
        Codes = codes;
        Levels = levels;
        Count = count;
        HasMissing = codes.AsSpan(0, count).Contains(MissingCode);
    }

    /// <summary>Shares another column's cells.</summary>
    private Column(string name, Column cells)
    {
        Name = name;
        Kind = cells.Kind;
        Count = cells.Count;
        Numbers = cells.Numbers;
        Codes = cells.Codes;
        Levels = cells.Levels;
        HasMissing = cells.HasMissing;
        Bound = cells.Bound;
        Doubt = cells.Doubt;
        Origin = cells.Origin;
    }

    /// <summary>The name by which a formula refers to it.</summary>
    public string Name { get; }

    /// <summary>What it holds.</summary>
    public ColumnKind Kind { get; }

    /// <summary>The number of cells.</summary>
    public int Count { get; private init; }

    /// <summary>The cells of every kind but text. Only the first <see cref="Count"/> mean anything.</summary>
    internal double[] Numbers { get; } = [];

    /// <summary>For text, each cell's index in the levels. Only the first <see cref="Count"/> mean anything.</summary>
    internal int[] Codes { get; } = [];

    /// <summary>For text, the distinct labels in <see cref="LabelCollector.Order"/>.</summary>
    internal string[] Levels { get; } = [];

    internal bool HasMissing { get; }

    /// <summary>The largest absolute value, or NaN if any is missing or infinite.</summary>
    internal double Bound { get; }

    /// <summary>Why text that was read from a file may not be meant as labels.</summary>
    internal Doubt? Doubt { get; init; }

    /// <summary>What a file knew about the cells, beyond their values.</summary>
    internal Origin Origin { get; init; } = Origin.None;

    /// <summary>How the cells were written, or null if they never were text.</summary>
    internal Spellings? Spellings
    {
        get => field ??= Spellings.Of(this);
        init;
    }

    /// <summary>The cells in the role of labels, or null if their values serve as they are.</summary>
    internal ColumnLabels? Labels => field ??= ColumnLabels.Of(this);

    /// <summary>A column of numbers, in which NaN is missing.</summary>
    public static Column Of(string name, IEnumerable<double> values)
    {
        double[] numbers = [.. values];
        return new(name, ColumnKind.Number, numbers, numbers.Length);
    }

    /// <summary>A column of labels, in which null is missing.</summary>
    public static Column Of(string name, IEnumerable<string?> values)
    {
        var labels = new LabelCollector();
        foreach (string? value in values)
        {
            if (value is null)
                labels.AddMissing();
            else
                labels.Add(value);
        }
        return labels.ToColumn(name);
    }

    /// <summary>
    /// A column of any numeric type, of booleans, of dates, or else of labels. Null and DBNull are missing.
    /// </summary>
    /// <exception cref="LinkfitException">The values are of different kinds.</exception>
    public static Column Of<T>(string name, IEnumerable<T> values) =>
        ObjectColumns.From(name, values.Select(value => (object?)value));

    /// <summary>The same cells under another name.</summary>
    public Column Renamed(string name) => new(name, this);

    /// <summary>
    /// The same labels with an order of their own, as an enum's have. A model follows it in <c>ordered(x)</c>, or when its
    /// options ask for the source's order. Labels that are not listed come last.
    /// </summary>
    /// <exception cref="LinkfitException">The column does not hold text.</exception>
    public Column WithOrder(IEnumerable<string> order) =>
        Kind == ColumnKind.Text
            ? From(Origin with { Order = [.. order] })
            : throw Error.Data($"Column '{Name}' holds no labels to put in order.");

    /// <summary>Whether a cell is missing.</summary>
    public bool IsMissing(int row) =>
        Kind == ColumnKind.Text ? Codes.AsSpan(0, Count)[row] < 0 : double.IsNaN(GetNumber(row));

    /// <summary>A cell as a number, or NaN when it is missing.</summary>
    /// <exception cref="LinkfitException">The column holds text.</exception>
    public double GetNumber(int row)
    {
        if (Kind == ColumnKind.Text)
            throw Error.Data($"Column '{Name}' holds text, not numbers.");
        return Numbers.AsSpan(0, Count)[row];
    }

    /// <summary>A cell as text in no culture, or null when it is missing.</summary>
    public string? GetText(int row)
    {
        if (IsMissing(row))
            return null;
        return Kind switch
        {
            ColumnKind.Text => Levels[Codes[row]],
            ColumnKind.Number => Numbers[row].ToString("R", CultureInfo.InvariantCulture),
            _ => ValueLabels.Of(Kind, Numbers[row]),
        };
    }

    /// <summary>
    /// A cell as its file has it, such as 00501 or N/A, if it was read with <see cref="ReadOptions.KeepsText"/>. Otherwise
    /// it is <see cref="GetText"/>.
    /// </summary>
    public string? GetTextAsWritten(int row)
    {
        ArgumentOutOfRangeException.ThrowIfGreaterThanOrEqual((uint)row, (uint)Count, nameof(row));
        return Origin.VerbatimOf?.Invoke(row) ?? GetText(row);
    }

    /// <summary>A cell as a message or a plot should name it, where 042 and 42 may be different labels.</summary>
    internal string? GetLabel(int row)
    {
        if (Kind != ColumnKind.Number || IsMissing(row))
            return GetText(row);
        if (Labels is { GoesBySpelling: true } labels)
            return labels.Levels[labels.Codes[row]];

        // Adding zero turns -0 into 0.
        return (Numbers[row] + 0.0).ToString("R", CultureInfo.InvariantCulture);
    }

    /// <summary>The same cells with another origin.</summary>
    internal Column From(Origin origin) => new(Name, this) { Origin = origin };

    /// <summary>The cells of some rows, with their spellings.</summary>
    internal Column Take(int[] rows)
    {
        if (Kind == ColumnKind.Text)
            return Of(Name, rows.Select(GetText));

        Origin origin = Origin.SpellingOf is { } spellingOf
            ? new() { SpellingOf = i => spellingOf(rows[i]) }
            : Origin.None;
        return new(Name, Kind, Array.ConvertAll(rows, GetNumber), rows.Length) { Origin = origin };
    }

    /// <summary>One row's cell, many times over.</summary>
    internal Column Repeated(int row, int count) =>
        Kind == ColumnKind.Text && !IsMissing(row)
            ? new(Name, new int[count], [Levels[Codes[row]]], count)
            : Take([.. Enumerable.Repeat(row, count)]);

    /// <summary>For text, the number of rows that have each level.</summary>
    internal long[] CountLevels()
    {
        long[] counts = new long[Levels.Length];
        for (int row = 0; row < Count; row++)
        {
            if (Codes[row] >= 0)
                counts[Codes[row]] += Origin.Repeats?[row] ?? 1;
        }
        return counts;
    }

    /// <summary>Stands for a column of numbers without gaps whose cells are not needed, and are not there.</summary>
    internal static Column Unread(string name, int count) =>
        new(name, ColumnKind.Number, [], count: 0) { Count = count };

    /// <summary>The largest absolute value of the first few numbers, or NaN if any is missing or infinite.</summary>
    internal static double BoundOf(double[] numbers, int count)
    {
        (double least, double greatest) = ArrayMath.Range(numbers.AsSpan(0, count));
        return count == 0 ? 0 : Math.Max(-least, greatest);
    }
}
