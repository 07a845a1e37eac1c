using DuckDB.NET.Data;
using Linkfit.Streaming;

namespace Linkfit.Sql;

/// <summary>
/// Writes a text file's column into DuckDB, as the doubles or the labels that its cells were judged to be.
/// </summary>
internal sealed class ColumnWriter
{
    private readonly SpooledColumn source;
    private readonly Column cells;

    /// <summary>For numbers that serve as labels too, those labels.</summary>
    private readonly ColumnLabels? labels;

    // The page in hand: plain numbers, or else each row's place among the different cells.
    private double[] numbers = [];
    private int[] entries = [];

    /// <param name="source">The column.</param>
    /// <param name="index">Its place among the columns in use.</param>
    /// <param name="servesAsLabels">Whether the formula takes it as labels.</param>
    public ColumnWriter(SpooledColumn source, int index, bool servesAsLabels)
    {
        this.source = source;
        cells = source.Census is null ? source.Of([]) : source.Cells;
        labels = servesAsLabels && cells.Kind == ColumnKind.Number ? cells.Labels : null;

        string alias = Message.Text($"c{index}");
        bool isCoded = cells.Kind == ColumnKind.Text && FitInEnum(cells.Labels!.Levels);
        string textType = isCoded
            ? $"ENUM({string.Join(", ", cells.Levels.Select(DuckDbDialect.Instance.Text))})"
            : "VARCHAR";
        string type = cells.Kind == ColumnKind.Text ? textType : "DOUBLE";
        string? labelsAlias = labels is null ? null : alias + "_labels";
        Definition = labelsAlias is null ? $"{alias} {type}" : $"{alias} {type}, {labelsAlias} VARCHAR";
        Description = new(source.Name, type, cells.Kind)
        {
            Alias = alias,
            IsCoded = isCoded,
            Staged = new(cells, row => source.Census!.PlaceOf(row), labelsAlias),
        };
    }

    /// <summary>Its one or two columns, as CREATE TABLE lists them.</summary>
    public string Definition { get; }

    public SqlColumn Description { get; }

    private static bool FitInEnum(string[] labels) => labels.Length is > 0 and <= Limits.Coefficients;

    public void Load(int page, int rows)
    {
        if (source.Census is null)
            numbers = source.Read(page, rows).Numbers;
        else
            entries = source.EntriesOf(page, rows);
    }

    public void Write(int row, IDuckDBAppenderRow target)
    {
        if (source.Census is null)
        {
            target.AppendValue(numbers[row]);
            return;
        }

        int entry = entries[row];
        if (cells.Kind == ColumnKind.Text)
            target.AppendValue(entry < 0 ? null : cells.GetText(entry));
        else
            target.AppendValue(entry < 0 || cells.IsMissing(entry) ? null : (double?)cells.Numbers[entry]);
        if (labels is not null)
            target.AppendValue(entry < 0 || labels.Codes[entry] < 0 ? null : labels.Levels[labels.Codes[entry]]);
    }
}
