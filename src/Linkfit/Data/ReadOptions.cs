using System.Text;

namespace Linkfit;

/// <summary>Settles what a text file leaves ambiguous. Whatever is null is worked out from the file.</summary>
public sealed record ReadOptions
{
    /// <summary>The character between cells. A space stands for any run of spaces.</summary>
    public char? Separator { get; init; }

    /// <summary>A point or a comma. The other may then group thousands.</summary>
    public char? DecimalMark { get; init; }

    /// <summary>The encoding of a file that has no byte-order mark.</summary>
    public Encoding? Encoding { get; init; }

    /// <summary>The most threads to read a large file with, or null for one a core.</summary>
    public int? Threads { get; init; }

    /// <summary>Stops a long read.</summary>
    public CancellationToken CancellationToken { get; init; }
}
