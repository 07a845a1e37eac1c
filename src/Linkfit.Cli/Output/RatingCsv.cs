namespace Linkfit.Cli.Output;

/// <summary>A rating table as CSV, with every digit, and with the base rate as its first row.</summary>
internal static class RatingCsv
{
    private const string BaseTerm = "(Base rate)";

    public static void Write(string path, RatingTable rating, CancellationToken cancellation)
    {
        var baseRow = new RatingRow(
            BaseTerm,
            Levels: [],
            PerUnitOf: null,
            rating.BaseRate,
            rating.BaseLower,
            rating.BaseUpper,
            rating.Exposure
        );
        RatingRow[] rows = [baseRow, .. rating.Rows];
        var table = new Table(
            Column.Of("term", rows.Select(row => row.Term)),
            Column.Of("level", rows.Select(row => row.Level)),
            Column.Of("per_unit_of", rows.Select(row => row.PerUnitOf ?? "")),
            Column.Of("relativity", rows.Select(row => row.Relativity)),
            Column.Of("lower", rows.Select(row => row.Lower)),
            Column.Of("upper", rows.Select(row => row.Upper)),
            Column.Of("exposure", rows.Select(row => row.Exposure))
        );

        using StreamWriter output = File.CreateText(path);
        CsvOutput.WriteHeader(output, table);
        CsvOutput.WriteRows(output, table, cancellation);
    }
}
