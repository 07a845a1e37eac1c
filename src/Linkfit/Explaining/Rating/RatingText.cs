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

    /// <summary>No rate or amount in ordinary units has a logarithm larger than this.</summary>
    private const double LargestUsualLogBase = 15;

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
        int extraDecimals = ExtraDecimalsPerUnit(table.BaseRate);
        TextTable text = new TextTable(rows.Select(row => row.Term), corner: "Term")
            .Add(" Level", rows.Select(row => " " + LevelOf(row)), left: true)
            .Add("Relativity", rows.Select(row => Format(row, row.Relativity, extraDecimals)));
        if (rows.Any(row => !double.IsNaN(row.Lower)))
        {
            text.Add("Lower", rows.Select(row => Format(row, row.Lower, extraDecimals)));
            text.Add("Upper", rows.Select(row => Format(row, row.Upper, extraDecimals)));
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

    // A number that is far from 0, such as a year, has a power that must cancel an extreme base rate.
    private static int ExtraDecimalsPerUnit(double baseRate)
    {
        double logBase = Math.Abs(Math.Log(baseRate));
        return double.IsFinite(logBase) && logBase > LargestUsualLogBase ? (int)Math.Ceiling(Math.Log10(logBase)) : 0;
    }

    private static string Format(RatingRow row, double value, int extraDecimals)
    {
        int decimals = row.PerUnitOf is null ? Decimals : Decimals + extraDecimals;
        if (value is > 0 and < SmallestFixed)
            return TextTable.Number(value, digits: decimals);

        // A relativity per unit is raised to a power, so the digits that count are those of its distance from 1.
        double change = Math.Abs(row.Relativity - 1);
        int leadingZeros =
            row.PerUnitOf is not null && change is > 0 and < 1 ? -1 - (int)Math.Floor(Math.Log10(change)) : 0;
        return TextTable.Fixed(Math.Min(decimals + leadingZeros, MaxDecimals))(value);
    }
}
