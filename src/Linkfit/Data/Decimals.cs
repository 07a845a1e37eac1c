using System.Globalization;
using Linkfit.Numerics;

namespace Linkfit;

/// <summary>Converts decimals for tables and scorers alike, so that both put a value on the same side of a break.</summary>
internal static class Decimals
{
    private const int LargestScale = 28;

    /// <summary>A decimal's digits are three words of 32 bits.</summary>
    private const double WordBase = 1UL << 32;

    /// <summary>Stretches what rounding left over by far more than its own error.</summary>
    private const double SafetyFactor = 1 + 1e-9;

    /// <summary>Room for a sign, a point and 29 digits.</summary>
    private const int LongestText = 31;

    private static readonly DoubleDouble[] UnitOfScale = Units();

    /// <summary>A decimal's own conversion can miss the nearest double. This allocates nothing.</summary>
    public static double NearestDouble(decimal exact)
    {
        DoubleDouble size = DigitsOf(exact) * UnitOfScale[exact.Scale];
        bool isNearHalfway = size.High + size.Low * SafetyFactor != size.High;
        if (isNearHalfway)
            return Parsed(exact);

        // A decimal zero may have a sign, which is dropped.
        return decimal.IsNegative(exact) ? 0 - size.High : size.High;
    }

    private static DoubleDouble DigitsOf(decimal exact)
    {
        Span<int> words = stackalloc int[4];
        decimal.GetBits(exact, words);
        DoubleDouble upper = DoubleDouble.TwoSum((uint)words[2] * WordBase * WordBase, (uint)words[1] * WordBase);

        // The low part and the last word are both whole and small, so their sum is exact.
        return DoubleDouble.TwoSum(upper.High, upper.Low + (uint)words[0]);
    }

    // Always right, but it takes longer than scoring a record.
    private static double Parsed(decimal exact)
    {
        Span<char> text = stackalloc char[LongestText];
        _ = exact.TryFormat(text, out int length, provider: CultureInfo.InvariantCulture);
        return double.Parse(text[..length], CultureInfo.InvariantCulture);
    }

    private static DoubleDouble[] Units()
    {
        var units = new DoubleDouble[LargestScale + 1];
        DoubleDouble powerOfTen = 1;
        for (int scale = 0; scale <= LargestScale; scale++)
        {
            units[scale] = 1 / powerOfTen;
            powerOfTen *= 10;
        }
        return units;
    }
}
