namespace Linkfit;

/// <summary>Where streamed rows are kept, and how much memory they may take.</summary>
public sealed record StreamOptions
{
    private const long LeastBudget = 1 << 20;

    /// <summary>
    /// A page's columns take this share of the budget. Their copies, transforms and garbage take the rest.
    /// </summary>
    private const int PagesInBudget = 48;

    /// <summary>Longer pages would leave the processor's cache, and gain nothing.</summary>
    private const int MaxPageRows = 1 << 17;

    /// <summary>
    /// The bytes that the rows and their labels may take in memory, 512 MB by default. The runtime and the model's own
    /// matrices come on top.
    /// </summary>
    public long MemoryBudget { get; init; } = 512L << 20;

    /// <summary>The folder of the temporary file, if not the system's.</summary>
    public string? TemporaryFolder { get; init; }

    /// <summary>For tests, the rows in a page.</summary>
    internal int? PageRows { get; init; }

    internal StreamOptions Checked() =>
        MemoryBudget >= LeastBudget
            ? this
            : throw Error.Request($"The memory budget is {MemoryBudget} bytes. It must be at least 1 MB.");

    internal int PageRowsFor(int columns)
    {
        const int Block = Matrices.DesignBlock.Capacity;
        long rows = MemoryBudget / PagesInBudget / sizeof(double) / Math.Max(1, columns);
        return PageRows ?? (int)Math.Clamp(rows / Block * Block, Block, MaxPageRows);
    }
}
