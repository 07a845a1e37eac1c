using Linkfit.Fitting;
using Linkfit.Matrices;
using Linkfit.Numerics;

namespace Linkfit.Streaming;

/// <summary>
/// Keeps the arrays of each page's sample in a temporary file, but for those that the spool has already.
/// </summary>
internal sealed class SampleWriter(Spool spool, StreamOptions storage, Resources resources) : IDisposable
{
    private readonly TemporaryFile file = TemporaryFile.In(storage.TemporaryFolder);

    // For each page, the segment of each of the sample's arrays, in the order in which they are visited.
    private readonly List<Segment[]> segments = [];
    private readonly List<PageMarks> marks = [];

    private Sample? latest;
    private double[]? bounds;
    private int dropped;

    public void Add(Sample page)
    {
        List<Array> arrays = [];
        _ = WithArrays(page, page.Rows, page.Design.Bounds, (array, _) => Noted(array));

        Dictionary<Array, Segment> kept = [];
        foreach ((SpooledColumn column, Column read) in spool.Columns.Zip(page.Table!.Columns))
        {
            if (column.NumbersOf(segments.Count) is { } segment && read.Numbers.Length > 0)
                kept[read.Numbers] = segment;
        }

        Array[] computed = [.. arrays.Distinct().Where(array => !kept.ContainsKey(array))];
        var written = new Segment[computed.Length];
        Chunks.Run(computed.Length, resources, (_, k) => written[k] = Write(computed[k], page.Rows.Total));
        foreach ((Array array, Segment segment) in computed.Zip(written))
            kept[array] = segment;

        segments.Add([.. arrays.Select(array => kept[array])]);
        marks.Add(PageMarks.Of(page.Rows));
        bounds = [.. page.Design.Bounds.Zip(bounds ?? page.Design.Bounds, Math.Max)];
        dropped += page.DroppedRows;
        latest = page;

        Array Noted(Array array)
        {
            arrays.Add(array);
            return array;
        }
    }

    /// <summary>The sample of all the pages, and the pager that takes over the file.</summary>
    public (Sample Sample, SpoolPager Pager) Finish()
    {
        var pager = new SpoolPager(spool, file, storage.MemoryBudget, resources.Threads);
        int slot = 0;
        Sample whole = WithArrays(latest!, new(new PagedRows(pager, marks)), bounds!, ArrayFor);
        return (whole with { Table = null, DroppedRows = dropped }, pager);

        Array ArrayFor(Array like, bool isOfDesign)
        {
            Segment[] own = [.. segments.Select(page => page[slot])];
            slot++;
            return pager.ArrayFor(own, holdsCodes: like is int[], isOfDesign);
        }
    }

    public void Dispose() => file.Dispose();

    // Visits every array of a sample, always in the same order, and says whether it is the design's.
    private static Sample WithArrays(Sample sample, RowSet rows, double[] bounds, Func<Array, bool, Array> replace)
    {
        return sample with
        {
            Y = Replaced(sample.Y)!,
            Weights = Replaced(sample.Weights),
            Frequency = Replaced(sample.Frequency),
            Offset = Replaced(sample.Offset),
            Trials = Replaced(sample.Trials),
            Responses = Replaced(sample.Responses),
            Design = sample.Design.WithArrays(rows, bounds, array => replace(array, true)),
        };

        double[]? Replaced(double[]? array) => array is null ? null : (double[])replace(array, false);
    }

    private Segment Write(Array array, int rows) =>
        array is int[] codes
            ? Segment.Write(file, codes.AsSpan(0, rows))
            : Segment.Write(file, ((double[])array).AsSpan(0, rows));
}
