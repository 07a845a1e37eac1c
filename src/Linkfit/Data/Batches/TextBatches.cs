using System.Text;
using Linkfit.Csv;

namespace Linkfit.Batches;

/// <summary>Reads text files in batches, through the same stages as a table in memory.</summary>
internal sealed class TextBatches(FileList files, Func<string, TextSource> open, ReadOptions options) : BatchReader
{
    // The columns that have turned out not to be plain numbers, and for those that seemed so at first, where.
    private readonly Dictionary<string, string?> textColumns = [];

    public override string Description => files.Pattern;

    public override string[] Names => field ??= TextFiles.NamesIn(Judged, files.FolderKeys);

    public override bool HasSpellings => true;

    private TextFile[] Judged =>
        field ??= Array.ConvertAll(files.Paths, path => TextFile.Read(open(path), options, file => file));

    public override string? WhyText(string column) => textColumns.GetValueOrDefault(column);

    public override IEnumerable<Table> Read(BatchRequest request)
    {
        DecimalMark mark = TextFiles.CommonMark(Judged);
        NoteTextAtStart(request);
        int batches = 0;
        for (int k = 0; k < Judged.Length; k++)
        {
            TextFile file = Judged[k] with
            {
                Layout = Judged[k].Layout with { DecimalMark = mark },
                Options = options with
                {
                    Columns = [.. request.Columns.Keys],
                    CancellationToken = request.Cancellation,
                },
            };
            using FileBatches reading = Guarded(k, () => new FileBatches(file, files, request, textColumns));
            while (!reading.IsAtEnd)
            {
                bool isSkipped = batches++ < request.Skipped;
                if (Guarded(k, () => isSkipped ? reading.Skip() : reading.Next()) is { } batch)
                    yield return batch;
            }
        }
    }

    private void NoteTextAtStart(BatchRequest request)
    {
        foreach (TextFile file in Judged)
        {
            foreach ((string? name, bool isText) in file.Layout.Header.Names.Zip(file.ColumnsStartingWithText()))
            {
                if (isText && name is not null && request.Columns.ContainsKey(name))
                    textColumns.TryAdd(name, null);
            }
        }
    }

    // The first byte that is not UTF-8 can lie anywhere in a file.
    private T Guarded<T>(int k, Func<T> read) =>
        Judged[k]
            .Read(file =>
            {
                try
                {
                    return read();
                }
                catch (DecoderFallbackException) when (file.Encoding != EncodingFinder.Windows1252)
                {
                    Judged[k] = TextFile.JudgeAsLegacy(file.Source, options);
                    throw new RereadException();
                }
            });
}
