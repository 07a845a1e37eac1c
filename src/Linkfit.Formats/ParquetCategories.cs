using Apache.Arrow;
using Apache.Arrow.Ipc;
using Apache.Arrow.Types;
using ParquetSharp;
using ParquetSharp.Arrow;

namespace Linkfit.Formats;

/// <summary>
/// Finds the order of the categories that R or pandas wrote as a factor. Arrow keeps it as a column's dictionary.
/// </summary>
internal sealed class ParquetCategories(Stream stream, ParquetFileReader file)
{
    private const string SchemaKey = "ARROW:schema";

    private readonly bool hasArrowSchema = file.FileMetaData.KeyValueMetadata.ContainsKey(SchemaKey);

    /// <summary>A column of text with its categories' order, if the file has one.</summary>
    /// <param name="column">The column.</param>
    /// <param name="index">Its place among the file's leaves.</param>
    public Column WithOrder(Column column, int index)
    {
        if (column.Kind != ColumnKind.Text || !hasArrowSchema || file.FileMetaData.NumRowGroups == 0)
            return column;

        using var reader = new FileReader(stream, leaveOpen: true);
        if (reader.Schema.GetFieldByName(column.Name) is not { DataType: DictionaryType })
            return column;

        using IArrowArrayStream batches = reader.GetRecordBatchReader(rowGroups: [0], columns: [index]);
        using RecordBatch? first = batches.ReadNextRecordBatchAsync().AsTask().GetAwaiter().GetResult();
        if (first?.Column(0) is not DictionaryArray { Dictionary: IReadOnlyList<string?> labels })
            return column;

        string[] order = [.. labels.OfType<string>()];
        return column.Levels.Except(order).Any() ? column : column.WithOrder(order);
    }
}
