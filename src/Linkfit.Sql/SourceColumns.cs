namespace Linkfit.Sql;

/// <summary>A source's columns: their names, how each is read, and which rows have values in them.</summary>
internal sealed class SourceColumns
{
    private readonly Connection connection;
    private readonly Dictionary<Column, SqlColumn> descriptions;
    private readonly string aliasPrefix;

    public SourceColumns(Connection connection, string source)
    {
        this.connection = connection;
        descriptions = connection.Columns().ToDictionary(EmptyColumn);
        Schema = new(descriptions.Keys) { Source = source };
        aliasPrefix = UnusedPrefix([.. descriptions.Values.Select(column => column.Alias ?? column.Name)]);
    }

    /// <summary>A table with the same names and no rows, against which a formula is parsed as in memory.</summary>
    public Table Schema { get; }

    public Dialect Dialect => connection.Dialect;

    /// <summary>The columns that only %in% reads, whose gaps drop no row.</summary>
    public Column[] Optional { get; set; } = [];

    public SqlColumn DescriptionOf(Column column) => descriptions[column];

    /// <summary>Some columns as a SELECT lists them, with the labels that go with any of them.</summary>
    public string ListOf(Column[] columns)
    {
        IEnumerable<string> labels = columns
            .Select(column => descriptions[column].Staged?.LabelsAlias)
            .OfType<string>();
        return string.Join(", ", columns.Select(Identifier).Concat(labels));
    }

    /// <summary>1 where each optional one of some columns has a value, and otherwise 0.</summary>
    public SqlNumber Presence(IEnumerable<Column> columns) =>
        columns
            .Intersect(Optional)
            .Aggregate((SqlNumber)1, (all, column) => all * SqlNumber.Of($"if({PresenceCondition(column)}, 1, 0)"));

    /// <summary>A gap in an optional number reads as 1, so that what is computed from it stays finite.</summary>
    public SqlValue Read(Column column)
    {
        SqlValue stored = ReadStored(column);
        bool isFilled = stored.Kind != ColumnKind.Text && Optional.Contains(column);
        return isFilled
            ? new(stored.Kind, SqlNumber.WhereZero(Presence([column]), then: 1, otherwise: stored.Only))
            : stored;
    }

    private SqlValue ReadStored(Column column)
    {
        SqlColumn description = descriptions[column];
        if (description.Kind is not { } kind)
            throw Error.Data($"Column '{column.Name}' is of the type {description.Type}, which a model cannot use.");
        if (description.IsCoded)
        {
            return new(kind, SqlNumber.Of($"CAST({description.Alias} AS VARCHAR)"))
            {
                Labels = description.Staged!.Cells.Labels,
                Code = SqlNumber.Of($"CAST(enum_code({description.Alias}) AS INTEGER)"),
            };
        }

        return new(kind, SqlNumber.Of(description.Alias ?? Dialect.Read(Identifier(column), description)));
    }

    public Scan AllRows() => RowsHaving([]);

    /// <summary>The rows that have a value in each of some columns.</summary>
    public Scan RowsHaving(Column[] columns)
    {
        columns = [.. columns.Except(Optional)];
        if (columns.Length == 0)
            return new(connection, connection.From, Scan.EveryRow, Scan.NothingToHash, aliasPrefix);

        string where = string.Join(" AND ", columns.Select(PresenceCondition));
        string hashed = connection.MayChange
            ? string.Join(", ", columns.Select(column => SqlOf(Read(column))))
            : Scan.NothingToHash;
        return new(connection, connection.From, where, hashed, aliasPrefix);
    }

    // As in memory, NaN is missing too.
    private string PresenceCondition(Column column)
    {
        string isNotNull = $"{Identifier(column)} IS NOT NULL";
        SqlValue value = ReadStored(column);
        return value.Kind == ColumnKind.Number ? $"{isNotNull} AND NOT isNaN({SqlOf(value)})" : isNotNull;
    }

    private string SqlOf(SqlValue value) => value.Only.Fragment.Inline(Dialect);

    private string Identifier(Column column) => descriptions[column].Alias ?? Dialect.Identifier(column.Name);

    private static Column EmptyColumn(SqlColumn column) => Column.Of(column.Name, Array.Empty<double>());

    // An alias must not hide a column.
    private static string UnusedPrefix(string[] names)
    {
        string prefix = "lf_";
        while (names.Any(name => name.StartsWith(prefix, StringComparison.OrdinalIgnoreCase)))
            prefix += "_";
        return prefix;
    }
}
