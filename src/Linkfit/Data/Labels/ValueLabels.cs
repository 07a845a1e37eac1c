using System.Globalization;

namespace Linkfit;

/// <summary>Names a number, a boolean or a date as a level of a factor.</summary>
internal static class ValueLabels
{
    /// <summary>
    /// Whole numbers below this are named by all their digits, which covers every exact one, up to 2^53.
    /// </summary>
    private const double WholeLabelLimit = 1e17;

    /// <summary>The name of a value as a factor's level.</summary>
    public static string Of(ColumnKind kind, double value) =>
        kind switch
        {
            ColumnKind.Boolean => value == 0 ? "FALSE" : "TRUE",
            ColumnKind.Date => DateLabel(value),
            _ => NumberLabel(value),
        };

    private static string DateLabel(double days)
    {
        // A typed file can hold a date outside the years 1 to 9999.
        double milliseconds = Math.Round(days * TimeSpan.MillisecondsPerDay);
        double earliest = (DateTime.MinValue - DateTime.UnixEpoch).TotalMilliseconds;
        double end = (DateTime.MaxValue.Date - DateTime.UnixEpoch).TotalMilliseconds + TimeSpan.MillisecondsPerDay;
        if (milliseconds < earliest || milliseconds >= end)
            return $"day {NumberLabel(days)}";

        DateTime time = DateTime.UnixEpoch.AddMilliseconds(milliseconds);
        string format = double.IsInteger(days) ? "yyyy-MM-dd" : "yyyy-MM-dd HH:mm:ss.FFF";
        return time.ToString(format, CultureInfo.InvariantCulture);
    }

    // Numbers keep 15 digits, as in R, and whole ones keep all.
    private static string NumberLabel(double value)
    {
        bool keepsAllDigits = double.IsInteger(value) && Math.Abs(value) < WholeLabelLimit;
        double withoutNegativeZero = value + 0.0;
        return withoutNegativeZero.ToString(keepsAllDigits ? "F0" : "g15", CultureInfo.InvariantCulture);
    }
}
