using System.Text;

namespace Linkfit.Inference;

/// <summary>
/// Aligned plain text: labels on the left, and columns of numbers that share a format, as R prints them.
/// </summary>
internal sealed partial class TextTable(IEnumerable<string> labels, string corner = "")
{
    /// <summary>Every line is padded to the longest label, so one that runs on is cut to this.</summary>
    public const int MaxLabelLength = 200;

    /// <summary>The spaces before a column that is aligned to the right.</summary>
    private const int ColumnGap = 2;

    private readonly List<TextColumn> columns =
    [
        new([corner, .. labels.Select(label => Spelling.Shorten(label, MaxLabelLength))], IsLeftAligned: true),
    ];

    /// <summary>Joins the lines that are not null.</summary>
    public static string Lines(params IEnumerable<string?> lines) => string.Join('\n', lines.OfType<string>());

    /// <summary>An empty line and then a line for each warning, or null if there are none.</summary>
    public static string? Warnings(IReadOnlyList<FitWarning> warnings) =>
        warnings.Count == 0 ? null : "\n" + Lines(warnings.Select(warning => $"Warning: {warning.Message}"));

    /// <summary>Adds a column of text, aligned to the right by default, and returns this table.</summary>
    public TextTable Add(string heading, IEnumerable<string> cells, bool left = false)
    {
        columns.Add(new([Spelling.Shorten(heading), .. cells], left));
        return this;
    }

    /// <summary>
    /// Adds a column of numbers, in their <see cref="SharedFormat"/> by default, and returns this table.
    /// </summary>
    public TextTable Add(string heading, IEnumerable<double> values, Func<double, string>? format = null)
    {
        double[] all = [.. values];
        return Add(heading, all.Select(format ?? SharedFormat(all)));
    }

    public override string ToString() => Lines(Enumerable.Range(0, columns[0].Cells.Length).Select(Line));

    private string Line(int row)
    {
        var line = new StringBuilder();
        foreach (TextColumn column in columns)
        {
            string cell = column.Cells[row];
            if (!column.IsLeftAligned)
            {
                line.Append(cell.PadLeft(ColumnGap + column.Width));
                continue;
            }
            if (!ReferenceEquals(column, columns[0]))
                line.Append(' ');
            line.Append(cell.PadRight(column.Width));
        }
        return line.ToString().TrimEnd();
    }

    /// <summary>A column's heading and then its cells.</summary>
    private sealed record TextColumn(string[] Cells, bool IsLeftAligned)
    {
        public int Width { get; } = Cells.Max(cell => cell.Length);
    }
}
