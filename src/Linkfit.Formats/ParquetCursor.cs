using ParquetSharp;

namespace Linkfit.Formats;

/// <summary>
/// Goes once through the stored values of one leaf of a Parquet file, from each group of rows into the next.
/// </summary>
internal sealed class ParquetCursor(ParquetFileReader file, int index, CancellationToken cancellation) : IDisposable
{
    /// <summary>Enough values to make a call into the native library cheap, and few enough to stay in cache.</summary>
    private const int BatchSize = 8192;

    private readonly ColumnDescriptor descriptor = file.FileMetaData.Schema.Column(index);
    private readonly short[] levels = new short[BatchSize];
    private Array? values;
    private int nextGroup;
    private RowGroupReader? group;
    private ColumnReader? reader;

    /// <summary>
    /// Takes the values of some rows, which last only until it returns, and for each row whether it has one.
    /// </summary>
    public delegate void Visitor<T>(ReadOnlySpan<T> values, ReadOnlySpan<short> levels, short levelOfValue);

    /// <summary>The rows gone through so far.</summary>
    public long Position { get; private set; }

    public bool IsAtEnd
    {
        get
        {
            while (reader?.HasNext != true && nextGroup < file.FileMetaData.NumRowGroups)
            {
                Dispose();
                group = file.RowGroup(nextGroup++);
                reader = group.Column(index);
            }
            return reader?.HasNext != true;
        }
    }

    public void Visit<T>(long rows, Visitor<T> visitor)
        where T : unmanaged
    {
        var stored = (T[])(values ??= new T[BatchSize]);
        short levelOfValue = descriptor.MaxDefinitionLevel;
        for (long end = Position + rows; Position < end; )
        {
            cancellation.ThrowIfCancellationRequested();
            long count = 0;
            long read = IsAtEnd
                ? 0
                : ((ColumnReader<T>)reader!).ReadBatch(
                    Math.Min(BatchSize, end - Position),
                    levels,
                    repLevels: null,
                    stored,
                    out count
                );
            if (read == 0)
                throw WrongLength();

            visitor(stored.AsSpan(0, (int)count), levels.AsSpan(0, (int)read), levelOfValue);
            Position += read;
        }
    }

    public InvalidDataException WrongLength() =>
        new($"Column '{descriptor.Name}' does not have as many rows as the file.");

    public void Dispose()
    {
        reader?.Dispose();
        group?.Dispose();
    }
}
