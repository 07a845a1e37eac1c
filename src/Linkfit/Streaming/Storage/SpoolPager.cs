using Linkfit.Matrices;
using Linkfit.Numerics;

namespace Linkfit.Streaming;

/// <summary>Fills a streamed sample's arrays from their segments.</summary>
/// <param name="spool">The source's own columns.</param>
/// <param name="file">The computed ones, which it takes over.</param>
/// <param name="budget">The bytes that may be held in memory.</param>
/// <param name="threads">Those to unpack with.</param>
internal sealed class SpoolPager(Spool spool, TemporaryFile file, long budget, int threads) : Pager, IDisposable
{
    private readonly List<Buffer> buffers = [];
    private int loadedPage = -1;
    private bool holdsDesign;
    private int passes;

    /// <summary>While a fit is being made, its options, for their progress and cancellation.</summary>
    public FitOptions? Watcher { get; set; }

    public override long Budget => budget;

    /// <summary>The array that is to hold some segments in turn. Two that are alike in every page share one.</summary>
    public Array ArrayFor(Segment[] segments, bool holdsCodes, bool isOfDesign)
    {
        Buffer? known = buffers.Find(buffer =>
            buffer.Values is int[] == holdsCodes && buffer.Segments.SequenceEqual(segments)
        );
        if (known is not null)
            return known.Values;

        int rows = segments.Max(segment => segment.Count);
        buffers.Add(new(holdsCodes ? new int[rows] : new double[rows], segments, isOfDesign));
        return buffers[^1].Values;
    }

    public override int RowsIn(int page) => spool.RowsIn(page);

    public override string PlaceOf(int row) => spool.PlaceOf(loadedPage, row);

    public override void Load(int page, bool withDesign)
    {
        if (page != loadedPage || (withDesign && !holdsDesign))
            Fill(page, withDesign);
    }

    public void Dispose() => file.Dispose();

    private void Fill(int page, bool withDesign)
    {
        List<Buffer> lacking = buffers.FindAll(buffer => buffer.IsOfDesign ? withDesign : page != loadedPage);
        passes += page < loadedPage || passes == 0 ? 1 : 0;

        // If the reading fails, the arrays hold no page.
        loadedPage = -1;
        Chunks.Run(lacking.Count, new(threads, Watcher?.CancellationToken ?? default), (_, k) => lacking[k].Fill(page));
        (loadedPage, holdsDesign) = (page, withDesign);
        Watcher?.Progress?.Report(new(Message.Text($"pass {passes}, page"), page + 1, spool.PageCount));
    }

    private sealed record Buffer(Array Values, Segment[] Segments, bool IsOfDesign)
    {
        public void Fill(int page)
        {
            if (Values is int[] codes)
                Segments[page].Read(codes);
            else
                Segments[page].Read((double[])Values);
        }
    }
}
