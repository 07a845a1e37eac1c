namespace Linkfit.Matrices;

/// <summary>
/// The rows of a table that are in use. A source row is a row's number in the table, not its place here.
/// </summary>
/// <remarks>
/// Streamed rows are <see cref="Paged"/>. The arrays then hold one page at a time, and reaching a row brings its page
/// in. So a source row holds only until the next is asked for, and only one thread may ask. Work on whole arrays goes
/// by <see cref="Pages"/>.
/// </remarks>
internal readonly record struct RowSet
{
    private readonly int[]? list;
    private readonly int total;

    public RowSet(int[]? list, int total)
    {
        this.list = list;
        this.total = total;
    }

    public RowSet(PagedRows paged) => Paged = paged;

    public PagedRows? Paged { get; }

    /// <summary>The source rows in use, or null when all are.</summary>
    public int[]? List
    {
        get => Paged is null ? list : throw NotInMemory();
        init => list = Paged is null ? value : throw NotInMemory();
    }

    /// <summary>How many rows the table has.</summary>
    public int Total => Paged is null ? total : throw NotInMemory();

    public int Count => list?.Length ?? Paged?.Count ?? total;

    /// <summary>The source rows in use, in order.</summary>
    public IEnumerable<int> All =>
        list ?? Paged?.Pages(withDesign: false).SelectMany(page => page.Rows.All) ?? Enumerable.Range(0, total);

    /// <summary>The source row of the i-th row in use.</summary>
    public int this[int i] => list?[i] ?? Paged?.SourceRow(i) ?? i;

    /// <summary>Every row of a table.</summary>
    public static RowSet Whole(int total) => new(list: null, total);

    /// <summary>Brings each page into the arrays in turn. Rows in memory are one page.</summary>
    /// <param name="withDesign">Whether the design's arrays are needed, beside the responses, weights and offsets.</param>
    public IEnumerable<Page> Pages(bool withDesign) => Paged?.Pages(withDesign) ?? [new(Index: 0, Start: 0, this)];

    /// <summary>
    /// The source rows that pass a test. If all do, it is this very set, so no list is made needlessly.
    /// </summary>
    public RowSet Where(Func<int, bool> keep)
    {
        if (Paged is not null)
            return new(Paged.Narrowed(withDesign: false, page => page.Where(keep)));
        if (All.All(keep))
            return this;

        return new([.. All.Where(keep)], total);
    }

    /// <summary>An array with a number for each row in use, which streamed rows must have the memory for.</summary>
    public double[] NewVector()
    {
        Paged?.RequireRoomForVector();
        return new double[Count];
    }

    /// <summary>A value for each row of the table: NaN, or for the i-th in use, value(i).</summary>
    public double[] Spread(Func<int, double> value)
    {
        double[] bySourceRow = new double[Total];
        Array.Fill(bySourceRow, double.NaN);
        for (int i = 0; i < Count; i++)
            bySourceRow[this[i]] = value(i);
        return bySourceRow;
    }

    /// <summary>The first source row in use whose value fails a test, or −1.</summary>
    public int FirstFailing(double[] values, Func<double, bool> test)
    {
        for (int i = 0; i < Count; i++)
        {
            if (!test(values[this[i]]))
                return this[i];
        }
        return -1;
    }

    private static LinkfitException NotInMemory() =>
        Error.Request($"This needs all the rows in memory at once, so it cannot be done on streamed rows.");
}
