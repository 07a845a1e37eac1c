namespace Linkfit.Csv;

/// <summary>Decides what a column of a text file or a sheet holds, from the different cells in it.</summary>
internal static class TextColumns
{
    /// <summary>The least number whose digits would be grouped.</summary>
    private const double Thousand = 1000;

    private static readonly DecimalMark UnknownMark = new('.', IsCertain: false);

    /// <summary>
    /// Numbers, booleans or dates if every label reads as one; otherwise labels, with a doubt if they look like a
    /// mistake.
    /// </summary>
    /// <param name="text">The column as labels. Its origin gives the decimal mark of the rest of the file.</param>
    public static Column Interpret(Column text)
    {
        DecimalMark fileMark = text.Origin.Mark ?? UnknownMark;
        if (!MayBeGrouped(text.Levels, fileMark) && TryConvert(text, ColumnKind.Number, ParsePlain) is { } plain)
            return plain;
        if (TryConvert(text, ColumnKind.Boolean, ParseBoolean) is { } booleans)
            return booleans;
        if (TryConvert(text, ColumnKind.Date, IsoDates.ParseDays) is { } dates)
            return dates;

        // The column's own cells outrank the rest of the file.
        DecimalMark ownMark = MarkShownBy(text.Levels) ?? fileMark;
        if (TryConvertToNumbers(text, ownMark) is { } numbers)
            return ownMark.IsCertain ? numbers.From(numbers.Origin with { MarkToRecall = ownMark.Character }) : numbers;

        Doubt? doubt = new DoubtFinder(text, ownMark.Character).Find();
        return new(text.Name, text.Codes, text.Levels, text.Count) { Doubt = doubt, Origin = text.Origin };

        double? ParsePlain(string level) => Cells.TryNumber(level, fileMark.Character, out double value) ? value : null;
    }

    /// <summary>
    /// A warning if labels that a typed file stores as text look like measurements or dates, or else null. The file is
    /// believed, since its writer chose the type.
    /// </summary>
    public static string? CaveatOfStoredText(string column, string[] levels)
    {
        string[] values = [.. levels.Where(level => !Cells.IsMissing(level) && !NumberLikes.IsPlaceholder(level))];
        bool areNumbers = values.All(Cells.IsGroupedNumber) && !DoubtFinder.AreCategories(values);
        bool areDates = values.All(level => IsoDates.ParseDays(level) is not null || DateCells.IsLocalDate(level));
        if (values.Length == 0 || !(areNumbers || areDates))
            return null;

        return $"Column '{column}' is stored as text, so values such as '{Spelling.Shorten(values[0])}' were taken as "
            + $"labels. Store it as what it holds, or write factor({column}).";
    }

    // 1.200 beside 950, with nothing to say that the point is decimal.
    private static bool MayBeGrouped(string[] levels, DecimalMark mark)
    {
        if (!mark.MayGroupThousands || !levels.Any(level => level.Contains('.')))
            return false;
        if (levels.Any(level => Cells.ShowsMark(level, '.') || IsUngroupedThousands(level)))
            return false;

        // A program that writes 1.200 for 1.2 would not write 950 for 950.000.
        bool mixesFormats =
            levels.Any(level => level.Contains('.') && level.EndsWith('0'))
            && levels.Any(level => !level.Contains('.'));
        return mark.UsuallyGroupsThousands || mixesFormats;

        static bool IsUngroupedThousands(string level) =>
            !level.Contains('.') && Cells.TryNumber(level, '.', out double value) && Math.Abs(value) >= Thousand;
    }

    private static double? ParseBoolean(string level)
    {
        if (!bool.TryParse(level, out bool truth))
            return null;
        return truth ? 1 : 0;
    }

    /// <summary>The decimal mark that the levels show, or null if they show neither or both.</summary>
    private static DecimalMark? MarkShownBy(string[] levels)
    {
        bool showsPoint = levels.Any(level => Cells.ShowsMark(level, '.'));
        bool showsComma = levels.Any(level => Cells.ShowsMark(level, ','));
        if (showsPoint == showsComma)
            return null;
        return new(showsPoint ? '.' : ',', IsCertain: true);
    }

    private static Column? TryConvertToNumbers(Column text, DecimalMark mark)
    {
        bool isAmbiguous = !mark.IsCertain && text.Levels.Any(level => level.AsSpan().ContainsAny('.', ','));
        if (isAmbiguous || HasStrayGrouping(text.Levels, mark.Character))
            return null;
        return TryConvert(text, ColumnKind.Number, Parse);

        double? Parse(string level) => Cells.TryGroupedNumber(level, mark.Character, out double value) ? value : null;
    }

    // One 1,234 among plain fractions below a thousand is a slip of the decimal mark, not a grouped number.
    private static bool HasStrayGrouping(string[] levels, char mark)
    {
        string[] suspects = [.. levels.Where(level => !Cells.TryNumber(level, mark, out _))];
        bool readWithOtherMark = suspects.Length > 0 && suspects.All(Cells.IsNumber);
        return readWithOtherMark && levels.Any(level => SpeaksAgainstGrouping(level, mark));
    }

    // A plain number with a fraction, or one that is large enough to be grouped and is not.
    private static bool SpeaksAgainstGrouping(string level, char mark)
    {
        if (!Cells.TryNumber(level, mark, out double value))
            return false;
        return level.Contains(mark) || Math.Abs(value) >= Thousand;
    }

    /// <summary>The column as another kind, or null unless every level can be parsed.</summary>
    private static Column? TryConvert(Column text, ColumnKind kind, Func<string, double?> parse)
    {
        double[] levelValues = new double[text.Levels.Length];
        for (int k = 0; k < levelValues.Length; k++)
        {
            if (parse(text.Levels[k]) is not { } value)
                return null;
            levelValues[k] = value;
        }

        double[] numbers = new double[text.Count];
        for (int row = 0; row < numbers.Length; row++)
        {
            int code = text.Codes[row];
            numbers[row] = code < 0 ? double.NaN : levelValues[code];
        }
        return new(text.Name, kind, numbers, text.Count) { Origin = text.Origin with { SpellingOf = SpellingOf } };

        string SpellingOf(int row) => text.Levels[text.Codes[row]];
    }
}
