using System.Globalization;

namespace Linkfit.Csv;

/// <summary>Recognises the ways of writing a date other than ISO 8601, which are not read.</summary>
internal static class DateCells
{
    /// <summary>As in Jan and Feb.</summary>
    private const int ShortestMonthName = 3;

    /// <summary>
    /// How the months begin in German, French, Spanish, Italian, Portuguese and Dutch, where English differs.
    /// </summary>
    private static readonly string[] OtherMonthStarts =
    [
        .. "jan ene gen feb fév fev mär mrz mrt maa mar avr abr apr mai may mag mei".Split(' '),
        .. "jui jun giu jul lug aoû aug ago sep set okt oct ott out nov dez déc dec dic".Split(' '),
    ];

    /// <summary>01/02/2024 and 1.2.24 13:00, in which the order of day and month depends on the country.</summary>
    public static bool IsLocalDate(string cell)
    {
        string beforeTime = cell.Replace(". ", ".", StringComparison.Ordinal).Split(' ', 'T', ',')[0];
        string[] parts = beforeTime.TrimEnd('.', '日').Split('/', '.', '-', '年', '月');
        return parts.Length == 3 && parts.All(IsDayMonthOrYear);
    }

    /// <summary>
    /// 15 Mar 2024, 01JAN2024:10:00 and March 1st, 2024. A month with only a year is an ordinary label.
    /// </summary>
    public static bool IsSpeltDate(string cell)
    {
        string[] numbers = RunsOf(cell, char.IsAsciiDigit);
        bool hasDayAndYear = numbers.Length == 2 || (numbers.Length > 2 && cell.Contains(':'));
        if (!hasDayAndYear || !numbers.All(number => IsDayMonthOrYear(number) || cell.Contains(':')))
            return false;

        bool hasFullYear = numbers.Any(number => number.Length == "yyyy".Length);
        bool hasDay = numbers.Any(number => number.Length <= "dd".Length);
        string[] words = RunsOf(cell, char.IsLetter);
        return hasDay && (words.Any(IsEnglishMonth) || (hasFullYear && words.Any(MayBeMonth)));
    }

    /// <summary>9:30, 09:30:15.5 and 9:30 PM.</summary>
    public static bool IsTime(string cell)
    {
        string[] parts = cell.Split(' ', '.')[0].Split(':');
        return parts is [{ Length: > 0 }, { Length: 2 }, ..] && parts.All(part => part.All(char.IsAsciiDigit));
    }

    private static string[] RunsOf(string cell, Func<char, bool> belongs)
    {
        string spaced = string.Concat(cell.Select(character => belongs(character) ? character : ' '));
        return spaced.Split(' ', StringSplitOptions.RemoveEmptyEntries);
    }

    private static bool IsDayMonthOrYear(string part) => part.Length is 1 or 2 or 4 && part.All(char.IsAsciiDigit);

    private static bool IsEnglishMonth(string word)
    {
        if (word.Length < ShortestMonthName)
            return false;
        string[] months = CultureInfo.InvariantCulture.DateTimeFormat.MonthNames;
        return months.Any(month => month.StartsWith(word, StringComparison.OrdinalIgnoreCase));
    }

    private static bool MayBeMonth(string word) =>
        OtherMonthStarts.Any(start => word.StartsWith(start, StringComparison.OrdinalIgnoreCase));
}
