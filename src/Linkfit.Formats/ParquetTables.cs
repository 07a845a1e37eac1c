using Linkfit.Csv;
using ParquetSharp;

namespace Linkfit.Formats;

/// <summary>Reads a Parquet file's flat columns. Lists, structures and bytes are left out, with a note.</summary>
internal static class ParquetTables
{
    public static Table Read(Stream stream, string? path, ReadOptions options)
    {
        ParquetRules.Check(options, TextSource.LabelOf(path));
        using var reader = new ParquetFileReader(stream, leaveOpen: true);
        long rows = CountRows(reader);
        if (rows > Array.MaxLength)
        {
            throw Error.Limit(
                $"{TextSource.LabelOf(path)} has {rows} rows, which is too many to hold in memory. Fit it in a "
                    + $"database, with --engine duckdb."
            );
        }

        var missing = new MissingCodes(options.Missing);
        HashSet<string>? wanted = options.Columns?.ToHashSet(StringComparer.OrdinalIgnoreCase);
        var categories = new ParquetCategories(stream, reader);
        List<Column> columns = [];
        List<string> unread = [];
        List<string> unreadable = [];
        SchemaDescriptor schema = reader.FileMetaData.Schema;
        int[] leaves =
        [
            .. Enumerable
                .Range(0, schema.NumColumns)
                .Where(index => wanted?.Contains(schema.ColumnRoot(index).Name) != false),
        ];
        MemoryLimit.Require(
            TextSource.LabelOf(path),
            (double)rows
                * leaves.Sum(index =>
                    schema.Column(index).PhysicalType == PhysicalType.ByteArray ? sizeof(int) : sizeof(double)
                )
        );
        for (int index = 0; index < schema.NumColumns; index++)
        {
            // A nested column has several leaves, which go by the name of their root.
            string name = schema.ColumnRoot(index).Name;
            if (ParquetRules.IsRowNames(name))
                continue;

            if (wanted?.Contains(name) == false)
                unread.Add(name);
            else if (ReadColumn(index) is { } column)
                columns.Add(categories.WithOrder(missing.ApplyTo(column), index));
            else
                unreadable.Add(name);
        }

        return new(columns)
        {
            Source = path,
            Notes = unreadable.Count == 0 ? [] : [ParquetRules.UnreadableNote(unreadable.Distinct())],
            Missing = missing,
            UnreadNames = [.. unread.Distinct()],
        };

        Column? ReadColumn(int index)
        {
            using var column = new ParquetColumn(reader, index, options);
            return column.Next((int)rows, isLast: true);
        }
    }

    // Some writers leave the file's own count at 0, so the groups' counts are added up.
    public static long CountRows(ParquetFileReader reader)
    {
        long rows = 0;
        for (int g = 0; g < reader.FileMetaData.NumRowGroups; g++)
        {
            using RowGroupReader group = reader.RowGroup(g);
            rows += group.MetaData.NumRows;
        }
        return rows;
    }
}
