using System.Collections;

namespace Linkfit.Matrices;

/// <summary>The rows in use among more than memory holds, as a bit for each.</summary>
internal sealed class PagedRows
{
    /// <summary>
    /// A method that keeps one number for each row keeps a few, so one may take this share of the budget.
    /// </summary>
    private const int VectorsInBudget = 6;

    // For each page: null if all its rows are in use, and the place of its first row. One more start ends the last.
    private readonly BitArray?[] masks;
    private readonly int[] starts;

    private Page? latest;

    /// <param name="pager">Holds the rows.</param>
    /// <param name="marks">Those in use in each page.</param>
    public PagedRows(Pager pager, IReadOnlyList<PageMarks> marks)
    {
        Pager = pager;
        masks = [.. marks.Select(page => page.Mask)];
        starts = new int[marks.Count + 1];
        for (int page = 0; page < marks.Count; page++)
            starts[page + 1] = starts[page] + marks[page].Count;
    }

    public Pager Pager { get; }

    public int Count => starts[^1];

    /// <summary>The sum of the rows' frequencies, once a pass has found it.</summary>
    public long? Observations { get; set; }

    private IEnumerable<int> PagesInUse =>
        Enumerable.Range(0, masks.Length).Where(page => starts[page + 1] > starts[page]);

    public IEnumerable<Page> Pages(bool withDesign) => PagesInUse.Select(page => Open(page, withDesign));

    /// <summary>The page of the i-th row in use.</summary>
    public Page PageAt(int i, bool withDesign)
    {
        if (latest is { } page && i >= page.Start && i - page.Start < page.Rows.Count)
            return Open(page.Index, withDesign);
        return Open(Array.FindLastIndex(starts, start => start <= i), withDesign);
    }

    public int SourceRow(int i)
    {
        Page page = PageAt(i, withDesign: false);
        return page.Rows[i - page.Start];
    }

    /// <summary>Those rows that some function keeps of each page.</summary>
    public PagedRows Narrowed(bool withDesign, Func<RowSet, RowSet> keep)
    {
        var marks = new PageMarks[masks.Length];
        foreach (Page page in Pages(withDesign))
            marks[page.Index] = PageMarks.Of(keep(page.Rows));
        return new(Pager, marks);
    }

    /// <summary>
    /// One run of rows in so many. Among enough pages a run is a page, so that the others are never read.
    /// </summary>
    public PagedRows Thinned(int runLength, int thinning)
    {
        const int LeastPagesKept = 4;
        int[] pages = [.. PagesInUse];
        var marks = new PageMarks[masks.Length];
        foreach ((int k, int page) in pages.Index())
        {
            if (pages.Length < LeastPagesKept * thinning)
            {
                marks[page] = PageMarks.Of(
                    new(
                        [.. RowsOf(page).All.Where((_, i) => (starts[page] + i) / runLength % thinning == 0)],
                        Pager.RowsIn(page)
                    )
                );
            }
            else if (k % thinning == 0)
            {
                marks[page] = new(masks[page], starts[page + 1] - starts[page]);
            }
        }
        return new(Pager, marks);
    }

    public void RequireRoomForVector()
    {
        long needed = (long)VectorsInBudget * sizeof(double) * Count;
        if (needed > Pager.Budget)
        {
            throw Error.Limit(
                $"This fit keeps several numbers in memory for each of its {Count} rows, as Firth's method and an optimum at the edge "
                    + $"of the possible means do. Raise the memory budget (--memory) to {(needed >> 20) + 1} MB."
            );
        }
    }

    private Page Open(int page, bool withDesign)
    {
        Pager.Load(page, withDesign);
        return latest?.Index == page ? latest : latest = new(page, starts[page], RowsOf(page));
    }

    private RowSet RowsOf(int page) =>
        new PageMarks(masks[page], starts[page + 1] - starts[page]).RowsAmong(Pager.RowsIn(page));
}

/// <summary>Which of a page's rows are in use. By default none is.</summary>
/// <param name="Mask">A bit for each row, or null if all or none are.</param>
/// <param name="Count">How many are.</param>
internal readonly record struct PageMarks(BitArray? Mask, int Count)
{
    public static PageMarks Of(RowSet rows)
    {
        if (rows.Count == 0 || rows.Count == rows.Total)
            return new(Mask: null, rows.Count);

        var mask = new BitArray(rows.Total);
        foreach (int row in rows.List!)
            mask[row] = true;
        return new(mask, rows.Count);
    }

    public RowSet RowsAmong(int total)
    {
        if (Count == total)
            return RowSet.Whole(total);

        // Each row is written, and kept only if its bit moves the place on. That needs no branch.
        int[] rows = new int[Count];
        for (int row = 0, place = 0; place < rows.Length; row++)
        {
            rows[place] = row;
            place += Mask![row] ? 1 : 0;
        }
        return new(rows, total);
    }
}
