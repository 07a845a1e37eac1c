using System.Collections.Concurrent;

namespace Linkfit.Batches;

/// <summary>What to read of a source.</summary>
/// <param name="Columns">Each column's name, with whether it serves as labels.</param>
/// <param name="Rows">The most rows in a batch.</param>
internal sealed record BatchRequest(IReadOnlyDictionary<string, bool> Columns, int Rows)
{
    /// <summary>
    /// Whether each batch is to be a table of its own. Otherwise cells that are no plain numbers are left as text.
    /// </summary>
    public bool Interprets { get; init; }

    /// <summary>How many batches to pass over, as having been read before.</summary>
    public int Skipped { get; init; }

    /// <summary>Those of the columns that are kept only in case a later fit wants them.</summary>
    public IReadOnlySet<string> Spare { get; init; } = new HashSet<string>();

    public int? Threads { get; init; }

    public CancellationToken Cancellation { get; init; }
}

/// <summary>
/// Thrown when a reader has learnt something, such as a column's type, that changes how its earlier rows read.
/// </summary>
internal sealed class RereadException : Exception;

/// <summary>Reads a source a batch of rows at a time.</summary>
internal abstract class BatchReader
{
    /// <summary>The path or glob, for messages.</summary>
    public abstract string Description { get; }

    public abstract string[] Names { get; }

    /// <summary>False if the rows come only once, so that all their columns must be kept.</summary>
    public virtual bool CanReread => true;

    /// <summary>Whether its cells are text, whose spelling counts if they serve as labels.</summary>
    public virtual bool HasSpellings => false;

    /// <summary>The number of rows, if that is known before they are read.</summary>
    public virtual long? RowCount => null;

    /// <summary>
    /// The spare columns that have been given up, each with the reason. Their batches are empty from then on.
    /// </summary>
    public ConcurrentDictionary<string, string> GivenUp { get; } = [];

    /// <summary>
    /// There is at least one batch, which may be empty. Each has the columns in the order of the request.
    /// </summary>
    /// <exception cref="RereadException">The reading must start again.</exception>
    public abstract IEnumerable<Table> Read(BatchRequest request);

    /// <summary>Why a column of text is not plain numbers, if its first rows were.</summary>
    public virtual string? WhyText(string column) => null;
}
