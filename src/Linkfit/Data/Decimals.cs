using System.Globalization;
using System.Numerics;

namespace Linkfit;

/// <summary>Converts decimals for tables and scorers alike, so that both put a value on the same side of a break.</summary>
internal static class Decimals
{
    private const int LargestScale = 28;

    private const int WordBits = 64;

    private const int ExponentBias = 1023;

    private const int FractionBits = 52;

    /// <summary>Both factors and their product are cut short, and each cut takes less than one from the product.</summary>
    private const int LargestShortfall = 3;

    /// <summary>Room for a sign, a point and 29 digits.</summary>
    private const int LongestText = 31;

    private static readonly LeadingBits[] UnitOfScale = [.. Enumerable.Range(0, LargestScale + 1).Select(UnitOf)];

    /// <summary>A decimal's own conversion can miss the nearest double. This allocates nothing.</summary>
    public static double NearestDouble(decimal exact)
    {
        Span<int> words = [0, 0, 0, 0];
        decimal.GetBits(exact, words);
        var digits = new UInt128((uint)words[2], ((ulong)(uint)words[1] << 32) | (uint)words[0]);

        // A decimal zero may have a sign, which is dropped.
        if (digits == 0)
            return 0;

        LeadingBits whole = LeadingBitsOf(digits);
        LeadingBits unit = UnitOfScale[exact.Scale];
        long product = (long)Math.BigMul(whole.Bits, unit.Bits, out _);
        bool isNearHalfway = (double)product != (double)(product + LargestShortfall);
        if (isNearHalfway)
            return Parsed(exact);

        double size = product * PowerOfTwo(whole.Exponent + unit.Exponent + WordBits);
        return decimal.IsNegative(exact) ? -size : size;
    }

    private static LeadingBits LeadingBitsOf(UInt128 digits)
    {
        int zeros = (int)UInt128.LeadingZeroCount(digits);
        return new((ulong)((digits << zeros) >> WordBits), WordBits - zeros);
    }

    // Math.ScaleB also allows for overflow, which no decimal comes near, and is slower for it.
    private static double PowerOfTwo(int exponent) =>
        BitConverter.Int64BitsToDouble((long)(exponent + ExponentBias) << FractionBits);

    // 10^−scale, with the top bit clear so that a product fits a long.
    private static LeadingBits UnitOf(int scale)
    {
        BigInteger powerOfTen = BigInteger.Pow(10, scale);
        int shift = (int)powerOfTen.GetBitLength() + WordBits - 2;
        BigInteger justBelowPowerOfTwo = (BigInteger.One << shift) - 1;
        return new((ulong)(justBelowPowerOfTwo / powerOfTen), -shift);
    }

    // Always right, but it takes longer than scoring a record.
    private static double Parsed(decimal exact)
    {
        Span<char> text = stackalloc char[LongestText];
        _ = exact.TryFormat(text, out int length, provider: CultureInfo.InvariantCulture);
        return double.Parse(text[..length], CultureInfo.InvariantCulture);
    }

    /// <summary>A number of at least Bits · 2^Exponent, and at most (Bits + 1) · 2^Exponent.</summary>
    private readonly record struct LeadingBits(ulong Bits, int Exponent);
}
