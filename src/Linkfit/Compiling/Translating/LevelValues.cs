using System.Globalization;
using Linkfit.Csv;

namespace Linkfit.Compiling;

/// <summary>Matches numbers, texts and other levels with a factor's levels.</summary>
internal static class LevelValues
{
    /// <summary>What a level is worth, or null unless it is a number, a boolean or a date.</summary>
    public static double? NumberOf(string level)
    {
        if (double.TryParse(level, NumberStyles.Float, CultureInfo.InvariantCulture, out double number))
            return double.IsFinite(number) ? number + 0.0 : null;
        return bool.TryParse(level, out bool truth) ? Convert.ToDouble(truth) : IsoDates.ParseDays(level);
    }

    /// <summary>Whether a level is a number as a column of numbers would name it.</summary>
    public static bool IsPlainNumber(string level) =>
        NumberOf(level) is { } number && ValueLabels.Of(ColumnKind.Number, number) == level;

    public static bool HasBothTruths(string[] levels) => levels.Contains("FALSE") && levels.Contains("TRUE");

    /// <summary>The level that a number stands for.</summary>
    public static Step CodeOf(Step number, string[] levels) => CodeOf(number, CodesByValue(levels));

    public static Step CodeOf(Step number, Dictionary<double, int> codeOfNumber)
    {
        KeyValuePair<double, int>[] codes = [.. codeOfNumber.OrderBy(pair => pair.Key)];
        if (codes.Length == 0)
            return Steps.NoCode;
        var place = new NumberLevel(Array.ConvertAll(codes, pair => pair.Key), number);
        return Steps.Recoded(Array.ConvertAll(codes, pair => pair.Value), place);
    }

    /// <summary>The level that each of some names stands for: the same text, or else the same value.</summary>
    public static int[] CodesOf(IEnumerable<string> names, string[] levels)
    {
        Dictionary<string, int> byText = CodesByText(levels, otherSpellings: []);
        Dictionary<double, int> byValue = CodesByValue(levels);
        return [.. names.Select(name => byText.TryGetValue(name, out int code) ? code : CodeOfValue(name, byValue))];
    }

    /// <summary>The texts that stand for each level: its own, with its accents joined or split, and some others by value.</summary>
    public static Dictionary<string, int> CodesByText(string[] levels, IEnumerable<string> otherSpellings)
    {
        Dictionary<string, int> codes = [];
        foreach ((int code, string level) in levels.Index())
            codes[level] = code;
        foreach ((int code, string level) in levels.Index())
        {
            codes.TryAdd(Accents.Split(level), code);
            codes.TryAdd(Accents.Join(level), code);
        }

        var byValue = new Lazy<Dictionary<double, int>>(() => CodesByValue(levels));
        foreach (string spelling in otherSpellings)
        {
            if (CodeOfValue(spelling, byValue.Value) is >= 0 and var code)
                codes.TryAdd(spelling, code);
        }
        return codes;
    }

    private static int CodeOfValue(string text, Dictionary<double, int> byValue) =>
        NumberOf(text) is { } number && byValue.TryGetValue(number, out int code) ? code : Step.NoCode;

    // Where several levels are worth one number, as 1 and 01 are, it stands for the plain one or for none.
    private static Dictionary<double, int> CodesByValue(string[] levels)
    {
        Dictionary<double, int> codes = [];
        foreach (
            IGrouping<double?, int> twins in Enumerable.Range(0, levels.Length).GroupBy(code => NumberOf(levels[code]))
        )
        {
            int[] candidates = twins.Count() == 1 ? [.. twins] : [.. twins.Where(code => IsPlainNumber(levels[code]))];
            if (twins.Key is { } number && candidates is [var only])
                codes[number] = only;
        }
        return codes;
    }
}
