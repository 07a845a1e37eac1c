using Linkfit.Inference;

namespace Linkfit.Explaining;

/// <summary>A rating table as plain text.</summary>
internal static class RatingText
{
    private const int Decimals = 4;

    /// <summary>The decimals that a double near 1 has.</summary>
    private const int MaxDecimals = 15;

    /// <summary>Below this, those decimals would show fewer than three digits of a relativity.</summary>
    private const double SmallestFixed = 0.01;

    public static string Of(RatingTable table) =>
        TextTable.Lines(
            BaseLine(table),
            table.Offset is null ? null : $"Offset:    {table.Offset}",
            table.ExposureBasis is null
                ? null
                : $"Exposure:  {TextTable.Count(table.Exposure)} ({table.ExposureBasis})",
            table.Rows.Count == 0 ? null : "\n" + Tabulate(table),
            TextTable.Warnings(table.Warnings)
        );

    private static string BaseLine(RatingTable table)
    {
        string rate = $"Base rate: {TextTable.Number(table.BaseRate)}";
        if (double.IsNaN(table.BaseLower))
            return rate;
        string ends = $"{TextTable.Number(table.BaseLower)} to {TextTable.Number(table.BaseUpper)}";
        return Message.Text($"{rate} ({100 * table.ConfidenceLevel:G6}% interval {ends})");
    }

    private static string Tabulate(RatingTable table)
    {
        IReadOnlyList<RatingRow> rows = table.Rows;
        TextTable text = new TextTable(rows.Select(row => row.Term), corner: "Term")
            .Add(" Level", rows.Select(row => " " + LevelOf(row)), left: true)
            .Add("Relativity", rows.Select(row => Format(row, row.Relativity)));
        if (rows.Any(row => !double.IsNaN(row.Lower)))
        {
            text.Add("Lower", rows.Select(row => Format(row, row.Lower)));
            text.Add("Upper", rows.Select(row => Format(row, row.Upper)));
        }
        if (table.ExposureBasis is not null)
        {
            bool areWhole = rows.All(row => double.IsInteger(row.Exposure));
            text.Add("Exposure", rows.Select(row => row.Exposure), areWhole ? TextTable.Count : null);
        }
        return text.ToString();
    }

    private static string LevelOf(RatingRow row) =>
        row switch
        {
            { PerUnitOf: null } => Spelling.Shorten(row.Level, TextTable.MaxLabelLength),
            { Levels.Count: 0 } => "per unit",
            _ => $"{Spelling.Shorten(row.Level, TextTable.MaxLabelLength)}, per unit of {row.PerUnitOf}",
        };

    private static string Format(RatingRow row, double value)
    {
        if (value is > 0 and < SmallestFixed)
            return TextTable.Number(value, digits: Decimals);

        // A relativity per unit is raised to a power, so the digits that count are those of its distance from 1.
        double change = Math.Abs(row.Relativity - 1);
        int leadingZeros =
            row.PerUnitOf is not null && change is > 0 and < 1 ? -1 - (int)Math.Floor(Math.Log10(change)) : 0;
        return TextTable.Fixed(Math.Min(Decimals + leadingZeros, MaxDecimals))(value);
    }
}
