using Linkfit.Csv;

namespace Linkfit;

/// <summary>A column in the role of labels: a factor's levels, strata, clusters or the sides of a table.</summary>
/// <remarks>
/// A file's numbers go by their value, as in R, unless that would merge codes such as 042 and 42. Then the whole column
/// goes by its spelling. All its rows decide this, so that every subset of them gets the same labels.
/// </remarks>
internal sealed class ColumnLabels
{
    /// <summary>The level of each spelling that is not itself the name of one.</summary>
    private readonly Dictionary<string, string> levelOfSpelling = [];

    private ColumnLabels(int[] codes, string[] levels)
    {
        Codes = codes;
        Levels = levels;
    }

    /// <summary>Each row's index in the levels, or −1.</summary>
    public int[] Codes { get; }

    /// <summary>Text in the order of <see cref="LabelCollector.Order"/>, and numbers by value.</summary>
    public string[] Levels { get; }

    /// <summary>Whether each spelling is a level of its own.</summary>
    public bool GoesBySpelling { get; private init; }

    /// <summary>What was unclear, and how it was taken.</summary>
    public string? Warning { get; private init; }

    /// <summary>Whether the levels alone would not tell how to read another spelling of one of them.</summary>
    public bool DependsOnSpelling =>
        GoesBySpelling ? Levels.Any(level => Cells.IsNumber(level)) : levelOfSpelling.Count > 0;

    /// <summary>
    /// Null for a column whose values alone are its labels, since it has no spellings that could matter.
    /// </summary>
    public static ColumnLabels? Of(Column column)
    {
        if (column.Kind == ColumnKind.Text)
        {
            return new(column.Codes, column.Levels)
            {
                GoesBySpelling = true,
                Warning = LookAlikes.Warning(column.Name, column.Levels),
            };
        }

        if (column.Kind != ColumnKind.Number || column.Spellings is not { } spellings)
            return null;
        var twins = new NumberTwins(spellings, column.Origin.IsStoredAsText);
        return twins.HasLostDigits ? null : OfNumbers(spellings, twins);
    }

    /// <summary>The level that some text stands for, such as 501 for 00501, or else the text itself.</summary>
    public string LevelNamed(string text)
    {
        if (levelOfSpelling.TryGetValue(text, out string? level))
            return level;
        if (Levels.Contains(text))
            return text;

        string split = Accents.Split(text);
        return Array.Find(Levels, candidate => Accents.Split(candidate) == split) ?? text;
    }

    /// <summary>The spellings with leading zeros that stand for some of the levels.</summary>
    public IEnumerable<string> PaddedSpellingsOf(IEnumerable<string> levels)
    {
        HashSet<string> wanted = [.. levels];
        return levelOfSpelling.Keys.Where(text => Spellings.IsPadded(text) && wanted.Contains(levelOfSpelling[text]));
    }

    private static ColumnLabels OfNumbers(Spellings spellings, NumberTwins twins)
    {
        Column text = spellings.Text;
        List<string> levels = [];
        int[] codeOfSpelling = new int[text.Levels.Length];
        foreach (int k in twins.SpellingsByValue)
        {
            // Numbers so close that they print alike share a level.
            string level = twins.StayApart ? text.Levels[k] : ValueLabels.Of(ColumnKind.Number, spellings.Values[k]);
            if (levels.Count == 0 || levels[^1] != level)
                levels.Add(level);
            codeOfSpelling[k] = levels.Count - 1;
        }

        int[] codes = new int[text.Count];
        for (int row = 0; row < codes.Length; row++)
            codes[row] = text.Codes[row] < 0 ? Column.MissingCode : codeOfSpelling[text.Codes[row]];

        var labels = new ColumnLabels(codes, [.. levels]) { GoesBySpelling = twins.StayApart, Warning = twins.Warning };
        foreach ((int k, string spelling) in text.Levels.Index())
        {
            if (spelling != levels[codeOfSpelling[k]])
                labels.levelOfSpelling[spelling] = levels[codeOfSpelling[k]];
        }
        return labels;
    }
}
