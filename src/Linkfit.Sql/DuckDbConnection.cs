using Linkfit.Batches;
using Linkfit.Streaming;

namespace Linkfit.Sql;

/// <summary>A source in an embedded DuckDB: some files, or one table of a database.</summary>
/// <param name="database">The engine, which the connection takes over.</param>
/// <param name="from">What follows FROM.</param>
/// <param name="columns">Its columns.</param>
internal sealed class DuckDbConnection(DuckDb database, string from, SqlColumn[] columns)
    : Connection(DuckDbDialect.Instance, from)
{
    public static DuckDbConnection OfFiles(string pattern, ReadOptions reading, string formula, FitOptions options) =>
        Open(databasePath: null, options, database =>
        {
            FileList files = FileSet.Of(database, pattern);
            var use = new ColumnUse(formula, options, source: pattern);
            return files.AreParquet
                ? ParquetSource.Open(database, files, reading, use)
                : new TextStager(database, files, reading, use).Stage();
        });

    public static DuckDbConnection OfTable(string databasePath, string table, FitOptions options)
    {
        if (!File.Exists(databasePath))
            throw Error.Data($"Cannot open '{databasePath}'. There is no such file.");

        return Open(databasePath, options, database => TableName.Open(table, parts =>
            {
                string from = DuckDbDialect.Instance.Qualified(parts);
                return new DuckDbConnection(database, from, database.ColumnsOf(from));
            }));
    }

    public override SqlColumn[] Columns() => columns;

    public override List<object[]> Rows(string sql) => database.Rows(sql);

    public override void Dispose() => database.Dispose();

    private static DuckDbConnection Open(
        string? databasePath,
        FitOptions options,
        Func<DuckDb, DuckDbConnection> connect
    )
    {
        var database = new DuckDb(databasePath, options);
        try
        {
            return connect(database);
        }
        catch
        {
            database.Dispose();
            throw;
        }
    }
}
