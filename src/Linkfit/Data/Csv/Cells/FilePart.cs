using System.Text;

namespace Linkfit.Csv;

/// <summary>Some whole lines of a file, for one thread to read.</summary>
/// <param name="Start">The first byte.</param>
/// <param name="Length">The number of bytes.</param>
/// <param name="FirstLine">The line, from 1, on which it starts.</param>
/// <param name="Lines">The line feeds in it.</param>
internal sealed record FilePart(long Start, long Length, long FirstLine, int Lines)
{
    private const byte LineFeed = (byte)'\n';
    private const int BufferBytes = 1 << 16;

    /// <summary>
    /// Cuts a file after line feeds. A cut may turn out to lie inside a quoted cell, which only reading up to it can show.
    /// Null if the file cannot be entered in the middle.
    /// </summary>
    public static FilePart[]? Split(TextFile file, int count)
    {
        bool feedsAreWholeCharacters = file.Encoding is UTF8Encoding || file.Encoding.IsSingleByte;
        long length = file.Source.Length;
        if (!feedsAreWholeCharacters || length == 0)
            return null;

        long[] cuts =
        [
            0,
            .. Enumerable.Range(1, count - 1).Select(k => NextLine(file.Source, k * length / count)),
            length,
        ];
        int[] lines = new int[count];
        Parallel.For(0, count, k => lines[k] = CountLines(file.Source, cuts[k], cuts[k + 1] - cuts[k]));
        if (lines[0] <= file.Layout.Header.Line)
            return null;
        return
        [
            .. lines.Select((own, k) => new FilePart(cuts[k], cuts[k + 1] - cuts[k], 1 + lines.Take(k).Sum(), own)),
        ];
    }

    private static long NextLine(TextSource source, long position)
    {
        using var bytes = new BufferedStream(source.OpenBytes(position, source.Length - position));
        for (int next = bytes.ReadByte(); next >= 0; next = bytes.ReadByte())
        {
            position++;
            if (next == LineFeed)
                break;
        }
        return position;
    }

    private static int CountLines(TextSource source, long start, long length)
    {
        using Stream bytes = source.OpenBytes(start, length);
        byte[] buffer = new byte[BufferBytes];
        int lines = 0;
        for (int read = bytes.Read(buffer); read > 0; read = bytes.Read(buffer))
            lines = checked(lines + buffer.AsSpan(0, read).Count(LineFeed));
        return lines;
    }
}
