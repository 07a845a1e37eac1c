using DuckDB.NET.Data;
using Linkfit.Batches;
using Linkfit.Csv;
using Linkfit.Streaming;

namespace Linkfit.Sql;

/// <summary>Copies the columns that a model uses from text files into a temporary DuckDB database.</summary>
/// <remarks>
/// DuckDB never parses the text, so it cannot read it differently from memory. Linkfit's reader spools the files, which
/// judges each column. Only the different cells of a column that is not plain numbers are held in memory.
/// </remarks>
internal sealed class TextStager(DuckDb database, FileList files, ReadOptions reading, ColumnUse use)
{
    private const string Table = "rows";

    private static readonly StreamOptions Unbounded = new() { MemoryBudget = long.MaxValue };

    public DuckDbConnection Stage()
    {
        Dictionary<string, TextSource> sources = files
            .Paths.Index()
            .ToDictionary(file => file.Item, file => SourceOf(file.Item, file.Index));
        var reader = new TextBatches(
            files,
            path => sources[path],
            reading with
            {
                CancellationToken = database.Cancellation,
            }
        );
        Dictionary<string, bool> servesAsLabels = use.Among(reader.Names);
        if (servesAsLabels.Count == 0)
            throw Error.Formula($"The formula names no column of {use.Source}.");

        var request = new BatchRequest(servesAsLabels, new StreamOptions().PageRowsFor(servesAsLabels.Count))
        {
            Cancellation = database.Cancellation,
        };
        using Spool spool = Spool.Of(reader, request, Unbounded, progress: null);
        ColumnWriter[] writers =
        [
            .. spool.Columns.Select((column, c) => new ColumnWriter(column, c, servesAsLabels[column.Name])),
        ];
        CreateTable(writers);
        database.Append(Table, appender => Write(spool, writers, appender));

        Dictionary<string, SqlColumn> staged = writers.ToDictionary(
            writer => writer.Description.Name,
            writer => writer.Description
        );
        SqlColumn[] columns = Array.ConvertAll(reader.Names, name =>
            staged.GetValueOrDefault(name) ?? new(name, Type: "", Kind: null)
        );
        return new(database, DuckDbDialect.Instance.Identifier(Table), columns)
        {
            Notes = spool.Notes,
            Missing = spool.Missing,
            MayChange = false,
        };
    }

    private void Write(Spool spool, ColumnWriter[] writers, DuckDBAppender appender)
    {
        for (int page = 0; page < spool.PageCount; page++)
        {
            database.Cancellation.ThrowIfCancellationRequested();
            int rows = spool.RowsIn(page);
            foreach (ColumnWriter writer in writers)
                writer.Load(page, rows);
            for (int row = 0; row < rows; row++)
            {
                IDuckDBAppenderRow target = appender.CreateRow();
                foreach (ColumnWriter writer in writers)
                    writer.Write(row, target);
                target.EndRow();
            }
        }
    }

    // Linkfit cannot unpack Zstandard, so DuckDB copies such a file line by line.
    private TextSource SourceOf(string path, int index)
    {
        if (!path.EndsWith(".zst", StringComparison.OrdinalIgnoreCase))
            return TextSource.OfFile(path);

        const string WholeLines = "header false, quote '', escape '', delimiter '\u0001'";
        string copy = database.ScratchFile(Message.Text($"{index}.txt"));
        database.Run("CREATE OR REPLACE TEMPORARY TABLE lines (line VARCHAR)");
        database.Run($"COPY lines FROM {FileSet.Literal(path)} (format csv, auto_detect false, {WholeLines})");
        database.Run($"COPY lines TO {DuckDbDialect.Instance.Text(copy)} (format csv, {WholeLines})");
        database.Run("DROP TABLE lines");
        return new(path, () => TextSource.OpenFile(copy));
    }

    private void CreateTable(ColumnWriter[] writers)
    {
        DuckDbDialect dialect = DuckDbDialect.Instance;
        database.Run($"SET temp_directory = {dialect.Text(database.ScratchFile("spill"))}");
        database.Run($"ATTACH {dialect.Text(database.ScratchFile("rows.duckdb"))} AS staged");
        database.Run("USE staged");
        database.Run("PRAGMA disable_checkpoint_on_shutdown");

        // Packing the columns would take longer than all the scans save.
        database.Run("SET force_compression = 'uncompressed'");
        string definitions = string.Join(", ", writers.Select(writer => writer.Definition));
        database.Run($"CREATE TABLE {dialect.Identifier(Table)} ({definitions})");
    }
}
