namespace Linkfit.Numerics;

/// <summary>
/// Finds the values at some ranks among more numbers than can be sorted. Each pass over them settles sixteen more bits of
/// each answer, by counting the numbers that agree with it so far.
/// </summary>
internal static class RankSelection
{
    private const int BitsPerPass = 16;
    private const ulong SignBit = 1UL << 63;

    /// <param name="pages">The values, each with how many times it counts.</param>
    /// <param name="ranks">Whole numbers, counted from 0.</param>
    public static double[] Of(IEnumerable<(double X, double Count)[]> pages, double[] ranks)
    {
        ulong[] prefixes = new ulong[ranks.Length];
        double[] remaining = [.. ranks];
        for (int shift = 64 - BitsPerPass; shift >= 0; shift -= BitsPerPass)
        {
            ulong[] sought = [.. prefixes.Distinct().Order()];
            double[][] counts = CountDigits(pages, sought, shift);
            for (int k = 0; k < ranks.Length; k++)
            {
                double[] ofDigits = counts[Array.BinarySearch(sought, prefixes[k])];
                int digit = 0;
                for (; remaining[k] >= ofDigits[digit] && digit < ofDigits.Length - 1; digit++)
                    remaining[k] -= ofDigits[digit];
                prefixes[k] = prefixes[k] << BitsPerPass | (uint)digit;
            }
        }
        return Array.ConvertAll(prefixes, ValueOf);
    }

    private static double[][] CountDigits(IEnumerable<(double X, double Count)[]> pages, ulong[] prefixes, int shift)
    {
        double[][] counts = Array.ConvertAll(prefixes, _ => new double[1 << BitsPerPass]);
        foreach ((double X, double Count)[] page in pages)
        {
            foreach ((double x, double count) in page)
            {
                ulong leading = KeyOf(x) >> shift;
                if (prefixes.AsSpan().IndexOf(leading >> BitsPerPass) is >= 0 and var place)
                    counts[place][(ushort)leading] += count;
            }
        }
        return counts;
    }

    // Whole numbers in the same order as the doubles.
    private static ulong KeyOf(double x) =>
        BitConverter.DoubleToUInt64Bits(x) is var bits && bits >= SignBit ? ~bits : bits | SignBit;

    private static double ValueOf(ulong key) => BitConverter.UInt64BitsToDouble(key >= SignBit ? key ^ SignBit : ~key);
}
