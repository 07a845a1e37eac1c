using Linkfit.Batches;
using Linkfit.Numerics;

namespace Linkfit.Streaming;

/// <summary>Some columns of a source, read once into a temporary file, from which they come a page at a time.</summary>
internal sealed class Spool : IDisposable
{
    /// <summary>About what one different cell takes in memory beside its letters, in a census and as a level.</summary>
    private const int BytesPerCell = 200;

    private readonly TemporaryFile file;
    private readonly List<(int Rows, Func<int, string> Places)> pages = [];
    private readonly List<string> notes = [];

    private Spool(BatchReader reader, BatchRequest request, StreamOptions options)
    {
        file = TemporaryFile.In(options.TemporaryFolder);
        Description = reader.Description;
        PageRows = request.Rows;
        Columns = [.. request.Columns.Keys.Select(name => new SpooledColumn(name, file))];
    }

    public string Description { get; }

    public int PageRows { get; }

    public SpooledColumn[] Columns { get; private set; }

    public int PageCount => pages.Count;

    public IReadOnlyList<string> Notes => notes;

    public MissingCodes Missing { get; private set; } = MissingCodes.Usual;

    public static Spool Of(
        BatchReader reader,
        BatchRequest request,
        StreamOptions options,
        IProgress<FitProgress>? progress
    )
    {
        while (true)
        {
            var spool = new Spool(reader, request, options);
            try
            {
                spool.Fill(reader, request, options.MemoryBudget, progress);
                return spool;
            }
            catch (RereadException)
            {
                spool.Dispose();
            }
            catch
            {
                spool.Dispose();
                throw;
            }
        }
    }

    public int RowsIn(int page) => pages[page].Rows;

    public bool HasPagesOf(Spool other) =>
        pages.Select(page => page.Rows).SequenceEqual(other.pages.Select(page => page.Rows));

    public string PlaceOf(int page, int row) => pages[page].Places(row);

    public SpooledColumn? Find(string name) => Array.Find(Columns, column => column.Name == name);

    /// <summary>A page of some columns. The others are there by name alone, and must not be read.</summary>
    public Table Read(int page, IReadOnlyCollection<SpooledColumn> columns) =>
        new(
            Columns.Select(column =>
                columns.Contains(column) ? column.Read(page, RowsIn(page)) : Column.Unread(column.Name, RowsIn(page))
            )
        )
        {
            Source = Description,
            Places = pages[page].Places,
            Missing = Missing,
        };

    public void Dispose() => file.Dispose();

    private void Fill(BatchReader reader, BatchRequest request, long budget, IProgress<FitProgress>? progress)
    {
        var resources = new Resources(request.Threads ?? Environment.ProcessorCount, request.Cancellation);
        long rows = 0;
        RequireCountable(reader.RowCount ?? 0);
        foreach (Table batch in ReadAhead.Of(reader.Read(request), resources))
        {
            Chunks.Run(Columns.Length, resources, (_, j) => Columns[j].Add(batch[Columns[j].Name], batch.Places!));
            pages.Add((batch.RowCount, batch.Places!));
            notes.AddRange(batch.Notes.Except(notes).ToArray());
            Missing = batch.Missing;
            rows += batch.RowCount;
            RequireCountable(rows);
            GiveUpSpareColumns(reader, request, budget);
            RequireRoomForCells(reader, budget);
            progress?.Report(new("reading row", (int)rows, (int?)reader.RowCount));
        }
    }

    private void RequireCountable(long rows)
    {
        if (rows > Limits.StreamedRows)
        {
            throw Error.Limit(
                $"{Description} has more than {Limits.StreamedRows} rows, which is the limit for streaming. Fit it in a database."
            );
        }
    }

    private static long BytesOfCells(SpooledColumn column) =>
        column.Census is { } census ? (long)census.Count * BytesPerCell + sizeof(char) * census.Characters : 0;

    // Such as an identifier that came with SELECT *.
    private void GiveUpSpareColumns(BatchReader reader, BatchRequest request, long budget)
    {
        const int SharesOfBudget = 4;
        SpooledColumn[] spare = [.. Columns.Where(column => request.Spare.Contains(column.Name))];
        if (spare.Sum(BytesOfCells) > budget / SharesOfBudget)
        {
            reader.GivenUp.TryAdd(
                spare.MaxBy(BytesOfCells)!.Name,
                "It has more different values than the memory budget holds."
            );
        }
        Columns = [.. Columns.Where(column => !reader.GivenUp.ContainsKey(column.Name))];
    }

    private void RequireRoomForCells(BatchReader reader, long budget)
    {
        if (Columns.Sum(BytesOfCells) <= budget)
            return;

        SpooledColumn largest = Columns.MaxBy(column => column.Census?.Count)!;
        string cause = reader.WhyText(largest.Name) is { } why ? $" It is not plain numbers: {why}." : "";
        throw Error.Limit(
            $"Column '{largest.Name}' has over {largest.Census!.Count} different cells to keep as labels, which is "
                + $"more than the memory budget holds.{cause} Leave it out, or raise the budget (--memory)."
        );
    }
}
