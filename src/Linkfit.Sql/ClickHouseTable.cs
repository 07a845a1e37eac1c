namespace Linkfit.Sql;

/// <summary>A table of a ClickHouse server, with what the server's catalogue says of it.</summary>
internal sealed class ClickHouseTable : Connection
{
    private readonly ClickHouseClient server;
    private readonly SqlColumn[] columns;

    private ClickHouseTable(ClickHouseClient server, string from, SqlColumn[] columns)
        : base(ClickHouseDialect.Instance, from) => (this.server, this.columns) = (server, columns);

    /// <param name="address">The server.</param>
    /// <param name="table">The table's name, perhaps after its database's.</param>
    /// <param name="isFinal">Whether to read it with FINAL.</param>
    /// <param name="named">The columns that the model names.</param>
    /// <param name="cancellation">Stops a query.</param>
    public static ClickHouseTable Open(
        ClickHouseAddress address,
        string table,
        bool isFinal,
        IReadOnlySet<string> named,
        CancellationToken cancellation
    )
    {
        var server = new ClickHouseClient(address, cancellation);
        try
        {
            return TableName.Open(table, OpenNamed);
        }
        catch
        {
            server.Dispose();
            throw;
        }

        ClickHouseTable OpenNamed(string[] parts)
        {
            string from = ClickHouseDialect.Instance.Qualified(parts) + (isFinal ? " FINAL" : "");
            var catalogue = new ClickHouseCatalogue(server, parts);
            SqlColumn[] columns = ColumnsOf(server, from, catalogue, named);
            string?[] notes = [catalogue.UnmergedNote(table, isFinal), catalogue.SkippedShardsNote()];
            return new(server, from, columns) { Notes = [.. notes.OfType<string>()] };
        }
    }

    public override SqlColumn[] Columns() => columns;

    public override List<object[]> Rows(string sql) => server.Run(sql).Rows();

    public override void Dispose() => server.Dispose();

    // SELECT * leaves out the computed columns, and so does a formula's dot.
    private static SqlColumn[] ColumnsOf(
        ClickHouseClient server,
        string from,
        ClickHouseCatalogue catalogue,
        IReadOnlySet<string> named
    )
    {
        SqlColumn[] stored = server.Run($"SELECT * FROM {from} LIMIT 0").Columns();
        IEnumerable<string> lacking = named.Except(
            stored.Select(column => column.Name),
            StringComparer.OrdinalIgnoreCase
        );
        if (!lacking.Any())
            return stored;
        IEnumerable<SqlColumn> computed = catalogue.ComputedColumns().Where(column => named.Contains(column.Name));
        return [.. stored.UnionBy(computed, column => column.Name)];
    }
}
