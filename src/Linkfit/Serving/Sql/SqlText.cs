using System.Globalization;

namespace Linkfit.Serving;

/// <summary>Spells numbers and users' text for DuckDB and PostgreSQL alike, so that no name or level can become code.</summary>
internal static class SqlText
{
    public static string AsDouble(string value) => $"CAST({value} AS DOUBLE PRECISION)";

    public static string Number(double value)
    {
        if (double.IsNaN(value))
            return AsDouble("NULL");
        if (double.IsInfinity(value))
            return AsDouble(value > 0 ? "'Infinity'" : "'-Infinity'");

        // Without an exponent DuckDB would take it for a decimal, and round it twice.
        string digits = value.ToString("R", CultureInfo.InvariantCulture).Replace('E', 'e');
        digits = digits.Contains('e', StringComparison.Ordinal) ? digits : digits + "e0";
        return double.IsNegative(value) ? $"({digits})" : digits;
    }

    public static string Name(string name) => $"\"{RefuseNul(name).Replace("\"", "\"\"", StringComparison.Ordinal)}\"";

    /// <summary>Text as a literal. A backslash goes by its code, since a server's settings decide what it means.</summary>
    public static string Literal(string text)
    {
        List<string> pieces = [];
        int start = 0;
        foreach (int place in Enumerable.Range(0, text.Length).Where(k => text[k] == '\\' || char.IsControl(text[k])))
        {
            pieces.AddRange([Quoted(text[start..place]), Message.Text($"CHR({(int)text[place]})")]);
            start = place + 1;
        }
        return pieces.Count == 0 ? Quoted(text) : $"({string.Join(" || ", pieces)} || {Quoted(text[start..])})";
    }

    /// <summary>Whether a database can hold the text at all.</summary>
    public static bool CanHold(string text) => !text.Contains('\0', StringComparison.Ordinal);

    private static string Quoted(string text) => $"'{text.Replace("'", "''", StringComparison.Ordinal)}'";

    private static string RefuseNul(string name) =>
        CanHold(name)
            ? name
            : throw Error.Request($"'{Spelling.Shorten(name)}' has a NUL character, which no name in SQL may have.");
}
