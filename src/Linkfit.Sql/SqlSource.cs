using Linkfit.Sql;
using Linkfit.Streaming;

namespace Linkfit;

/// <summary>
/// Rows in a SQL engine. Pass it to <see cref="Glm.Fit(IFamily, IDataSource, string, FitOptions)"/>: each pass is
/// then an aggregate query, only SELECTs are sent, and only sums come back.
/// </summary>
public sealed class SqlSource : IFitsInPlace
{
    private readonly Connect connect;
    private readonly Dialect engine;
    private readonly string description;

    private SqlSource(Dialect engine, string description, Connect connect)
    {
        this.engine = engine;
        this.description = description;
        this.connect = connect;
    }

    private delegate Connection Connect(string formula, FitOptions options);

    string IDataSource.Description => description;

    /// <summary>CSV or Parquet files of any size, read by an embedded DuckDB.</summary>
    /// <param name="pattern">A path, or a glob such as "claims/*.parquet".</param>
    public static SqlSource DuckDbFiles(string pattern) => DuckDbFiles(pattern, new());

    /// <summary>
    /// CSV or Parquet files of any size, read as <see cref="Table.Read(string, ReadOptions)"/> would read them. The
    /// columns in use of a text file are copied to the temporary folder for as long as the fit takes.
    /// </summary>
    /// <param name="pattern">A path, or a glob such as "claims/*.csv".</param>
    /// <param name="reading">
    /// Whatever the files leave ambiguous. The threads and the cancellation are the fit's own.
    /// </param>
    public static SqlSource DuckDbFiles(string pattern, ReadOptions reading) =>
        new(DuckDbDialect.Instance, pattern, (formula, options) =>
            DuckDbConnection.OfFiles(pattern, reading, formula, options)
        );

    /// <summary>
    /// A table or view, such as "claims" or "schema.claims", of a DuckDB database, which is opened read-only.
    /// </summary>
    public static SqlSource DuckDbTable(string databasePath, string table) =>
        new(DuckDbDialect.Instance, table, (_, options) => DuckDbConnection.OfTable(databasePath, table, options));

    /// <summary>A ClickHouse table, usually a Distributed one, through the HTTP interface.</summary>
    /// <param name="url">
    /// Such as "https://user:password@host:8443/database". Without a user, the environment's CLICKHOUSE_USER and
    /// CLICKHOUSE_PASSWORD serve.
    /// </param>
    /// <param name="table">The table's name in the URL's database, or "database.table".</param>
    public static SqlSource ClickHouse(string url, string table) => ClickHouse(url, table, final: false);

    /// <summary>
    /// The same, read with FINAL if asked, which leaves out the superseded rows of a ReplacingMergeTree and its like.
    /// </summary>
    public static SqlSource ClickHouse(string url, string table, bool final)
    {
        // A malformed URL is refused here, not at the first fit.
        ClickHouseAddress address = ClickHouseAddress.Parse(url);
        return new(ClickHouseDialect.Instance, table, (formula, options) =>
            ClickHouseTable.Open(address, table, final, ColumnUse.NamesIn(formula, options), options.CancellationToken)
        );
    }

    /// <summary>The table or files. It never shows credentials.</summary>
    public override string ToString() => description;

    GlmFit IFitsInPlace.Fit(IFamily family, string formula, FitOptions options)
    {
        // This comes first, because connecting to text files reads them.
        SqlFitter.RefuseUnsupported(engine, family, options);
        using Connection connection = connect(formula, options);
        return SqlFitter.Fit(connection, description, family, formula, options);
    }
}
