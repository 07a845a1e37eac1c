using System.Globalization;
using System.Text;
using Linkfit.Symbolic;

namespace Linkfit.Compiling;

/// <summary>Spells numbers and users' text in C#, so that no name or level can become code.</summary>
internal static class CSharpText
{
    /// <summary>Well within what the compiler allows a name.</summary>
    private const int LongestName = 200;

    private const string KeywordList =
        "abstract as base bool break byte case catch char checked class const continue decimal default "
        + "delegate do double else enum event explicit extern false finally fixed float for foreach goto if "
        + "implicit in int interface internal is lock long namespace new null object operator out override "
        + "params private protected public readonly ref return sbyte sealed short sizeof stackalloc static "
        + "string struct switch this throw true try typeof uint ulong unchecked unsafe ushort using virtual "
        + "void volatile while __arglist __makeref __reftype __refvalue nameof";

    private static readonly HashSet<string> Keywords = [.. KeywordList.Split(' ')];

    public static string Number(double value)
    {
        if (double.IsNaN(value))
            return "double.NaN";
        if (double.IsInfinity(value))
            return value > 0 ? "double.PositiveInfinity" : "double.NegativeInfinity";
        string digits = Expr.Format(value);
        return digits.Any(character => character is '.' or 'E') ? digits : digits + ".0";
    }

    public static string Whole(int value) => value.ToString(CultureInfo.InvariantCulture);

    public static string Literal(string text)
    {
        var literal = new StringBuilder("\"");
        foreach (char character in text)
        {
            if (character is '"' or '\\')
                literal.Append('\\').Append(character);
            else if (IsVisible(character))
                literal.Append(character);
            else
                literal.Append(Message.Text($"\\u{(int)character:X4}"));
        }
        return literal.Append('"').ToString();
    }

    /// <summary>Text for one line of an XML comment.</summary>
    public static string Comment(string text) => string.Concat(text.Select(InComment));

    /// <summary>The text itself if it can be a name, and otherwise with underscores for what cannot be in one.</summary>
    public static string Name(string text)
    {
        string name = string.Concat(
            text.Take(LongestName).Select(character => IsNamePart(character) ? character : '_')
        );
        return name.Length > 0 && (char.IsLetter(name[0]) || name[0] == '_') ? name : "_" + name;
    }

    /// <summary>A name as code must write it.</summary>
    public static string Escaped(string name) => Keywords.Contains(name) ? "@" + name : name;

    public static string Capitalised(string name) => char.ToUpperInvariant(name[0]) + name[1..];

    private static bool IsNamePart(char character) =>
        char.IsLetterOrDigit(character)
        || char.GetUnicodeCategory(character) is UnicodeCategory.NonSpacingMark or UnicodeCategory.SpacingCombiningMark;

    private static bool IsVisible(char character) =>
        character is >= ' ' and <= '~'
        || char.IsLetterOrDigit(character)
        || char.IsPunctuation(character)
        || char.IsSymbol(character);

    private static string InComment(char character) =>
        character switch
        {
            '&' => "&amp;",
            '<' => "&lt;",
            '>' => "&gt;",
            _ => IsVisible(character) ? character.ToString() : " ",
        };
}
