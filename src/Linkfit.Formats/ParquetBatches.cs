using Linkfit.Batches;
using Linkfit.Csv;
using Linkfit.Numerics;
using ParquetSharp;

namespace Linkfit.Formats;

/// <summary>Reads Parquet files in batches, with each column typed as it is in memory.</summary>
internal sealed class ParquetBatches(FileList files, Func<string, Stream> open, ReadOptions options) : BatchReader
{
    public override string Description => files.Pattern;

    public override string[] Names => field ??= [.. Footers.SelectMany(footer => footer.Names).Union(files.FolderKeys)];

    public override long? RowCount => Footers.Sum(footer => footer.Rows);

    private (string[] Names, long Rows)[] Footers =>
        field ??= Array.ConvertAll(files.Paths, path => Guarded(path, () => FooterOf(path)));

    public override IEnumerable<Table> Read(BatchRequest request)
    {
        foreach ((string path, (_, long rows)) in files.Paths.Zip(Footers))
        {
            using OpenFile file = Guarded(path, () =>
                new OpenFile(open(path), options with { CancellationToken = request.Cancellation })
            );
            long firstRow = 0;
            do
            {
                int count = (int)Math.Min(request.Rows, rows - firstRow);
                Column[] columns = Guarded(path, () =>
                    ReadColumns(file, path, request, count, isLast: firstRow + count == rows)
                );
                yield return new(columns)
                {
                    Source = LabelOf(path),
                    Places = RowPlace.CountingFrom(firstRow, LabelOf(path)),
                    Missing = file.Missing,
                };
                firstRow += count;
            } while (firstRow < rows);
        }
    }

    private string LabelOf(string path) => path.Length == 0 ? files.Pattern : path;

    private Column[] ReadColumns(OpenFile file, string path, BatchRequest request, int rows, bool isLast)
    {
        string[] names = [.. request.Columns.Keys];
        ParquetColumn?[] stored = Array.ConvertAll(names, file.Find);
        var columns = new Column[names.Length];
        var resources = new Resources(request.Threads ?? Environment.ProcessorCount, request.Cancellation);
        Chunks.Run(names.Length, resources, (_, j) =>
            columns[j] = stored[j] is { } own ? Next(own) : files.FolderColumn(path, names[j], rows, request.Interprets)
        );
        return [.. columns.Select((column, j) => stored[j] is { } own ? file.WithOrder(column, own.Index) : column)];

        Column Next(ParquetColumn column) =>
            file.Missing.ApplyTo(
                column.Next(rows, isLast)
                    ?? throw Error.Data(
                        $"Column '{column.Descriptor.Name}' of {LabelOf(path)} holds lists, structures or bytes."
                    )
            );
    }

    private (string[] Names, long Rows) FooterOf(string path)
    {
        ParquetRules.Check(options, LabelOf(path));
        using var file = new OpenFile(open(path), options);
        return ([.. file.ReadableNames()], ParquetTables.CountRows(file.Reader));
    }

    private T Guarded<T>(string path, Func<T> read)
    {
        try
        {
            return read();
        }
        catch (Exception failure) when (TableFiles.MayMeanDamage(failure))
        {
            throw Error.Of(ErrorKind.Data, $"{LabelOf(path)} cannot be read as Parquet: {failure.Message}", failure);
        }
    }

    private sealed class OpenFile : IDisposable
    {
        /// <summary>Otherwise the library holds a column's whole chunk, which may be gigabytes.</summary>
        private const int BufferBytes = 1 << 18;

        private readonly Stream stream;
        private readonly ReadOptions options;
        private readonly ParquetCategories categories;
        private readonly Dictionary<string, ParquetColumn?> columns = [];
        private readonly HashSet<int> ordered = [];

        public OpenFile(Stream stream, ReadOptions options)
        {
            this.stream = stream;
            this.options = options;
            Missing = new(options.Missing);
            using ReaderProperties properties = ReaderProperties.GetDefaultReaderProperties();
            properties.EnableBufferedStream();
            properties.BufferSize = BufferBytes;
            try
            {
                Reader = new(stream, properties, leaveOpen: true);
            }
            catch
            {
                stream.Dispose();
                throw;
            }
            categories = new(stream, Reader);
        }

        public ParquetFileReader Reader { get; }

        public MissingCodes Missing { get; }

        private IEnumerable<int> Leaves => Enumerable.Range(0, Reader.FileMetaData.Schema.NumColumns);

        public IEnumerable<string> ReadableNames() =>
            Leaves.Where(IsReadable).Select(NameOf).Where(name => !ParquetRules.IsRowNames(name));

        public ParquetColumn? Find(string name)
        {
            if (!columns.TryGetValue(name, out ParquetColumn? column))
            {
                columns[name] = column = Leaves
                    .Where(leaf => NameOf(leaf) == name)
                    .Select(leaf => new ParquetColumn(Reader, leaf, options))
                    .FirstOrDefault();
            }
            return column;
        }

        /// <summary>The first batch that has any labels carries their order.</summary>
        public Column WithOrder(Column column, int index) =>
            column.Levels.Length > 0 && ordered.Add(index) ? categories.WithOrder(column, index) : column;

        public void Dispose()
        {
            foreach (ParquetColumn? column in columns.Values)
                column?.Dispose();
            Reader.Dispose();
            stream.Dispose();
        }

        private string NameOf(int leaf) => Reader.FileMetaData.Schema.ColumnRoot(leaf).Name;

        private bool IsReadable(int leaf)
        {
            using var column = new ParquetColumn(Reader, leaf, options);
            return column.Next(rows: 0, isLast: false) is not null;
        }
    }
}
