using Linkfit.Batches;

namespace Linkfit.Sql;

/// <summary>Files as DuckDB finds and names them.</summary>
internal static class FileSet
{
    /// <summary>The files that a path or a glob names.</summary>
    public static FileList Of(DuckDb database, string pattern) =>
        new(pattern, Path.Exists(pattern) ? [pattern] : Matches(database, pattern));

    /// <summary>A path as SQL, in which the characters of a glob stand for themselves.</summary>
    public static string Literal(string path)
    {
        IEnumerable<string> escaped = path.Select(character =>
            character is '*' or '?' or '[' ? $"[{character}]" : $"{character}"
        );
        return DuckDbDialect.Instance.Text(string.Concat(escaped));
    }

    private static string[] Matches(DuckDb database, string pattern)
    {
        List<object[]> rows = database.Rows(
            $"SELECT file FROM glob({DuckDbDialect.Instance.Text(pattern)}) ORDER BY file"
        );
        if (rows.Count == 0)
            throw Error.Of(ErrorKind.Engine, $"Cannot open '{pattern}'. There is no such file.");
        return [.. rows.Select(row => (string)row[0])];
    }
}
