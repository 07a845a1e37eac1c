using System.Runtime.CompilerServices;
using nietras.SeparatedValues;

namespace Linkfit.Csv;

/// <summary>
/// Steps through the rows below a file's header that are not blank, and refuses those of the wrong width.
/// </summary>
internal sealed class DataRows : IDisposable
{
    /// <summary>Often enough to stop promptly, and seldom enough to cost nothing.</summary>
    private const int RowsPerCancellationCheck = 4096;

    /// <summary>Ctrl-Z, with which DOS programs end a file.</summary>
    private const char EndOfFileMark = '\u001A';

    private readonly string label;
    private readonly Layout layout;
    private readonly CancellationToken cancellation;
    private readonly RowChecker checker;
    private readonly TextReader text;

    // Sep starts to read as it is made, so it is made at the first step, when there is something to dispose of the text.
    private SepReader? reader;

    /// <param name="file">The file.</param>
    /// <param name="part">The lines to read, if not all. Its rows are then counted from its own start.</param>
    public DataRows(TextFile file, FilePart? part = null)
    {
        label = file.Source.Label;
        layout = file.Layout;
        cancellation = file.Options.CancellationToken;
        checker = new(label, layout);
        long startLine = part?.FirstLine ?? 1;
        NextLine = Math.Max(startLine, file.FirstLine);
        Stream? bytes = part is null ? null : file.Source.OpenBytes(part.Start, part.Length);
        text = file.Source.OpenText(file.Encoding, firstLine: (int)(NextLine - startLine + 1), bytes);
    }

    /// <summary>The line, from 1, on which the next row starts.</summary>
    public long NextLine { get; private set; }

    /// <summary>Whether the current row has a quote in it.</summary>
    public bool HasQuotes { get; private set; }

    /// <summary>Whether the latest row leaves a quote open, as it does if a part ends within a cell.</summary>
    public bool IsInsideQuotes { get; private set; }

    /// <summary>The row that <see cref="MoveNext"/> came to. It may lack cells at its end that have no name.</summary>
    public SepReader.Row Current => reader!.Current;

    /// <summary>Where that row is.</summary>
    public RowPlace Place { get; private set; } = new(Row: -1, Line: 0);

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public bool MoveNext()
    {
        while (ReadRow())
        {
            SepReader.Row row = Current;
            long line = NextLine;
            HasQuotes = row.Span.Contains('"');
            IsInsideQuotes = HasQuotes && row.Span.Count('"') % 2 == 1;
            NextLine += HasQuotes ? Separator.CountLines(row.Span) : 1;
            if (line <= layout.Header.Line || IsBlank(row.Span))
                continue;

            Place = new(Place.Row + 1, line);
            if (Place.Row % RowsPerCancellationCheck == 0)
                cancellation.ThrowIfCancellationRequested();
            if (row.ColCount != layout.Width)
                checker.CheckUnevenRow(row, Place);
            return true;
        }
        return false;
    }

    /// <summary>A cell of the current row, checked and without the spaces and quotes round it.</summary>
    public ReadOnlySpan<char> Clean(int column, ReadOnlySpan<char> raw)
    {
        checker.CheckCell(column, raw, Place);
        return Cells.Clean(raw);
    }

    public void Dispose()
    {
        reader?.Dispose();
        text.Dispose();
    }

    private bool ReadRow()
    {
        try
        {
            reader ??= layout.Separator.Open(text);
            return reader.MoveNext();
        }
        catch (NotSupportedException failure)
        {
            // This is how Sep reports a row that outgrows its largest buffer.
            throw Error.Of(
                ErrorKind.Limit,
                $"{label}: the row on line {NextLine} is over 16 million characters long. Is a quote left open?",
                failure
            );
        }
    }

    private bool IsBlank(ReadOnlySpan<char> rowText)
    {
        char delimiter = layout.Separator.Delimiter;
        foreach (char character in rowText)
        {
            bool isPunctuation = character == delimiter || character is '"' or EndOfFileMark;
            if (!isPunctuation && !char.IsWhiteSpace(character))
                return false;
        }
        return true;
    }
}
