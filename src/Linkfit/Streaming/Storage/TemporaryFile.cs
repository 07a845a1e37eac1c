namespace Linkfit.Streaming;

/// <summary>
/// A file that only its owner can read, and that is gone however the process ends: on Unix it has no name once it is
/// open, and Windows deletes it on closing. Any thread may read or add to it.
/// </summary>
internal sealed class TemporaryFile(FileStream file, string folder) : IDisposable
{
    private readonly Microsoft.Win32.SafeHandles.SafeFileHandle handle = file.SafeFileHandle;
    private long length;

    public static TemporaryFile In(string? folder)
    {
        folder ??= Path.GetTempPath();
        var options = new FileStreamOptions
        {
            Mode = FileMode.CreateNew,
            Access = FileAccess.ReadWrite,
            Share = FileShare.None,
            BufferSize = 0,
        };
        try
        {
            string path = Path.Join(folder, $"linkfit-{Path.GetRandomFileName()}");
            if (OperatingSystem.IsWindows())
            {
                options.Options = FileOptions.DeleteOnClose;
                return new(new(path, options), folder);
            }

            options.UnixCreateMode = UnixFileMode.UserRead | UnixFileMode.UserWrite;
            var file = new TemporaryFile(new(path, options), folder);
            File.Delete(path);
            return file;
        }
        catch (Exception failure) when (failure is IOException or UnauthorizedAccessException or ArgumentException)
        {
            string cause = Directory.Exists(folder) ? failure.Message : "There is no such folder.";
            throw Error.Of(
                ErrorKind.Storage,
                $"No temporary file can be made in '{folder}'. {cause} Choose another (--temp-folder).",
                failure
            );
        }
    }

    /// <summary>Adds some bytes, and returns where they start.</summary>
    public long Append(ReadOnlySpan<byte> bytes)
    {
        long start = Interlocked.Add(ref length, bytes.Length) - bytes.Length;
        try
        {
            RandomAccess.Write(handle, bytes, start);
            return start;
        }
        catch (Exception failure) when (failure is IOException or ArgumentOutOfRangeException)
        {
            throw Error.Of(
                ErrorKind.Storage,
                $"The temporary file in '{folder}' could not grow past {start >> 20} MB: the disk is full, or has failed. "
                    + $"Make room, or choose another folder (--temp-folder).",
                failure
            );
        }
    }

    public void Read(long start, Span<byte> bytes)
    {
        if (handle.IsClosed)
            throw Error.Request($"This needs the streamed rows, and their source has been disposed of.");

        while (!bytes.IsEmpty)
        {
            int count = RandomAccess.Read(handle, bytes, start);
            if (count == 0)
                throw Error.Of(ErrorKind.Storage, $"The temporary file in '{folder}' has been cut short.");
            start += count;
            bytes = bytes[count..];
        }
    }

    /// <summary>A stream over what it holds, which leaves it open.</summary>
    public Stream OpenRead() =>
        new FileStream(new(handle.DangerousGetHandle(), ownsHandle: false), FileAccess.Read, bufferSize: 0)
        {
            Position = 0,
        };

    public void Dispose() => file.Dispose();
}
