namespace Linkfit.Sql;

/// <summary>An expression with the name by which later ones use it. Those of one depth do not use each other.</summary>
/// <param name="Name">Its alias.</param>
/// <param name="Sql">The expression.</param>
/// <param name="Depth">One more than that of the deepest alias in it.</param>
/// <param name="IsColumn">Whether it must be a real column, and no mere abbreviation. No such binding uses another.</param>
internal sealed record Binding(string Name, string Sql, int Depth, bool IsColumn);

/// <summary>A <see cref="GroupEntry"/> as text.</summary>
internal sealed record QueryEntry(string Key, string Value);

/// <summary>
/// An aggregate query. With <see cref="Entries"/>, each row counts once for each of them, and rows are grouped by the
/// entry's key, which comes first in the result. The aggregates see an entry's value as <see cref="ValueAlias"/>.
/// </summary>
internal sealed record Query(
    string From,
    string Where,
    Binding[] Bindings,
    QueryEntry[] Entries,
    string AliasPrefix,
    string[] Aggregates
)
{
    public const string ValueSuffix = "value";

    public string KeyAlias => AliasPrefix + "key";

    public string ValueAlias => AliasPrefix + ValueSuffix;

    public bool IsGrouped => Entries.Length > 0;

    /// <summary>Whether the entries differ in their values, and not only in their keys.</summary>
    public bool HasValues => Entries.Any(entry => entry.Value != Entries[0].Value);
}
