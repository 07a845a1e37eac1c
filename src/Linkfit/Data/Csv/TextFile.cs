using System.Text;

namespace Linkfit.Csv;

/// <summary>
/// A text file whose encoding and layout have been judged. Memory and DuckDB both read through it, and so agree on what
/// it holds.
/// </summary>
internal sealed record TextFile(TextSource Source, Encoding Encoding, Layout Layout, ReadOptions Options)
{
    public MissingCodes Missing { get; } = new(Options.Missing);

    /// <summary>What had to be assumed.</summary>
    public IReadOnlyList<string> Notes { get; private init; } = [];

    /// <summary>The line, from 1, from which the text is split into cells. Those before it may hold anything.</summary>
    public int FirstLine => Options.HeaderRow ?? 1;

    /// <summary>Judges a file and reads it. The reading starts again if the encoding turns out to be another.</summary>
    public static T Read<T>(TextSource source, ReadOptions options, Func<TextFile, T> read)
    {
        options.Check();
        return WithOurErrors(source, () => DecodeAndRead(source, options, read));
    }

    /// <summary>Reads the file again, once its encoding is known.</summary>
    public T Read<T>(Func<TextFile, T> read) => WithOurErrors(Source, () => read(this));

    /// <summary>Judges a file that has turned out not to be UTF-8.</summary>
    public static TextFile JudgeAsLegacy(TextSource source, ReadOptions options)
    {
        string note =
            $"{source.Label} is not UTF-8, and was read as Windows-1252. "
            + "If its letters look wrong, give its encoding (--encoding).";
        TextFile legacy = Judge(source, EncodingFinder.Windows1252, options);
        return legacy with { Notes = [note, .. legacy.Notes] };
    }

    private static T WithOurErrors<T>(TextSource source, Func<T> read)
    {
        try
        {
            return read();
        }
        catch (InvalidDataException failure)
        {
            throw Error.Of(ErrorKind.Data, $"{source.Label} is a damaged or cut-off gzip file.", failure);
        }
        catch (Exception failure) when (failure is IOException or DecoderFallbackException)
        {
            throw Error.Of(ErrorKind.Data, $"{source.Label} could not be read: {failure.Message}", failure);
        }
    }

    private static T DecodeAndRead<T>(TextSource source, ReadOptions options, Func<TextFile, T> read)
    {
        Encoding encoding = EncodingFinder.Find(source, options.Encoding);
        try
        {
            return read(Judge(source, encoding, options));
        }
        catch (DecoderFallbackException)
        {
            // The first byte that is not UTF-8 can lie anywhere in the file, so every later stage starts again.
            return read(JudgeAsLegacy(source, options));
        }
    }

    private static TextFile Judge(TextSource source, Encoding encoding, ReadOptions options)
    {
        TextSample sample = TextSample.Read(source, encoding, firstLine: options.HeaderRow ?? 1);
        (Separator separator, List<SampleRow> rows) = SeparatorFinder.Find(sample, options.Separator);
        bool isCommaSeparated = separator.Character == ',';
        Header header = HeaderFinder.Find(rows, source.Label, isCommaSeparated, options.HeaderRow);
        if (header.Names.Length > Limits.Columns)
            throw Error.Limit($"{source.Label} has {header.Names.Length} columns. The limit is {Limits.Columns}.");

        List<SampleRow> dataRows = header.RowsBelow(rows);
        DecimalMark mark = DecimalMark.Find(dataRows, separator, options.DecimalMark);
        var layout = new Layout(separator, header, mark, dataRows, sample.CharactersPerLine);
        return new(source, encoding, layout, options) { Notes = header.Note is null ? [] : [header.Note] };
    }

    /// <summary>For each column, what the file says of its cells.</summary>
    public Origin[] Origins()
    {
        DecimalMark mark = Layout.DecimalMark;
        bool markMayNotShow = mark.Character == ',' || (mark.IsCertain && Layout.Separator.Character == ';');
        var common = new Origin
        {
            Mark = mark,
            Separator = Layout.Separator.Character,
            MarkToRecall = markMayNotShow ? mark.Character : null,
        };
        bool[] storedAsText = SampleRow.ColumnsStoredAsText(Layout.FirstRows, Layout.Width, Missing);
        return Array.ConvertAll(storedAsText, isText => common with { IsStoredAsText = isText });
    }

    /// <summary>
    /// The columns to read. Those without a name are, to see whether they hold anything, and so is one at least, by which
    /// the table counts its rows.
    /// </summary>
    public int[] WantedColumns()
    {
        string?[] names = Layout.Header.Names;
        HashSet<string>? asked = Options.Columns?.ToHashSet(StringComparer.OrdinalIgnoreCase);
        if (asked is not null && !names.Any(name => name is not null && asked.Contains(name)))
            asked.Add(names.FirstOrDefault(name => !string.IsNullOrEmpty(name)) ?? "");
        return
        [
            .. Enumerable
                .Range(0, names.Length)
                .Where(j => asked is null || names[j] is not { Length: > 0 } name || asked.Contains(name)),
        ];
    }

    /// <summary>For each column, whether the first rows already show that it is not all plain numbers.</summary>
    public bool[] ColumnsStartingWithText()
    {
        bool[] isText = new bool[Layout.Width];
        foreach (SampleRow row in Layout.FirstRows)
        {
            for (int j = 0; j < Math.Min(row.Width, isText.Length); j++)
                isText[j] = isText[j] || IsText(row.Cells[j]);
        }
        return isText;

        bool IsText(string cell) =>
            !Cells.TryNumber(cell, Layout.DecimalMark.Character, out _) && !Missing.Contains(cell);
    }
}
