using System.Globalization;

namespace Linkfit.Csv;

/// <summary>Reads ISO 8601 dates.</summary>
internal static class IsoDates
{
    private const string IsoDate = "yyyy-MM-dd";
    private const string IsoSeconds = "yyyy-MM-dd HH:mm:ss";

    /// <summary>The decimals of a second that .NET can parse. Nanoseconds have two more.</summary>
    private const int MaxSecondDecimals = 7;

    // K takes Z, +02:00, +0200 or nothing, and zz takes +02.
    private static readonly string[] IsoForms =
    [
        IsoDate,
        "yyyy-MM-dd HH:mmK",
        IsoSeconds + ".FFFFFFFK",
        IsoSeconds + ".FFFFFFF K",
        IsoSeconds + ".FFFFFFFzz",
    ];

    /// <summary>
    /// The days since 1970, or null if the cell is no ISO date. A time without a zone is taken as UTC.
    /// </summary>
    public static double? ParseDays(string cell)
    {
        // A quick look spares most labels the parser.
        bool startsWithYear = cell.Length >= IsoDate.Length && cell["yyyy".Length] == '-';
        if (!startsWithYear)
            return null;

        bool isDate = DateTimeOffset.TryParseExact(
            InParsedForm(cell),
            IsoForms,
            CultureInfo.InvariantCulture,
            DateTimeStyles.AssumeUniversal,
            out DateTimeOffset time
        );
        return isDate ? (time - DateTimeOffset.UnixEpoch).TotalDays : null;
    }

    // With a space before the time, Z for UTC, and no more decimals than can be parsed.
    private static string InParsedForm(string cell)
    {
        if (cell.Length == IsoDate.Length)
            return cell;

        string time = cell.Replace(" UTC", "Z", StringComparison.Ordinal)
            .Replace(" GMT", "Z", StringComparison.Ordinal);
        time = time.Replace('T', ' ');
        int firstExtraDecimal = IsoSeconds.Length + ".".Length + MaxSecondDecimals;
        bool hasFraction = time.Length > firstExtraDecimal && time[IsoSeconds.Length] == '.';
        if (!hasFraction)
            return time;

        int decimals = time.Skip(IsoSeconds.Length + 1).TakeWhile(character => character is >= '0' and <= '9').Count();
        return decimals > MaxSecondDecimals ? time.Remove(firstExtraDecimal, decimals - MaxSecondDecimals) : time;
    }
}
