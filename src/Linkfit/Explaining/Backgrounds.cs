using System.Globalization;
using Linkfit.Fitting;
using Linkfit.Formulas;

namespace Linkfit.Explaining;

/// <summary>A value for each column but the dose, and the same in words, such as ", sex = male".</summary>
internal sealed record Background(Column[] Cells, string Description);

/// <summary>Chooses the values of a model's other columns at which to find a dose.</summary>
internal sealed class Backgrounds(Sample sample, Counterfactuals rows, Column dose)
{
    /// <summary>A longer table of doses would not be read.</summary>
    private const int MaxCombinations = 200;

    /// <summary>
    /// One for each combination of the factors that are not given, among those that the fitted rows have.
    /// </summary>
    public IEnumerable<Background> Of(IReadOnlyDictionary<string, string>? given)
    {
        Column[] others = [.. rows.AllColumns.Where(column => column != dose)];
        Dictionary<Column, Column> held = [];
        foreach ((string name, string value) in given?.AsEnumerable() ?? [])
        {
            Column column = others.FirstOrDefault(other => other == sample.Table!.Find(name))
                ?? throw Error.Request(
                    $"A value is given for '{Spelling.Shorten(name)}', which is not one of the model's other columns."
                );
            held[column] = CellOf(column, value);
        }

        Column[] factors = [.. others.Except(held.Keys).Where(IsFactor)];
        foreach (Column column in others.Except(held.Keys).Except(factors).ToArray())
            held[column] = MeanOf(column);

        return CombinationsOf(factors)
            .Select(row =>
                Describe([.. others.Select(column => held.GetValueOrDefault(column) ?? column.Take([row]))])
            );
    }

    private static Background Describe(Column[] cells) =>
        new(cells, string.Concat(cells.Select(cell => $", {cell.Name} = {TextOf(cell)}")));

    private static string TextOf(Column cell) =>
        cell.Kind == ColumnKind.Number ? Message.Text($"{cell.Numbers[0]:G6}") : cell.GetText(0) ?? "NA";

    // A number that is only ever 0 or 1 marks a group, and its mean would be no one's.
    private bool IsFactor(Column column) =>
        rows.IsLabels(column) || sample.Rows.All.All(row => column.Numbers[row] is 0 or 1);

    private Column CellOf(Column column, string value)
    {
        bool isNumber = double.TryParse(value, NumberStyles.Float, CultureInfo.InvariantCulture, out double number);
        if (isNumber && double.IsFinite(number) && column.Kind == ColumnKind.Number && !rows.IsLabels(column))
            return Column.Of(column.Name, [number]);

        int row = sample.Rows.All.FirstOrDefault(
            row =>
                value.Equals(
                    column.GetLabel(row),
                    column.Kind == ColumnKind.Boolean ? StringComparison.OrdinalIgnoreCase : StringComparison.Ordinal
                ),
            -1
        );
        return row >= 0
            ? column.Take([row])
            : throw Error.Request($"Column '{column.Name}' is '{Spelling.Shorten(value)}' in none of the fitted rows.");
    }

    private Column MeanOf(Column column)
    {
        int[] present = [.. sample.Rows.All.Where(row => !column.IsMissing(row))];
        double mean =
            present.Sum(row => sample.FrequencyOf(row) * column.Numbers[row]) / present.Sum(sample.FrequencyOf);
        return new(column.Name, column.Kind, [mean], count: 1);
    }

    // A row of each, in the order of the levels.
    private int[] CombinationsOf(Column[] factors)
    {
        int[] firstRows =
        [
            .. sample
                .Rows.All.DistinctBy(row => string.Join('\n', factors.Select(factor => factor.GetLabel(row))))
                .Take(MaxCombinations + 1),
        ];
        if (firstRows.Length > MaxCombinations)
        {
            throw Error.Limit(
                $"There would be a dose for each of more than {MaxCombinations} groups, by "
                    + $"{Spelling.List(factors.Select(factor => factor.Name))}. Choose one, by giving a column a value (--at)."
            );
        }

        IOrderedEnumerable<int> ordered = firstRows.OrderBy(_ => 0);
        foreach (Column factor in factors)
            ordered = ordered.ThenBy(row => factor.Kind == ColumnKind.Text ? factor.Codes[row] : factor.Numbers[row]);
        return [.. ordered];
    }
}
