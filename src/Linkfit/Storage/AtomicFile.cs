using System.Text;

namespace Linkfit.Storage;

/// <summary>Writes a file so that a reader, or a crash, meets either the old one or the whole new one.</summary>
internal static class AtomicFile
{
    public static void Write(string path, string text)
    {
        string? draft = null;
        try
        {
            // The draft lies beside the target, since a move is atomic only within one file system.
            string target = FollowLinks(path);
            draft = $"{target}.{Guid.NewGuid():N}.tmp";
            WriteDraft(draft, text, target);
            File.Move(draft, target, overwrite: true);
        }
        catch (Exception failure) when (failure is IOException or UnauthorizedAccessException or ArgumentException)
        {
            if (File.Exists(draft))
                File.Delete(draft);
            throw ModelFile.Fault($"Cannot write '{path}'. {CauseOf(failure, path)}", failure);
        }
    }

    // Moving the draft onto a symbolic link would replace the link, not the file that it names.
    private static string FollowLinks(string path)
    {
        if (!File.Exists(path))
            return path;
        return File.ResolveLinkTarget(path, returnFinalTarget: true)?.FullName ?? path;
    }

    private static void WriteDraft(string draft, string text, string target)
    {
        using var stream = new FileStream(draft, FileMode.CreateNew, FileAccess.Write);

        // The new file keeps the old one's permissions, and has them before it holds anything.
        if (File.Exists(target) && !OperatingSystem.IsWindows())
            File.SetUnixFileMode(stream.SafeFileHandle, File.GetUnixFileMode(target));
        stream.Write(Encoding.UTF8.GetBytes(text));
        stream.Flush(flushToDisk: true);
    }

    private static string CauseOf(Exception failure, string path)
    {
        if (failure is DirectoryNotFoundException)
            return "Its folder does not exist.";
        return Directory.Exists(path) ? "It is a folder." : failure.Message;
    }
}
