using System.Globalization;

namespace Linkfit;

/// <summary>Gathers .NET values into a column of one kind, which the first value that is present decides.</summary>
internal sealed class ValueCollector(string name, long firstRow = 0)
{
    // Values go to the numbers until the first label is met, and to the labels from then on.
    private readonly List<double> numbers = [];
    private LabelCollector? labels;
    private ColumnKind? kind;
    private Type? enumType;

    private int Count => labels?.Count ?? numbers.Count;

    /// <summary>Adds a value. Null and DBNull are missing.</summary>
    /// <exception cref="LinkfitException">It is of another kind than those before it.</exception>
    public void Add(object? value)
    {
        if (value is null or DBNull)
        {
            AddMissing();
            return;
        }

        (ColumnKind valueKind, double number) = ObjectColumns.Classify(value);
        kind ??= valueKind;
        if (valueKind != kind)
        {
            throw Error.Data(
                $"Row {firstRow + Count + 1}, column '{name}': '{value}' is of kind {valueKind}, "
                    + $"but the values before it are of kind {kind}."
            );
        }

        if (valueKind == ColumnKind.Text)
            AddLabel(value);
        else
            numbers.Add(number);
    }

    /// <summary>The column. One in which every value is missing counts as numbers.</summary>
    public Column ToColumn()
    {
        if (labels?.ToColumn(name) is { } text)
            return enumType is null ? text : text.WithOrder(NamesByValue(enumType));
        return new(name, kind ?? ColumnKind.Number, [.. numbers], numbers.Count);
    }

    // The names come sorted by their bits, which puts the negative values last.
    private static IEnumerable<string> NamesByValue(Type enumType) =>
        Enum.GetNames(enumType).OrderBy(member => Enum.Parse(enumType, member));

    private void AddMissing()
    {
        if (labels is null)
            numbers.Add(double.NaN);
        else
            labels.AddMissing();
    }

    private void AddLabel(object value)
    {
        if (labels is null)
        {
            // Every value before the first label was missing.
            labels = new(numbers.Count);
            enumType = (value as Enum)?.GetType();
            for (int i = 0; i < numbers.Count; i++)
                labels.AddMissing();
        }
        labels.Add(Convert.ToString(value, CultureInfo.InvariantCulture));
    }
}
