using System.Globalization;

namespace Linkfit;

/// <summary>Converts decimals for tables and scorers alike, so that both put a value on the same side of a break.</summary>
internal static class Decimals
{
    /// <summary>Doubles hold every whole number up to this one.</summary>
    private const ulong LargestExactWhole = 1UL << 53;

    /// <summary>Doubles hold every power of ten up to this one.</summary>
    private const int LargestExactScale = 22;

    /// <summary>Room for a sign, a point and 29 digits.</summary>
    private const int LongestText = 31;

    /// <summary>A decimal's own conversion can miss the nearest double. This allocates nothing.</summary>
    public static double NearestDouble(decimal exact)
    {
        // A decimal zero may have a sign.
        if (exact == 0)
            return 0;
        if (IsRatioOfDoubles(exact))
            return (double)exact;

        Span<char> text = stackalloc char[LongestText];
        _ = exact.TryFormat(text, out int length, provider: CultureInfo.InvariantCulture);
        return double.Parse(text[..length], CultureInfo.InvariantCulture);
    }

    // Then the conversion is one division, which rounds correctly.
    private static bool IsRatioOfDoubles(decimal exact)
    {
        Span<int> words = stackalloc int[4];
        decimal.GetBits(exact, words);
        var digits = new UInt128((uint)words[2], ((ulong)(uint)words[1] << 32) | (uint)words[0]);
        return digits <= LargestExactWhole && exact.Scale <= LargestExactScale;
    }
}
