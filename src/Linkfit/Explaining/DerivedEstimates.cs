using Linkfit.Inference;

namespace Linkfit;

/// <summary>Quantities that follow from a fit, such as its margins.</summary>
public sealed class DerivedEstimates
{
    private readonly string heading;

    internal DerivedEstimates(CoefficientList estimates, IReadOnlyList<FitWarning> warnings, string heading)
    {
        Estimates = estimates;
        Warnings = warnings;
        this.heading = heading;
    }

    /// <summary>Each with its standard error and interval.</summary>
    public CoefficientList Estimates { get; }

    /// <summary>What to know before using them.</summary>
    public IReadOnlyList<FitWarning> Warnings { get; }

    /// <summary>The estimates as an aligned table.</summary>
    public override string ToString() =>
        TextTable.Lines($"{heading}:", Tabulate(Estimates), TextTable.Warnings(Warnings));

    internal static string Tabulate(CoefficientList rows)
    {
        Func<double, string> format = TextTable.SharedFormat(
            rows.SelectMany(row => new[] { row.Estimate, row.StdError })
        );
        TextTable table = new TextTable(rows.Select(row => row.FullName)).Add(
            "Estimate",
            rows.Select(row => row.Estimate),
            format
        );
        if (rows.Any(row => !double.IsNaN(row.StdError)))
        {
            table.Add("Std. Error", rows.Select(row => row.StdError), format);
            table.Add("Lower", rows.Select(row => row.Lower), format);
            table.Add("Upper", rows.Select(row => row.Upper), format);
        }
        if (rows.Any(row => !double.IsNaN(row.PValue)))
        {
            table.Add("p", rows.Select(row => row.PValue), TextTable.PValue);
            table.Add("", rows.Select(row => TextTable.Stars(row.PValue)), left: true);
        }
        return table.ToString();
    }
}

/// <summary>The mean of each level of a column, with the other columns as they are in the fitted rows.</summary>
/// <param name="Column">The column.</param>
/// <param name="Means">Each is named by its level, and has no test.</param>
/// <param name="Differences">Each level less each earlier one, as in "north - east". The tests do not allow for their number.</param>
/// <param name="Warnings">What to know before using them.</param>
public sealed record AdjustedMeans(
    string Column,
    CoefficientList Means,
    CoefficientList Differences,
    IReadOnlyList<FitWarning> Warnings
)
{
    /// <summary>The means and their differences as aligned tables.</summary>
    public override string ToString() =>
        TextTable.Lines(
            $"Adjusted means by {Spelling.Shorten(Column)}:",
            DerivedEstimates.Tabulate(Means),
            "\nTheir differences, each tested on its own:",
            DerivedEstimates.Tabulate(Differences),
            TextTable.Warnings(Warnings)
        );
}
