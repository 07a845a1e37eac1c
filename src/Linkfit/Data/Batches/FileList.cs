using System.IO.Enumeration;
using Linkfit.Csv;

namespace Linkfit.Batches;

/// <summary>The files that a path or a glob names, and the columns that their folders' names give.</summary>
internal sealed class FileList
{
    /// <summary>What Hive and Spark call the folder of the rows whose key is null.</summary>
    private const string NullFolderValue = "__HIVE_DEFAULT_PARTITION__";

    /// <param name="pattern">For messages.</param>
    /// <param name="paths">The files.</param>
    public FileList(string pattern, string[] paths)
    {
        Pattern = pattern;
        Paths = paths.Length > 0 ? paths : throw Error.Data($"Cannot open '{pattern}'. There is no such file.");

        // A folder such as year=2024 is a column only if every file is in one like it.
        IEnumerable<string> keys = Paths.Length > 1 ? FolderValues(Paths[0]).Keys : [];
        FolderKeys = [.. keys.Where(key => Paths.All(path => FolderValues(path).ContainsKey(key)))];
    }

    public string Pattern { get; }

    /// <summary>There is at least one.</summary>
    public string[] Paths { get; }

    /// <summary>The columns that the folders' names give. A file's own column of the same name comes first.</summary>
    public string[] FolderKeys { get; }

    public bool AreParquet
    {
        get
        {
            if (Path.GetExtension(Paths[0]).ToUpperInvariant() is ".PARQUET" or ".PQ")
                return true;

            // Looking into a pipe would use up its bytes.
            using FileStream file = TextSource.OpenFile(Paths[0]);
            if (!file.CanSeek)
                return false;

            byte[] head = new byte[FileSignatures.Length];
            file.ReadAtLeast(head, head.Length, throwOnEndOfStream: false);
            return FileSignatures.IsParquet(head);
        }
    }

    /// <summary>A path, or a glob in which * and ? stand within a name, and ** for any depth of folders.</summary>
    public static FileList Of(string pattern)
    {
        int firstMark = pattern.IndexOfAny(['*', '?']);
        if (firstMark < 0 || Path.Exists(pattern))
            return new(pattern, [pattern]);

        char[] slashes = ['/', Path.DirectorySeparatorChar];
        int rootLength = pattern.LastIndexOfAny(slashes, firstMark) + 1;
        IEnumerable<string> matches = Matches(
            pattern[..rootLength],
            pattern[rootLength..].Split(slashes, StringSplitOptions.RemoveEmptyEntries)
        );
        return new(pattern, [.. matches.Distinct().Order(StringComparer.Ordinal)]);
    }

    /// <summary>The value of each folder above a file that is named key=value. A null is empty.</summary>
    public static Dictionary<string, string> FolderValues(string path)
    {
        Dictionary<string, string> values = [];
        foreach (string folder in path.Split('/', Path.DirectorySeparatorChar).SkipLast(1))
        {
            if (folder.Split('=') is [{ Length: > 0 } key, var value])
                values[key] = value == NullFolderValue ? "" : Uri.UnescapeDataString(value);
        }
        return values;
    }

    /// <summary>The error for a column that only some of the files have.</summary>
    public LinkfitException AbsentFrom(string path, string column) =>
        Error.Data($"{path} has no column '{column}', as other files of {Pattern} do.");

    /// <summary>A column that a file lacks, from the name of a folder above it.</summary>
    public Column FolderColumn(string path, string name, int rows, bool interprets)
    {
        string value = FolderKeys.Contains(name) ? FolderValues(path)[name] : throw AbsentFrom(path, name);
        Column text = Column.Of(name, [Cells.IsMissing(value) ? null : value]).Repeated(row: 0, rows);
        text = text.From(new Origin { Mark = DecimalMark.Given('.') });
        return interprets ? TextColumns.Interpret(text) : text;
    }

    private static IEnumerable<string> Matches(string folder, string[] names)
    {
        var here = new DirectoryInfo(folder.Length == 0 ? "." : folder);
        if (!here.Exists)
            return [];
        if (names is ["**", .. var rest])
        {
            IEnumerable<DirectoryInfo> below = here.EnumerateDirectories().Where(child => child.LinkTarget is null);
            return Matches(folder, rest is [] ? ["*"] : rest)
                .Concat(below.SelectMany(child => Matches(Path.Join(folder, child.Name), names)));
        }

        IEnumerable<FileSystemInfo> entries = names.Length == 1 ? here.EnumerateFiles() : here.EnumerateDirectories();
        IEnumerable<string> found = entries
            .Where(entry => IsNamed(entry, names[0]))
            .Select(entry => Path.Join(folder, entry.Name));
        return names.Length == 1 ? found : found.SelectMany(child => Matches(child, names[1..]));
    }

    // As in a shell, a name that starts with a dot is hidden from a wildcard.
    private static bool IsNamed(FileSystemInfo entry, string pattern) =>
        (!entry.Name.StartsWith('.') || pattern.StartsWith('.'))
        && FileSystemName.MatchesSimpleExpression(pattern, entry.Name, OperatingSystem.IsWindows());
}
