using System.Globalization;
using System.Text;

namespace Linkfit.Testing;

/// <summary>A random table in a random dialect, often with one of the faults that real files have.</summary>
internal sealed class RandomFile
{
    private static readonly string[][] LabelSets =
    [
        ["north", "south", "O'Neil", "New York", "a,b;c", "5\" pipe"],
        ["042", "42", "V10"],
        ["042", "0042", "42", "7"],
        ["01", "02", "10"],
        ["1", "1.0", "2"],
        ["250.1", "250.10", "9.5"],
        ["0", "1", "2+"],
        ["true", "FALSE", "True"],
        ["true", "false", "maybe"],
        ["Z\u00FCrich", "Zu\u0308rich", "Bern", "Bern."],
        ["Male", "male", "Female"],
        ["1234567890123456789", "1234567890123456790", "5"],
        ["2024-01-31", "2024-02-29", "2023-12-01"],
    ];

    private static readonly string[] Formulas =
    [
        "y ~ x + g",
        "y ~ x + factor(g)",
        "y ~ X + factor(g)",
        "y ~ day + factor(g)",
        "y ~ x + I(g == '{0}')",
        "y ~ x + I(g %in% c('{0}', '{1}'))",
        "y ~ x + relevel(factor(g), '{1}')",
        "y ~ x + I(g %in% c(1, 42, 250.1))",
        "y ~ .",
    ];

    private readonly Random random;
    private readonly char separator;
    private readonly bool hasDecimalCommas;
    private readonly bool groupsThousands;
    private readonly bool quotesText;
    private readonly string lineEnd;
    private readonly Encoding encoding;

    public RandomFile(int seed)
    {
        random = new(seed);
        separator = Pick(',', ',', ';', '\t', '|');
        hasDecimalCommas = separator == ';' ? Chance(0.8) : Chance(0.1);
        groupsThousands = Chance(0.15);
        quotesText = Chance(0.5);
        lineEnd = Pick("\n", "\r\n");
        encoding = Pick(new UTF8Encoding(), new UTF8Encoding(), Encoding.UTF8, Encoding.Unicode);

        string[] labels = Pick(LabelSets);
        string gap = Pick("", "NA", "N/A", "n/a", "<NA>", "nan", "null", ".", "-99");
        Reading = gap is "." or "-99" && Chance(0.8) ? new() { Missing = [gap] } : new();
        Formula = string.Format(CultureInfo.InvariantCulture, Pick(Formulas), labels[0], labels[1]);

        bool hasRowNames = Chance(0.25);
        string[] names = [.. new[] { "y", "x", "X", "g", "day" }.Select(Text)];
        Header = Join(hasRowNames ? [Text(""), .. names] : names);
        Preamble = Chance(0.2) ? Join(["Trial results", .. names.Skip(hasRowNames ? 0 : 1).Select(_ => "")]) : "";

        // Some tables are longer than the sample from which the layout is judged.
        int count = Pick(30, 40, 260);
        string timeFormat = Pick("yyyy-MM-dd", "yyyy-MM-dd HH:mm:ss", "yyyy-MM-ddTHH:mm:ss+02:00");
        List<string[]> rows = [.. Enumerable.Range(0, count).Select(Row)];
        if (Chance(0.15))
            rows[^2][hasRowNames ? 2 : 1] = Pick("3.O", "<0.5", "Total", "1.200");
        Rows = [.. rows.Select(Join)];

        string[] Row(int i)
        {
            string[] cells =
            [
                Number(random.Normal() + i % labels.Length),
                Chance(0.1) ? gap : Number(1500 * random.Normal()),
                Number(random.Next(10)),
                i >= labels.Length && Chance(0.1) ? gap : Text(labels[i % labels.Length]),
                Text(
                    new DateTime(2020, 1, 1)
                        .AddHours(random.Next(20_000))
                        .ToString(timeFormat, CultureInfo.InvariantCulture)
                ),
            ];
            return hasRowNames ? [Text($"{i + 1}"), .. cells] : cells;
        }
    }

    public string Formula { get; }

    public ReadOptions Reading { get; }

    public string[] Rows { get; }

    private string Preamble { get; }

    private string Header { get; }

    public byte[] BytesOf(IEnumerable<string> rows) =>
        [.. encoding.Preamble, .. encoding.GetBytes(Preamble + Header + string.Concat(rows))];

    private T Pick<T>(params T[] choices) => choices[random.Next(choices.Length)];

    private bool Chance(double probability) => random.NextDouble() < probability;

    private string Join(string[] cells) => string.Join(separator, cells) + lineEnd;

    private string Text(string cell) => quotesText ? Quoted(cell) : QuotedIfNeeded(cell);

    private string QuotedIfNeeded(string cell) => cell.Contains(separator) || cell.Contains('"') ? Quoted(cell) : cell;

    private string Number(double value)
    {
        var format = new NumberFormatInfo
        {
            NumberDecimalSeparator = hasDecimalCommas ? "," : ".",
            NumberGroupSeparator = hasDecimalCommas ? "." : ",",
        };
        string decimals = Pick("", ".0", ".000", ".0000");
        return QuotedIfNeeded(value.ToString((groupsThousands ? "#,0" : "0") + decimals, format));
    }

    private static string Quoted(string text) => $"\"{text.Replace("\"", "\"\"")}\"";
}
