namespace Linkfit.Sql;

/// <summary>Runs queries on one source.</summary>
internal abstract class Connection(Dialect dialect, string from) : IDisposable
{
    /// <summary>
    /// An engine's message may quote a whole query. This much of it is kept, which usually holds the cause.
    /// </summary>
    private const int MaxFaultLength = 500;

    public Dialect Dialect => dialect;

    /// <summary>What follows FROM.</summary>
    public string From => from;

    /// <summary>What had to be assumed in reading the source's files.</summary>
    public IReadOnlyList<string> Notes { get; init; } = [];

    /// <summary>The codes in those files that were taken for missing values.</summary>
    public MissingCodes Missing { get; init; } = MissingCodes.Usual;

    /// <summary>False for a copy that is the fit's own.</summary>
    public bool MayChange { get; init; } = true;

    /// <summary>How many queries have read its rows.</summary>
    public int Scans { get; set; }

    public abstract SqlColumn[] Columns();

    /// <summary>The whole result, or an error: never a part of it. Numbers are doubles, and null is NaN.</summary>
    public abstract List<object[]> Rows(string sql);

    public abstract void Dispose();

    /// <summary>An engine's own message, as our error.</summary>
    public static LinkfitException Fault(Dialect engine, string message, Exception? cause) =>
        Error.Of(ErrorKind.Engine, $"{engine.Name}: {Spelling.Shorten(message.Trim(), MaxFaultLength)}", cause);
}
