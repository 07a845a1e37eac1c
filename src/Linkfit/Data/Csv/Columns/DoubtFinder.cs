namespace Linkfit.Csv;

/// <summary>Looks for signs that a column of labels was meant as something else, such as numbers with a slip.</summary>
/// <param name="text">A column that could be read only as labels.</param>
/// <param name="mark">The decimal mark that its numbers would have.</param>
internal sealed class DoubtFinder(Column text, char mark)
{
    /// <summary>A column is mostly of one kind when at least this share of the cells that are present is.</summary>
    private const double Majority = 0.5;

    /// <summary>More different numbers than this are measurements, and not the steps of a scale.</summary>
    private const int MaxCategories = 20;

    private const string AmbiguousMark =
        "has a mark that may be decimal or may group thousands. Correct it, or give the decimal mark (--decimal).";

    private const string MissingAdvice = "Correct it, or name it as a code for missing (--missing).";
    private const string NotANumber = "is not a number, but the column is mostly numbers. " + MissingAdvice;
    private const string AmongNumbers = "is not a number, but the column's other values are. " + MissingAdvice;
    private const string NotADate = "is not a date, but the column is mostly dates. " + MissingAdvice;
    private const string AmongDates = "is not a date, but the column's other values are. " + MissingAdvice;
    private const string NotABoolean = "is neither true nor false, but the column mostly is. " + MissingAdvice;
    private const string DecoratedNumber = "is a number with a sign or unit attached. Remove those from the column.";
    private const string UnusualNumber = "looks like a number. Write numbers as -1234.5.";
    private const string TimeOfDay = "looks like a time. Write times as numbers, such as hours.";

    private const string LocalDate =
        "looks like a date whose order of day and month is unknown. Write dates as 2024-01-31.";

    private const string SpeltDate = "looks like a date. Write dates as 2024-01-31.";

    private readonly long[] levelCounts = text.CountLevels();

    /// <summary>The first doubt that applies, or null if the labels look as if they were meant.</summary>
    public Doubt? Find()
    {
        if (text.Levels.All(Cells.IsGroupedNumber))
            return FirstCell(level => !IsNumber(level), AmbiguousMark) ?? FirstCell(HasMark, AmbiguousMark);
        if (text.Origin.IsStoredAsText && AreCategories(text.Levels))
            return null;

        return FirstExceptionIfMostly(IsAnyNumber, NotANumber)
            ?? FirstExceptionIfMostly(IsDate, NotADate)
            ?? FirstExceptionIfMostly(IsBoolean, NotABoolean)
            ?? FirstStandInAmongNumbers()
            ?? FirstStandInAmongDates()
            ?? FirstExampleIfMostly(NumberLikes.IsDecorated, DecoratedNumber)
            ?? FirstExampleIfMostly(NumberLikes.IsUnusual, UnusualNumber)
            ?? FirstExampleIfMostly(DateCells.IsLocalDate, LocalDate)
            ?? FirstExampleIfMostly(DateCells.IsSpeltDate, SpeltDate)
            ?? FirstOfManyTimes();
    }

    /// <summary>
    /// Whether the numbers among some labels are codes, or the few steps of a scale such as 0, 1 and 2+.
    /// </summary>
    public static bool AreCategories(string[] levels)
    {
        string[] numbers = [.. levels.Where(Cells.IsGroupedNumber)];
        if (numbers.Length == 0)
            return false;
        if (numbers.Any(number => Spellings.IsPadded(number)))
            return true;
        return numbers.Length <= MaxCategories && !levels.Any(SuggestsMeasurements);
    }

    // A fraction, a stand-in for a value, or a number typed with the letter O or l.
    private static bool SuggestsMeasurements(string level)
    {
        bool hasDigits = level.Any(char.IsAsciiDigit);
        bool isMistyped =
            hasDigits && !Cells.IsNumber(level) && Cells.IsNumber(level.Replace('O', '0').Replace('l', '1'));
        return (hasDigits && HasMark(level)) || isMistyped || NumberLikes.IsPlaceholder(level);
    }

    private static bool HasMark(string level) => level.AsSpan().ContainsAny('.', ',');

    private static bool IsStandIn(string level) => NumberLikes.IsPlaceholder(level) || NumberLikes.IsBound(level);

    private static bool IsDate(string level) => IsoDates.ParseDays(level) is not null;

    private static bool IsBoolean(string level) => bool.TryParse(level, out _);

    private bool IsNumber(string level) => Cells.TryNumber(level, mark, out _);

    private bool IsAnyNumber(string level) => Cells.TryGroupedNumber(level, mark, out _);

    // A stand-in for a value, such as "." or "<0.5", may fill most rows, so here the labels count and not the rows.
    private Doubt? FirstStandInAmongNumbers()
    {
        string[] numbers = [.. text.Levels.Where(IsAnyNumber)];
        if (numbers.Length == 0)
            return null;

        string[] others = [.. text.Levels.Where(level => !IsAnyNumber(level))];

        // Beside a bound, a word such as ND or BLQ is a stand-in too.
        bool allowsWords = others.Any(NumberLikes.IsBound);
        bool othersAreStandIns = others.All(level => IsStandIn(level) || (allowsWords && !level.Any(char.IsDigit)));
        bool areMeasurements = numbers.Length > MaxCategories || numbers.Any(HasMark);
        bool isSuspect = othersAreStandIns || (areMeasurements && numbers.Length > others.Length);
        return isSuspect ? FirstCell(level => !IsAnyNumber(level), AmongNumbers) : null;
    }

    private Doubt? FirstStandInAmongDates()
    {
        int dates = text.Levels.Count(IsDate);
        bool othersAreStandIns = text.Levels.All(level => NumberLikes.IsPlaceholder(level) || IsDate(level));
        bool isSuspect = dates > 0 && (othersAreStandIns || dates > Majority * text.Levels.Length);
        return isSuspect ? FirstCell(level => !IsDate(level), AmongDates) : null;
    }

    // A few times, such as the starts of shifts, are ordinary labels.
    private Doubt? FirstOfManyTimes() =>
        text.Levels.Length > MaxCategories ? FirstExampleIfMostly(DateCells.IsTime, TimeOfDay) : null;

    private Doubt? FirstExceptionIfMostly(Func<string, bool> test, string reason) =>
        Rows(test) >= Majority * levelCounts.Sum() ? FirstCell(level => !test(level), reason) : null;

    // Placeholders say nothing of what the other cells are.
    private Doubt? FirstExampleIfMostly(Func<string, bool> test, string reason)
    {
        long telling = levelCounts.Sum() - Rows(NumberLikes.IsPlaceholder);
        return Rows(test) >= Majority * telling ? FirstCell(test, reason) : null;
    }

    private long Rows(Func<string, bool> test) => levelCounts.Where((_, k) => test(text.Levels[k])).Sum();

    /// <summary>A doubt about the first cell that passes a test, or null if none does.</summary>
    private Doubt? FirstCell(Func<string, bool> test, string reason)
    {
        bool[] passes = Array.ConvertAll(text.Levels, level => test(level));
        int row = Array.FindIndex(text.Codes, 0, text.Count, code => code >= 0 && passes[code]);
        if (row < 0)
            return null;
        return new(row, $"{reason} If the values are labels, write factor({text.Name}).");
    }
}
