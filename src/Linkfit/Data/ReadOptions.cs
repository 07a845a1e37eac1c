using System.Text;

namespace Linkfit;

/// <summary>Settles what a file leaves ambiguous. Whatever is null is worked out from the file.</summary>
public sealed record ReadOptions
{
    /// <summary>The character between cells. A space stands for any run of spaces.</summary>
    public char? Separator { get; init; }

    /// <summary>A point or a comma. The other may then group thousands.</summary>
    public char? DecimalMark { get; init; }

    /// <summary>The encoding of a file that has no byte-order mark.</summary>
    public Encoding? Encoding { get; init; }

    /// <summary>The line of a text file, or the row of a sheet, that names the columns. The first is 1.</summary>
    public int? HeaderRow { get; init; }

    /// <summary>
    /// Cells that stand for a missing value in any column, beside NA and the like. A model remembers them, and applies
    /// them when it predicts.
    /// </summary>
    public IReadOnlyList<string>? Missing { get; init; }

    /// <summary>
    /// The only columns of a text or Parquet file to read, or null for all. <c>FormulaColumns.Of</c> gives those of a
    /// formula. A workbook is read whole.
    /// </summary>
    public IReadOnlyList<string>? Columns { get; init; }

    /// <summary>
    /// Whether to keep every cell's text for <see cref="Column.GetTextAsWritten"/>, at a cost in memory.
    /// </summary>
    public bool KeepsText { get; init; }

    /// <summary>The most threads to read a large file with, or null for one a core.</summary>
    public int? Threads { get; init; }

    /// <summary>Stops a long read.</summary>
    public CancellationToken CancellationToken { get; init; }

    internal void Check()
    {
        if (Separator is { } separator && !Csv.Separator.IsUsable(separator))
            throw Error.Request($"'{separator}' cannot be the separator.");
        if (DecimalMark is not (null or '.' or ','))
            throw Error.Request($"The decimal mark must be '.' or ',', not '{DecimalMark}'.");
        if (HeaderRow <= 0)
            throw Error.Request($"The header row is {HeaderRow}. Rows are counted from 1.");
        if (Threads <= 0)
            throw Error.Request($"The number of threads is {Threads}. It must be positive.");
    }
}
