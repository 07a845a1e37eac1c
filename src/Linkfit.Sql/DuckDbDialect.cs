namespace Linkfit.Sql;

/// <summary>DuckDB's SQL, in which bindings become nested subqueries and entries are unnested.</summary>
internal sealed class DuckDbDialect : Dialect
{
    /// <summary>
    /// A list is searched once for each entry of a column's dictionary, but without one for each row, when a long one
    /// is slow.
    /// </summary>
    private const int MaxSearchedLabels = 200;

    public static DuckDbDialect Instance { get; } = new();

    public override string Name => "DuckDB";

    public override bool KeepsOrder => true;

    /// <summary>Whether a type is a time without a date, which is read as seconds.</summary>
    public static bool IsTimeOfDay(string type) => type is "Time" or "TimeTz" or "TimeNs";

    public override string Identifier(string name) => Quoted(name, quote: "\"");

    public override string Text(string value) => Quoted(value, quote: "'");

    public override string Read(string column, SqlColumn description) =>
        description.Kind switch
        {
            // Labels go by their bytes, as in memory, whatever collation the column has.
            ColumnKind.Text => $"(CAST({column} AS VARCHAR) COLLATE \"binary\")",
            ColumnKind.Date => $"(epoch({column}) / {SecondsPerDay}e0)",
            _ when IsTimeOfDay(description.Type) => $"epoch({column})",
            _ => $"CAST({column} AS DOUBLE)",
        };

    public override string? Function(string name) =>
        name switch
        {
            "sqrt" => "if({0} >= 0, sqrt({0}), 'nan'::DOUBLE)",
            "ln" => "if({0} > 0, ln({0}), if({0} = 0, '-inf'::DOUBLE, 'nan'::DOUBLE))",
            "lgamma" => "if({0} = 0, 'inf'::DOUBLE, lgamma({0}))",
            _ => null,
        };

    public override string Position(string[] literals, bool areText)
    {
        string list = CommaList(literals);
        if (!areText || literals.Length <= MaxSearchedLabels)
            return $"coalesce(list_position([{EscapeBraces(list)}], {{0}}), 0)";

        string codeFromZero = $"enum_code(TRY_CAST({{0}} AS ENUM({EscapeBraces(list)})))";
        return $"coalesce(CAST({codeFromZero} AS INTEGER) + 1, 0)";
    }

    public override string Element(string[] literals) => $"([{CommaList(literals)}])[{{0}}]";

    public override string Hash(string columns) => $"CAST(hash({columns}) % {HashModulus} AS DOUBLE)";

    public override string Render(Query query)
    {
        string rows = RowsWithBindings(query);
        string aggregates = CommaList(query.Aggregates);
        if (!query.IsGrouped)
            return $"SELECT {aggregates} FROM ({rows})";

        string keys = Unnested([.. query.Entries.Select(entry => entry.Key)]);
        string values = Unnested([.. query.Entries.Select(entry => entry.Value)]);
        string entries = $"SELECT *, {keys} AS {query.KeyAlias}, {values} AS {query.ValueAlias} FROM ({rows})";
        return $"SELECT {query.KeyAlias}, {aggregates} FROM ({entries}) GROUP BY {query.KeyAlias}";
    }

    // Each depth of bindings is a subquery round those that it uses.
    private static string RowsWithBindings(Query query)
    {
        string rows = $"SELECT * FROM {query.From} WHERE {query.Where}";
        var layers = query.Bindings.GroupBy(binding => binding.Depth).OrderBy(layer => layer.Key);
        foreach (IGrouping<int, Binding> layer in layers)
        {
            string columns = CommaList(layer.Select(binding => $"{binding.Sql} AS {binding.Name}"));
            rows = $"SELECT *, {columns} FROM ({rows})";
        }
        return rows;
    }

    // What is the same in every entry needs no list.
    private static string Unnested(string[] items) =>
        items.All(item => item == items[0]) ? items[0] : $"unnest([{CommaList(items)}])";

    private static string Quoted(string text, string quote)
    {
        if (text.Contains('\0'))
            throw Error.Data($"'{Spelling.Shorten(text)}' holds a zero character, which DuckDB cannot be sent.");
        return quote + text.Replace(quote, quote + quote, StringComparison.Ordinal) + quote;
    }
}
