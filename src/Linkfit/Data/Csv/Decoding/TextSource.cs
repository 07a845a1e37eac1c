using System.Text;

namespace Linkfit.Csv;

/// <summary>Bytes that can be read as text more than once, unpacked and decoded.</summary>
internal sealed class TextSource(string? name, Func<Stream> open)
{
    /// <summary>Files are opened unbuffered, so this is the size of each read from the disk.</summary>
    private const int BufferBytes = 1 << 16;

    /// <summary>The file's path, or null for a stream.</summary>
    public string? Name => name;

    /// <summary>What to call the source at the start of a message.</summary>
    public string Label => LabelOf(name);

    /// <summary>The size in bytes, known once the source has been opened, or 0 when it is compressed.</summary>
    public long Length { get; private set; }

    /// <summary>What to call a file, or a stream without a name, at the start of a message.</summary>
    public static string LabelOf(string? name) => name ?? "The input";

    public static TextSource OfFile(string path)
    {
        using FileStream file = OpenFile(path);

        // A pipe has a name too, but gives its bytes only once.
        return file.CanSeek ? new(path, () => OpenFile(path)) : OfStream(file, path);
    }

    /// <summary>Copies the rest of a stream into memory, so that it can be read again.</summary>
    public static TextSource OfStream(Stream stream, string? name = null)
    {
        var copy = new MemoryStream();
        try
        {
            stream.CopyTo(copy);
        }
        catch (IOException failure)
        {
            throw Error.Of(
                ErrorKind.Data,
                $"{LabelOf(name)} could not be read to its end: {failure.Message} Past 2 GB, read it from a file.",
                failure
            );
        }
        return new(name, () => new MemoryStream(copy.GetBuffer(), 0, (int)copy.Length));
    }

    /// <summary>Opens a file to be read from start to end, or says in a user's words why it cannot be.</summary>
    public static FileStream OpenFile(string path)
    {
        try
        {
            return new(
                path,
                FileMode.Open,
                FileAccess.Read,
                FileShare.ReadWrite,
                bufferSize: 0,
                FileOptions.SequentialScan
            );
        }
        catch (Exception failure) when (failure is IOException or UnauthorizedAccessException or ArgumentException)
        {
            throw Error.Of(ErrorKind.Data, $"Cannot open '{path}'. {WhyNotOpened(path, failure)}", failure);
        }
    }

    /// <summary>The bytes from the start, unpacked if they are gzipped.</summary>
    public Stream OpenBytes()
    {
        Stream stream = open();
        bool isGzip = FileSignatures.StartsAsGzip(stream);
        stream.Position = 0;
        Length = isGzip ? 0 : stream.Length;
        return isGzip ? new WholeGzipStream(stream) : stream;
    }

    /// <summary>Some of the bytes of a source that is not compressed.</summary>
    public Stream OpenBytes(long start, long length)
    {
        Stream stream = open();
        stream.Position = start;
        return new StreamSlice(stream, length);
    }

    /// <summary>The text from a line on, counted from 1: of the whole source, or of some of its bytes.</summary>
    public TextReader OpenText(Encoding encoding, int firstLine, Stream? bytes = null)
    {
        var text = new StreamReader(
            bytes ?? OpenBytes(),
            encoding,
            detectEncodingFromByteOrderMarks: false,
            BufferBytes
        );
        try
        {
            int line = 1;
            while (line < firstLine && text.ReadLine() is not null)
                line++;
            return text;
        }
        catch
        {
            text.Dispose();
            throw;
        }
    }

    private static string WhyNotOpened(string path, Exception failure)
    {
        if (Directory.Exists(path))
            return "It is a folder.";
        if (failure is FileNotFoundException or DirectoryNotFoundException)
            return "There is no such file.";
        return failure.Message;
    }
}
