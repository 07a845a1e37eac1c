namespace Linkfit.Formulas;

/// <summary>Splits a formula such as "y ~ x | z" into one for each parameter.</summary>
internal static class FormulaParts
{
    /// <summary>The parts as whole formulas: "y ~ x" and "y ~ z". A bar in brackets or quotes splits nothing.</summary>
    /// <exception cref="LinkfitException">The formula cannot be parsed.</exception>
    public static string[] Split(string text)
    {
        _ = Parser.ParseFormula(text);
        int[] marks = [.. TopLevelMarks(text).SkipWhile(place => text[place] != '~'), text.Length];
        string response = text[..(marks[0] + 1)];
        return [.. marks.Zip(marks.Skip(1), (mark, next) => response + text[(mark + 1)..next].TrimEnd())];
    }

    /// <summary>The same, with an intercept alone for each of some parameters that has no part.</summary>
    public static string[] Split(string text, int parameters)
    {
        string[] parts = Split(text);
        string constant = text[..(TopLevelMarks(text).First(place => text[place] == '~') + 1)] + " 1";
        return [.. parts, .. Enumerable.Repeat(constant, Math.Max(0, parameters - parts.Length))];
    }

    private static IEnumerable<int> TopLevelMarks(string text)
    {
        int depth = 0;
        char? quote = null;
        for (int place = 0; place < text.Length; place++)
        {
            char next = text[place];
            if (quote is not null)
            {
                place += next == '\\' ? 1 : 0;
                quote = next == quote ? null : quote;
            }
            else if (next is '`' or '"' or '\'')
            {
                quote = next;
            }
            else if (next is '(' or ')')
            {
                depth += next == '(' ? 1 : -1;
            }
            else if (depth == 0 && next is '~' or '|')
            {
                yield return place;
            }
        }
    }
}
