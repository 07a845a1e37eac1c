using System.Data.Common;
using Linkfit.Batches;
using Linkfit.CompilerServices;
using Linkfit.Csv;
using Linkfit.Fitting;
using Linkfit.Streaming;

namespace Linkfit;

/// <summary>
/// More rows than memory holds. Pass it to <see cref="Glm.Fit(IFamily, IDataSource, string, FitOptions)"/>: the columns
/// in use are read once into a compact temporary file, and the usual solver takes them from there a page at a time.
/// Disposing of it removes the file, after which its fits can no longer be given a sandwich covariance or an analysis
/// of deviance.
/// </summary>
public sealed class StreamSource : IStreamsRows, IDisposable
{
    private readonly BatchReader reader;
    private readonly StreamOptions storage;
    private readonly Lock gate = new();

    // Whatever holds a temporary file. One that no fit needs any more may be collected, which removes its file.
    private readonly List<WeakReference<IDisposable>> files = [];

    private Spool? latest;
    private bool isDisposed;

    internal StreamSource(BatchReader reader, StreamOptions? storage, IDisposable? owned = null)
    {
        this.reader = reader;
        this.storage = storage?.Checked() ?? new();
        if (owned is not null)
            files.Add(new(owned));
    }

    string IDataSource.Description => reader.Description;

    /// <summary>
    /// Text files, read as <see cref="Table.Read(string, ReadOptions)"/> would read them. For Parquet, see
    /// TableFiles.OpenStream in Linkfit.Formats.
    /// </summary>
    /// <param name="pattern">A path, or a glob such as "claims/**/*.csv".</param>
    /// <param name="reading">Whatever the files leave ambiguous.</param>
    /// <param name="options">The memory budget, and the temporary folder.</param>
    public static StreamSource OfText(string pattern, ReadOptions? reading = null, StreamOptions? options = null)
    {
        var files = FileList.Of(pattern);
        using (FileStream first = TextSource.OpenFile(files.Paths[0]))
        {
            if (!first.CanSeek)
                return OfCopy(first, options, open => TextOf(pattern, open, reading));
        }
        return new(new TextBatches(files, TextSource.OfFile, reading ?? new()), options);
    }

    /// <summary>
    /// The remaining rows of a reader's current result. The first fit reads them, and keeps their other columns for
    /// later ones, as far as the budget allows. The reader stays open.
    /// </summary>
    public static StreamSource OfReader(DbDataReader reader, StreamOptions? options = null) =>
        new(new ReaderBatches(reader), options);

    /// <summary>
    /// The rows as tables of a size that suits the memory budget, straight from the source. It is the way to predict
    /// for them.
    /// </summary>
    public IEnumerable<Table> Batches(CancellationToken cancellationToken = default)
    {
        // A batch's cells may be kept as text too, and its predictions are several columns more.
        const int RoomForPrediction = 4;
        var request = new BatchRequest(
            reader.Names.Distinct().ToDictionary(name => name, _ => false),
            storage.PageRowsFor(RoomForPrediction * reader.Names.Length)
        )
        {
            Interprets = true,
            Cancellation = cancellationToken,
        };
        for (bool isWhole = false; !isWhole; )
        {
            using IEnumerator<Table> batches = reader.Read(request).GetEnumerator();
            bool? hasNext;
            while ((hasNext = TryMove(batches)) == true)
            {
                request = request with { Skipped = request.Skipped + 1 };
                yield return batches.Current;
            }
            isWhole = hasNext is not null;
        }
    }

    /// <summary>The files, or the reader.</summary>
    public override string ToString() => reader.Description;

    /// <summary>Removes the temporary files.</summary>
    public void Dispose()
    {
        lock (gate)
        {
            isDisposed = true;
            foreach (WeakReference<IDisposable> file in files)
            {
                if (file.TryGetTarget(out IDisposable? target))
                    target.Dispose();
            }
        }
    }

