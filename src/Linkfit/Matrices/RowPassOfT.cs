using Linkfit.Numerics;

namespace Linkfit.Matrices;

/// <summary>
/// Passes over a design on all threads, each taking a chunk of blocks at a time. The chunks depend on the design alone,
/// and so does every sum.
/// </summary>
/// <param name="design">The matrix.</param>
/// <param name="resources">The threads, and when to stop.</param>
/// <param name="create">Makes a worker. Each is made when it is first needed, and kept for later passes.</param>
/// <param name="chunkRows">The rows in a chunk, in whole blocks, or 0 for <see cref="RowPass.ChunkRows"/>.</param>
internal sealed class RowPass<TWorker>(Design design, Resources resources, Func<TWorker> create, int chunkRows = 0)
    : IDisposable
    where TWorker : BlockWorker
{
    private readonly int chunkRows = chunkRows > 0 ? chunkRows : RowPass.ChunkRows(design);
    private readonly TWorker?[] threadWorkers = new TWorker[resources.Threads];
    private TWorker? total;

    /// <summary>Runs a pass and returns the worker that holds its totals.</summary>
    /// <param name="add">Adds the second worker's sums to the first's, or null when the workers keep no sums.</param>
    public TWorker Run(Action<TWorker, TWorker>? add)
    {
        total ??= create();
        if (design.RowCount <= chunkRows && design.Rows.Paged is null)
        {
            ProcessChunk(total, firstRow: 0, endRow: design.RowCount);
            return total;
        }

        total.Reset();
        Action<int>? merge = add is null ? null : thread => add(total, WorkerOf(thread));
        foreach (Page page in design.Rows.Pages(design.ReadsArrays))
        {
            int end = page.Start + page.Rows.Count;
            int length = design.Rows.Paged is null ? chunkRows : ChunkRowsOf(page);
            int chunks = (page.Rows.Count + length - 1) / length;
            Chunks.Run(
                chunks,
                resources,
                (thread, chunk) =>
                    ProcessChunk(
                        WorkerOf(thread),
                        page.Start + chunk * length,
                        (int)Math.Min(end, page.Start + (chunk + 1L) * length)
                    ),
                merge
            );
        }
        return total;
    }

    public void Dispose()
    {
        foreach (TWorker? worker in threadWorkers)
            worker?.Dispose();
        total?.Dispose();
    }

    private TWorker WorkerOf(int thread) => threadWorkers[thread] ??= create();

    // A page is cut into an even number of chunks of one length, so that no thread waits long for the last.
    private int ChunkRowsOf(Page page)
    {
        int blocks = (page.Rows.Count + DesignBlock.Capacity - 1) / DesignBlock.Capacity;
        int chunks = 2 * ((page.Rows.Count / 2 + chunkRows) / chunkRows);
        return (blocks + chunks - 1) / chunks * DesignBlock.Capacity;
    }

    private void ProcessChunk(TWorker worker, int firstRow, int endRow)
    {
        worker.Reset();

        for (int start = firstRow; start < endRow; start += DesignBlock.Capacity)
        {
            resources.Cancellation.ThrowIfCancellationRequested();
            worker.Block.Load(start);
            worker.Process();
        }
    }
}
