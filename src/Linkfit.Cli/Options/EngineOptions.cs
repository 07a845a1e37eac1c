using Linkfit.Cli.Commands;
using Linkfit.Cli.Parsing;
using static Linkfit.Cli.Parsing.VerbOption;

namespace Linkfit.Cli.Options;

/// <summary>The options of fit that stream the rows, or leave them in a SQL engine.</summary>
internal sealed class EngineOptions(Verb verb)
{
    public ChoiceOption<Engine> Kind { get; } =
        new(
            verb,
            "--engine",
            "For rows that memory cannot hold: stream them, or fit in a database. DATA is then a glob of files, or a table's name.",
            Spelling.Lowercase
        );

    private readonly StreamingOptions streaming = new(verb);

    private readonly TextOption connection = new(
        verb,
        "--connection",
        "URL",
        "ClickHouse's URL, or the path of a DuckDB database."
    );

    private readonly FlagOption final = new(
        verb,
        "--final",
        "Read a ClickHouse table with FINAL, without its superseded rows."
    );

    public bool IsStream => Kind.Value is Engine.Stream;

    public bool IsSql => Kind.IsGiven && !IsStream;

    public void Check()
    {
        streaming.Check(IsStream);
        if (Kind.Value is not Engine.ClickHouse)
            Refuse("needs --engine clickhouse", final);
        if (!IsSql)
            Refuse("needs --engine duckdb or clickhouse", connection);
    }

    /// <summary>The rows to stream, or null if that is not asked for.</summary>
    public StreamSource? OpenStream(DataOptions data) => IsStream ? data.OpenStream(streaming.ToStreamOptions()) : null;

    public SqlSource CreateSource(DataOptions data)
    {
        if (Kind.Value is Engine.DuckDb && connection.Value is null)
            return SqlSource.DuckDbFiles(data.Location, data.ToReadOptions());
        if (connection.Value is not { } address)
            throw new UsageException("--engine clickhouse needs --connection, the server's URL.");

        Refuse("is for a file, so it does not go with --connection", data.FileOptions);
        return Kind.Value is Engine.ClickHouse
            ? SqlSource.ClickHouse(address, data.Location, final.IsGiven)
            : SqlSource.DuckDbTable(address, data.Location);
    }
}