    T IStreamsRows.WithSample<T>(FamilyKernel family, string formula, FitOptions options, Func<Sample, T> use)
    {
        Dictionary<string, bool> columns = new ColumnUse(formula, options, reader.Description).Among(reader.Names);
        Spool spool = SpoolWith(columns, pageRows: null, options);
        (Sample sample, SpoolPager pager) = new StreamedSampleBuilder(spool, family, formula, options, storage).Build();
        lock (gate)
            files.Add(new(pager));

        try
        {
            pager.Watcher = options;
            return use(sample with { StreamedLabels = name => LabelsOf(name, spool, options.ForRefits) });
        }
        catch
        {
            pager.Dispose();
            throw;
        }
        finally
        {
            pager.Watcher = null;
        }
    }

    /// <summary>A source over a temporary copy of bytes that come only once, as from a pipe.</summary>
    internal static StreamSource OfCopy(Stream input, StreamOptions? options, Func<Func<Stream>, BatchReader> readerOf)
    {
        var copy = TemporaryFile.In(options?.TemporaryFolder);
        try
        {
            byte[] buffer = new byte[1 << 20];
            for (int count = input.Read(buffer); count > 0; count = input.Read(buffer))
                copy.Append(buffer.AsSpan(0, count));
            return new(readerOf(copy.OpenRead), options, copy);
        }
        catch
        {
            copy.Dispose();
            throw;
        }
    }

    internal static TextBatches TextOf(string? name, Func<Stream> open, ReadOptions? reading) =>
        new(new FileList(TextSource.LabelOf(name), [""]), _ => new(name, open), reading ?? new());

    // Null if the reading must start again.
    private static bool? TryMove(IEnumerator<Table> batches)
    {
        try
        {
            return batches.MoveNext();
        }
        catch (RereadException)
        {
            return null;
        }
    }

    private Spool SpoolWith(Dictionary<string, bool> columns, int? pageRows, FitOptions options)
    {
        lock (gate)
        {
            if (isDisposed)
                throw Error.Request($"This needs the streamed rows, and their source has been disposed of.");
            bool hasSamePages = pageRows is null || pageRows == latest?.PageRows;
            if (latest is not null && hasSamePages && columns.All(column => Holds(latest, column.Key, column.Value)))
                return latest;

            if (columns.Keys.FirstOrDefault(reader.GivenUp.ContainsKey) is { } lost)
                throw Error.Data($"Column '{lost}' was not kept when the rows were first read. {reader.GivenUp[lost]}");

            // A dot in a formula takes the columns in the source's own order.
            IEnumerable<string> names = reader
                .Names.Distinct()
                .Where(name => columns.ContainsKey(name) || !reader.CanReread);
            Dictionary<string, bool> wanted = names.ToDictionary(name => name, columns.GetValueOrDefault);
            if (wanted.Count == 0)
                throw Error.Formula($"The formula names no column of {reader.Description}.");

            var request = new BatchRequest(wanted, pageRows ?? storage.PageRowsFor(wanted.Count))
            {
                Spare = wanted.Keys.Except(columns.Keys).ToHashSet(),
                Threads = options.Resources.Threads,
                Cancellation = options.CancellationToken,
            };
            Spool spool = Spool.Of(reader, request, storage, options.Progress);
            files.Add(new(spool));
            return pageRows is null ? latest = spool : spool;
        }
    }

    private bool Holds(Spool spool, string name, bool asLabels) =>
        spool.Find(name) is { } column && (!asLabels || !reader.HasSpellings || column.Census is not null);

    private PagedLabels LabelsOf(string asked, Spool fitted, FitOptions options)
    {
        string name = ColumnUse.SchemaOf(reader.Names, reader.Description)[asked].Name;
        Spool spool = Holds(fitted, name, asLabels: true)
            ? fitted
            : SpoolWith(new() { [name] = true }, fitted.PageRows, options);
        if (!spool.HasPagesOf(fitted))
        {
            throw Error.Data($"{reader.Description} has changed since the fit. Fit it again.");
        }

        SpooledColumn column = spool.Find(name)!;
        if (column.Census is null)
            return new(name, page => column.Read(page, spool.RowsIn(page)).Numbers, Warnings: []);

        Column cells = column.Cells;
        return new(
            name,
            page => Array.ConvertAll(column.EntriesOf(page, spool.RowsIn(page)), KeyOf),
            FitWarning.OfLabels(cells)
        );

        double KeyOf(int entry) => entry < 0 ? double.NaN : cells.Labels?.Codes[entry] ?? cells.Numbers[entry];
    }
}
