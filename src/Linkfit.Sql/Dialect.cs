namespace Linkfit.Sql;

/// <summary>How one engine spells things.</summary>
internal abstract class Dialect
{
    /// <summary>A row's hash is below this, so the sum over 2^34 rows, or 17 billion, is exact in a double.</summary>
    protected const int HashModulus = 1 << 19;

    protected const int SecondsPerDay = 86_400;

    /// <summary>The engine's name, for messages.</summary>
    public abstract string Name { get; }

    /// <summary>Whether the first rows of a query are the same each time.</summary>
    public abstract bool KeepsOrder { get; }

    /// <summary>The name of a table or a column, quoted.</summary>
    public abstract string Identifier(string name);

    /// <summary>A table's name, after those of its schema or database.</summary>
    public string Qualified(string[] parts) => string.Join('.', parts.Select(Identifier));

    /// <summary>A text literal.</summary>
    public abstract string Text(string value);

    /// <summary>A column as a double (a date in days) or as text. It is never null in the rows that are used.</summary>
    public abstract string Read(string column, SqlColumn description);

    /// <summary>
    /// A template for a function of {0}, such as sqrt, ln or lgamma, that gives NaN or an infinity, and no error,
    /// outside its domain. Null when the engine lacks it.
    /// </summary>
    public abstract string? Function(string name);

    /// <summary>A template for the place of {0} in a list of literals, from 1, or 0 when it is not there.</summary>
    public abstract string Position(string[] literals, bool areText);

    /// <summary>A template for the element at place {0}, from 1, of a list of numbers.</summary>
    public abstract string Element(string[] literals);

    /// <summary>A hash of some columns, below <see cref="HashModulus"/>.</summary>
    public abstract string Hash(string columns);

    public abstract string Render(Query query);

    /// <summary>A user's text inside a template, where a brace would otherwise begin a placeholder.</summary>
    public static string EscapeBraces(string sql) =>
        sql.Replace("{", "{{", StringComparison.Ordinal).Replace("}", "}}", StringComparison.Ordinal);

    protected static string CommaList<T>(IEnumerable<T> items) => string.Join(", ", items);
}
