namespace Linkfit.Sql;

/// <summary>
/// Sums by the cells of some grids, from one scan. Each request's list is filled by <see cref="Run"/>.
/// </summary>
internal sealed class CellSums
{
    /// <summary>
    /// A total costs several times as much as an entry of each row than as a column of the result. Past this many, the
    /// saving outweighs a scan of their own.
    /// </summary>
    private const int MaxTotalsAsEntries = 64;

    private readonly List<Request> requests = [];

    /// <summary>The sum of a term in each cell that has rows. Any cell may come more than once.</summary>
    public List<(long Cell, double Sum)> By(Grid grid, SqlNumber term)
    {
        requests.Add(new(grid, term, []));
        return requests[^1].Sums;
    }

    public Func<double> Total(SqlNumber term)
    {
        List<(long Cell, double Sum)> sums = By(Grid.Whole, term);
        return () => sums.Sum(cell => cell.Sum);
    }

    /// <param name="rows">The rows.</param>
    /// <param name="maxNumbers">The most that a table of every sum in every cell may hold.</param>
    public void Run(Scan rows, double maxNumbers)
    {
        Grid[] grids = [.. requests.Select(request => request.Grid).Where(grid => grid != Grid.Whole).Distinct()];
        Request[] totals = [.. requests.Where(request => request.Grid == Grid.Whole)];
        if (grids is [var only] && only.Size * (double)requests.Count <= maxNumbers)
        {
            RunAsColumns(rows, only, [.. requests]);
        }
        else if (grids is [] || totals.Length > MaxTotalsAsEntries)
        {
            RunAsColumns(rows, Grid.Whole, totals);
            RunAsEntries(rows, [.. requests.Where(request => request.Grid != Grid.Whole)]);
        }
        else
        {
            RunAsEntries(rows, [.. requests]);
        }
    }

    // The rows are grouped once, and a total is the sum of its cells.
    private static void RunAsColumns(Scan rows, Grid grid, Request[] batch)
    {
        SqlNumber[] terms = Array.ConvertAll(batch, request => request.Term);
        IEnumerable<(long, double[])> cells =
            grid == Grid.Whole ? [(0, rows.Sums(terms))] : rows.SumsBy(grid.Cell, terms);
        foreach ((long cell, double[] sums) in cells)
        {
            foreach ((Request request, double sum) in batch.Zip(sums))
                request.Sums.Add((request.Grid == Grid.Whole ? 0 : cell, sum));
        }
    }

    // Each request has a range of keys, and each row one entry in every range.
    private static void RunAsEntries(Scan rows, Request[] batch)
    {
        if (batch.Length == 0)
            return;
        long[] firstKeys = new long[batch.Length];
        for (int k = 1; k < batch.Length; k++)
            firstKeys[k] = firstKeys[k - 1] + batch[k - 1].Grid.Size;
        if (firstKeys[^1] + batch[^1].Grid.Size > int.MaxValue)
            throw Error.Limit($"The model's factors make too many cells for an engine to number. Stream the rows.");

        foreach ((long key, double sum) in rows.SumsOfEntries([.. batch.Zip(firstKeys, EntryOf)]))
        {
            int found = Array.BinarySearch(firstKeys, key);
            int k = found >= 0 ? found : ~found - 1;
            batch[k].Sums.Add((key - firstKeys[k], sum));
        }

        static GroupEntry EntryOf(Request request, long firstKey) =>
            new(
                request.Grid == Grid.Whole
                    ? SqlNumber.Of(Message.Text($"{firstKey}"))
                    : SqlNumber.Of(Message.Text($"({{0}} + {firstKey})"), request.Grid.Cell),
                request.Term
            );
    }

    private sealed record Request(Grid Grid, SqlNumber Term, List<(long Cell, double Sum)> Sums);
}
