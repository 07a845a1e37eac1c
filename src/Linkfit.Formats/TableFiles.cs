using Linkfit.Batches;
using Linkfit.Csv;
using Linkfit.Formats;

namespace Linkfit;

/// <summary>
/// Tables from Excel and Parquet files. Nulls become missing values, decimals doubles, and dates days.
/// </summary>
public static class TableFiles
{
    private enum Format
    {
        Text,
        Parquet,
        Workbook,
    }

    /// <summary>Reads an Excel, Parquet or text file, judging which by its first bytes.</summary>
    /// <param name="path">The file.</param>
    /// <param name="sheet">For a workbook, the sheet's name.</param>
    /// <param name="options">Whatever the file leaves ambiguous.</param>
    public static Table Read(string path, string? sheet = null, ReadOptions? options = null)
    {
        using FileStream file = TextSource.OpenFile(path);

        // Given the path, the text reader needs no copy of the file in memory.
        bool isTextOnDisk = file.CanSeek && FormatOf(file) == Format.Text;
        if (isTextOnDisk && sheet is null)
            return Table.Read(path, options);
        return ReadRest(file, path, sheet, options);
    }

    /// <summary>
    /// Reads the rest of a stream as <see cref="Read(string, string, ReadOptions)"/> reads a file, and leaves it open.
    /// </summary>
    public static Table Read(Stream stream, string? sheet = null, ReadOptions? options = null) =>
        ReadRest(stream, path: null, sheet, options);

    /// <summary>Parquet or text files of any size, to be fitted or predicted for within a memory budget.</summary>
    /// <param name="pattern">A path, or a glob such as "claims/**/*.parquet".</param>
    /// <param name="reading">Whatever the files leave ambiguous.</param>
    /// <param name="options">The memory budget, and the temporary folder.</param>
    public static StreamSource OpenStream(string pattern, ReadOptions? reading = null, StreamOptions? options = null)
    {
        var files = FileList.Of(pattern);
        using FileStream first = TextSource.OpenFile(files.Paths[0]);
        if (!first.CanSeek)
            return StreamSource.OfCopy(first, options, open => ReaderOf(pattern, open, reading));
        return StreamedFormatOf(first, files.Paths[0]) == Format.Parquet
            ? new(new ParquetBatches(files, TextSource.OpenFile, reading ?? new()), options)
            : StreamSource.OfText(pattern, reading, options);
    }

    /// <summary>The same for the rest of a stream, which is first copied to the temporary folder.</summary>
    public static StreamSource OpenStream(Stream stream, ReadOptions? reading = null, StreamOptions? options = null) =>
        StreamSource.OfCopy(stream, options, open => ReaderOf(name: null, open, reading));

    private static BatchReader ReaderOf(string? name, Func<Stream> open, ReadOptions? reading)
    {
        using Stream copy = open();
        string label = TextSource.LabelOf(name);
        return StreamedFormatOf(copy, label) == Format.Parquet
            ? new ParquetBatches(new(label, [""]), _ => open(), reading ?? new())
            : StreamSource.TextOf(name, open, reading);
    }

    private static Format StreamedFormatOf(Stream stream, string label) =>
        FormatOf(stream) is not Format.Workbook and var format
            ? format
            : throw Error.Request($"{label} is a workbook, which cannot be streamed. Read it into memory.");

    // Both binary formats are read by seeking to places counted from the start of the file.
    private static Table ReadRest(Stream stream, string? path, string? sheet, ReadOptions? options)
    {
        if (stream.CanSeek && stream.Position == 0)
            return ReadWhole(stream, path, sheet, options);

        using var copy = new MemoryStream();
        stream.CopyTo(copy);
        copy.Position = 0;
        return ReadWhole(copy, path, sheet, options);
    }

    private static Table ReadWhole(Stream stream, string? path, string? sheet, ReadOptions? options)
    {
        string label = TextSource.LabelOf(path);
        Format format = FormatOf(stream);
        if (sheet is not null && format != Format.Workbook)
            throw Error.Request($"{label} is no workbook, so it has no sheet '{sheet}'.");
        if (format == Format.Text)
            return CsvReader.Read(TextSource.OfStream(stream, path), options ?? new());

        options ??= new();
        options.Check();
        try
        {
            return format == Format.Parquet
                ? ParquetTables.Read(stream, path, options)
                : ExcelTables.Read(stream, path, sheet, options);
        }
        catch (Exception failure) when (MayMeanDamage(failure))
        {
            string formatName = format == Format.Parquet ? "Parquet" : "an Excel workbook";
            throw Error.Of(ErrorKind.Data, $"{label} cannot be read as {formatName}: {failure.Message}", failure);
        }
    }

    // Neither library says which exceptions a damaged file brings.
    internal static bool MayMeanDamage(Exception failure) =>
        failure is not (LinkfitException or OperationCanceledException or OutOfMemoryException);

    /// <summary>Looks at the first bytes, and goes back to the start.</summary>
    private static Format FormatOf(Stream stream)
    {
        byte[] head = new byte[FileSignatures.Length];
        stream.ReadAtLeast(head, head.Length, throwOnEndOfStream: false);
        stream.Position = 0;

        if (FileSignatures.IsParquet(head))
            return Format.Parquet;
        return FileSignatures.IsBinaryFormat(head) ? Format.Workbook : Format.Text;
    }
}
