// The core's files that are compiled in here use members of .NET that .NET Standard 2.0 lacks. This folder has them.
namespace Linkfit;

internal static class NumberPolyfills
{
    extension(double)
    {
        public static bool IsFinite(double x) => !double.IsNaN(x) && !double.IsInfinity(x);

        public static bool IsInteger(double x) => double.IsFinite(x) && x == Math.Floor(x);
    }

    extension(Math)
    {
        public static int Clamp(int x, int low, int high) => Math.Min(Math.Max(x, low), high);

        public static double Clamp(double x, double low, double high) => Math.Min(Math.Max(x, low), high);

        public static (int Quotient, int Remainder) DivRem(int a, int b) => (a / b, a % b);

        public static double BitIncrement(double x)
        {
            if (x == 0 || !(x < double.PositiveInfinity))
                return x == 0 ? double.Epsilon : x;
            return BitConverter.Int64BitsToDouble(BitConverter.DoubleToInt64Bits(x) + Math.Sign(x));
        }
    }

    extension(TimeSpan)
    {
        public static long MillisecondsPerDay => TimeSpan.TicksPerDay / TimeSpan.TicksPerMillisecond;
    }

    extension(DateTime)
    {
        public static DateTime UnixEpoch => DateTimeOffset.FromUnixTimeSeconds(0).UtcDateTime;
    }

    extension(Enum)
    {
        public static T Parse<T>(string name)
            where T : struct => (T)Enum.Parse(typeof(T), name);
    }
}

internal static class TimePolyfills
{
    extension(DateTimeOffset)
    {
        public static DateTimeOffset UnixEpoch => DateTimeOffset.FromUnixTimeSeconds(0);
    }
}

internal static class HashCode
{
    /// <summary>A small odd prime, as is usual for a polynomial hash.</summary>
    private const int Multiplier = 31;

    public static int Combine(int first, int second) => unchecked(first * Multiplier + second);
}
