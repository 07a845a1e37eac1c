using Linkfit.Csv;

namespace Linkfit;

/// <summary>What a file knew about a column's cells, beyond their values.</summary>
internal sealed record Origin
{
    /// <summary>That of values which a program gave.</summary>
    public static Origin None { get; } = new();

    /// <summary>How a number, boolean or date was written. It is asked only about cells that are present.</summary>
    public Func<int, string>? SpellingOf { get; init; }

    /// <summary>Any cell as the file has it, if <see cref="ReadOptions.KeepsText"/> asked for that.</summary>
    public Func<int, string?>? VerbatimOf { get; init; }

    /// <summary>The file's decimal mark, or null if its cells have types and need no interpreting.</summary>
    public DecimalMark? Mark { get; init; }

    /// <summary>What divides the cells, if they come from a text file.</summary>
    public char? Separator { get; init; }

    /// <summary>The decimal mark of numbers that a few rows of a like file might not show, or else null.</summary>
    public char? MarkToRecall { get; init; }

    /// <summary>Whether the file sets the cells apart from its numbers, by quotes or by their type.</summary>
    public bool IsStoredAsText { get; init; }

    /// <summary>A warning for a model that takes the column as it stands, without factor().</summary>
    public string? Caveat { get; init; }

    /// <summary>Where a column lists each different cell of a large file once, how many rows have that cell.</summary>
    public long[]? Repeats { get; init; }

    /// <summary>
    /// The order that the source gave its labels, as an enum does. A model follows it only when asked to.
    /// </summary>
    public string[]? Order { get; init; }
}
