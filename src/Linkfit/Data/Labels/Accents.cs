using System.Text;

namespace Linkfit;

/// <summary>Tells when two labels differ only in whether an accent is part of its letter or follows it.</summary>
/// <remarks>string.Normalize needs ICU, which a trimmed program or a small container may not have.</remarks>
internal static partial class Accents
{
    // A Korean syllable is numbered by its initial, its vowel and its final, as section 3.12 of Unicode sets out.
    private const char FirstSyllable = '\uAC00';
    private const char LastSyllable = '\uD7A3';
    private const char FirstInitial = '\u1100';
    private const char FirstVowel = '\u1161';
    private const char NoFinal = '\u11A7';
    private const int Vowels = 21;
    private const int Finals = 28;

    private static readonly Lazy<Dictionary<char, (char Letter, char Accent)>> PartsOfLetter = new(ListParts);

    private static readonly Lazy<Dictionary<(char Letter, char Accent), char>> LetterOfParts = new(() =>
        PartsOfLetter
            .Value.GroupBy(pair => pair.Value, pair => pair.Key)
            .ToDictionary(letters => letters.Key, letters => letters.First())
    );

    /// <summary>For each label that is another with its accents split off, that other.</summary>
    public static Dictionary<string, string> Merges(IReadOnlyCollection<string> labels)
    {
        Dictionary<string, string> merges = [];
        if (!labels.Any(HasSeparateAccent))
            return merges;

        foreach (IGrouping<string, string> twins in labels.GroupBy(Split))
        {
            string composed = twins.Order(StringComparer.Ordinal).MinBy(label => label.Length)!;
            foreach (string label in twins.Where(label => label != composed))
                merges[label] = composed;
        }
        return merges;
    }

    /// <summary>The text with each accent after its letter, in Unicode's order.</summary>
    public static string Split(string text)
    {
        if (Ascii.IsValid(text))
            return text;

        var split = new StringBuilder();
        foreach (char character in text)
            AppendParts(split, character);
        return split.ToString();
    }

    /// <summary>The text with each accent that has a letter of its own joined into that letter.</summary>
    public static string Join(string text)
    {
        if (!HasSeparateAccent(text))
            return text;

        var joined = new StringBuilder();
        foreach (char character in Split(text))
        {
            if (joined.Length > 0 && LetterOfParts.Value.TryGetValue((joined[^1], character), out char letter))
                joined[^1] = letter;
            else
                joined.Append(character);
        }
        return joined.ToString();
    }

    private static bool HasSeparateAccent(string label) => !Ascii.IsValid(label) && label.Any(IsCombining);

    // The blocks of diacritical marks and of Korean letters, and the two voicing marks of kana.
    private static bool IsCombining(char character) =>
        character is (>= '\u0300' and <= '\u036F') or (>= FirstInitial and <= '\u11FF') or '\u3099' or '\u309A';

    private static void AppendParts(StringBuilder split, char character)
    {
        if (character is >= FirstSyllable and <= LastSyllable)
        {
            AppendSyllable(split, character - FirstSyllable);
        }
        else if (PartsOfLetter.Value.TryGetValue(character, out (char Letter, char Accent) parts))
        {
            AppendParts(split, parts.Letter);
            AppendInOrder(split, parts.Accent);
        }
        else
        {
            AppendInOrder(split, character);
        }
    }

    private static void AppendSyllable(StringBuilder split, int syllable)
    {
        split.Append((char)(FirstInitial + syllable / (Vowels * Finals)));
        split.Append((char)(FirstVowel + syllable / Finals % Vowels));
        if (syllable % Finals > 0)
            split.Append((char)(NoFinal + syllable % Finals));
    }

    private static void AppendInOrder(StringBuilder split, char character)
    {
        int order = OrderOf(character);
        int place = split.Length;
        while (order > 0 && place > 0 && OrderOf(split[place - 1]) > order)
            place--;
        split.Insert(place, character);
    }

    private static int OrderOf(char character)
    {
        if (!IsCombining(character))
            return 0;
        return Array.Find(Compositions, composition => composition.Accent == character)?.Order ?? 0;
    }

    private static Dictionary<char, (char Letter, char Accent)> ListParts()
    {
        Dictionary<char, (char Letter, char Accent)> parts = [];
        foreach (Composition composition in Compositions)
        {
            foreach (string pair in composition.Pairs.Split(' '))
                parts[pair[1]] = (pair[0], composition.Accent);
        }
        return parts;
    }
}
