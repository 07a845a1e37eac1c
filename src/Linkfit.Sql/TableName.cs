using System.Text.RegularExpressions;

namespace Linkfit.Sql;

/// <summary>Reads a table's name, which may have its schema or database before it.</summary>
internal static partial class TableName
{
    /// <summary>
    /// Opens a table by its name as it stands, since a name may hold a dot, and failing that by its parts.
    /// </summary>
    public static T Open<T>(string name, Func<string[], T> open)
    {
        string[] parts = PartsOf(name);
        try
        {
            return open([name]);
        }
        catch (LinkfitException) when (parts.Length > 0 && parts[0] != name)
        {
            return open(parts);
        }
    }

    private static string[] PartsOf(string name) =>
        [.. Qualified().Match(name).Groups["part"].Captures.Select(part => part.Value)];

    // Parts between dots, each of which is bare, or in double quotes or backticks.
    [GeneratedRegex(
        """^(?:(?:"(?<part>[^"]+)"|`(?<part>[^`]+)`|(?<part>[^."`]+))(?:\.(?!$)|$))+$""",
        RegexOptions.ExplicitCapture
    )]
    private static partial Regex Qualified();
}
