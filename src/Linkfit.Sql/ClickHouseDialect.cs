using System.Text;
using Linkfit.Symbolic;

namespace Linkfit.Sql;

/// <summary>
/// ClickHouse's SQL. Every query is flat, because a subquery would bring a Distributed table's rows to one server.
/// </summary>
internal sealed class ClickHouseDialect : Dialect
{
    /// <summary>
    /// A server takes about a tenth of a second to analyse this many calls, once its aliases are written out.
    /// </summary>
    private const int MaxExpandedCalls = 20_000;

    public static ClickHouseDialect Instance { get; } = new();

    public override string Name => "ClickHouse";

    public override bool KeepsOrder => false;

    public override string Identifier(string name) => Quoted(name, quote: '`');

    public override string Text(string value) => Quoted(value, quote: '\'');

    public override string Read(string column, SqlColumn description)
    {
        if (description.Type is "Float64" or "String")
            return column;

        string value = $"assumeNotNull({column})";
        bool hasTimeOfDay = description.Type.Contains("DateTime", StringComparison.Ordinal);
        return description.Kind switch
        {
            ColumnKind.Text => $"toString({value})",
            ColumnKind.Date when hasTimeOfDay => $"(toFloat64({value}) / {SecondsPerDay})",
            ColumnKind.Date => $"toFloat64(toInt32({value}))",
            _ => $"toFloat64({value})",
        };
    }

    public override string? Function(string name) =>
        name switch
        {
            "sqrt" => "sqrt({0})",
            "ln" => "log({0})",
            "lgamma" => "lgamma({0})",
            Fn.Gamma => "tgamma({0})",
            _ => null,
        };

    public override string Position(string[] literals, bool areText)
    {
        string list = CommaList(literals);
        if (!areText)
            return $"toInt32(indexOf([{list}], {{0}}))";

        string places = CommaList(Enumerable.Range(1, literals.Length));
        return $"toInt32(transform({{0}}, [{EscapeBraces(list)}], [{places}], 0))";
    }

    public override string Element(string[] literals) => $"arrayElement([{CommaList(literals)}], {{0}})";

    public override string Hash(string columns) => $"toFloat64(cityHash64({columns}) % {HashModulus})";

    public override string Render(Query query) =>
        SuitsParallelArrays(query) ? WithParallelArrays(query) : WithColumns(query);

    // They are the quickest way to entries. But a condition would be tested for every entry, and each alias written out
    // for each.
    private static bool SuitsParallelArrays(Query query)
    {
        long calls = query.Bindings.Sum(binding => (long)binding.Sql.Count('('));
        return query.HasValues && query.Where == Scan.EveryRow && calls * query.Entries.Length <= MaxExpandedCalls;
    }

    private static string WithParallelArrays(Query query)
    {
        string with = With([.. query.Bindings.Select(Alias)]);
        string keys = CommaList(query.Entries.Select(entry => $"toInt32({entry.Key})"));
        string values = CommaList(query.Entries.Select(entry => $"toFloat64({entry.Value})"));
        return $"{with}SELECT {query.KeyAlias}, {CommaList(query.Aggregates)} FROM {query.From} "
            + $"ARRAY JOIN [{keys}] AS {query.KeyAlias}, [{values}] AS {query.ValueAlias} GROUP BY {query.KeyAlias}";
    }

    private static string Alias(Binding binding) => $"{binding.Sql} AS {binding.Name}";

    private static string With(string[] aliases) => aliases.Length == 0 ? "" : $"WITH {CommaList(aliases)} ";

    private static string WithColumns(Query query)
    {
        ILookup<bool, Binding> isColumn = query.Bindings.ToLookup(binding => binding.IsColumn);
        string with = With([.. isColumn[false].Select(Alias), .. EntryAliases(query)]);

        string key = query.IsGrouped ? $"{query.KeyAlias}, " : "";
        string groupBy = query.IsGrouped ? $" GROUP BY {query.KeyAlias}" : "";
        // An alias is written out wherever it is used, but an array of one element that is joined on gives a real column.
        string columns = CommaList(isColumn[true].Select(binding => $"[{binding.Sql}] AS {binding.Name}"));
        string join = columns.Length == 0 ? "" : $" ARRAY JOIN {columns}";
        return $"{with}SELECT {key}{CommaList(query.Aggregates)} FROM {query.From}{join} WHERE {query.Where}{groupBy}";
    }

    private static string[] EntryAliases(Query query)
    {
        if (!query.IsGrouped)
            return [];

        QueryEntry first = query.Entries[0];
        if (!query.HasValues)
        {
            string keys = query.Entries.Length == 1 ? first.Key : ArrayJoin(query.Entries.Select(entry => entry.Key));
            return [$"{keys} AS {query.KeyAlias}", $"{first.Value} AS {query.ValueAlias}"];
        }

        // Two joins would pair every key with every value, so each key travels in a tuple with its own.
        string pairs = ArrayJoin(query.Entries.Select(entry => $"(toInt32({entry.Key}), toFloat64({entry.Value}))"));
        string pairAlias = query.KeyAlias + "s";
        return
        [
            $"{pairs} AS {pairAlias}",
            $"tupleElement({pairAlias}, 1) AS {query.KeyAlias}",
            $"tupleElement({pairAlias}, 2) AS {query.ValueAlias}",
        ];
    }

    /// <summary>Repeats each row once for each item.</summary>
    private static string ArrayJoin(IEnumerable<string> items) => $"arrayJoin([{CommaList(items)}])";

    private static string Quoted(string text, char quote)
    {
        var quoted = new StringBuilder();
        quoted.Append(quote);
        foreach (char character in text)
        {
            if (character == '\0')
                quoted.Append("\\0");
            else if (character == quote || character == '\\')
                quoted.Append('\\').Append(character);
            else
                quoted.Append(character);
        }
        return quoted.Append(quote).ToString();
    }
}
