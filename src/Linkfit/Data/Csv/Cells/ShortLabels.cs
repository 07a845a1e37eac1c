using System.Runtime.CompilerServices;

namespace Linkfit.Csv;

/// <summary>
/// Remembers the codes of short cells as the file has them, so that a label that recurs is not checked, trimmed and
/// hashed again.
/// </summary>
internal sealed class ShortLabels
{
    /// <summary>The key of a cell that has none. No other is 0, since each starts with a marker bit.</summary>
    public const ulong NoKey = 0;

    /// <summary>The characters that fit a key, a byte each, beside the marker.</summary>
    private const int MaxLength = 7;

    /// <summary>The table has 2 to this power places. Cells that share one only displace each other.</summary>
    private const int PlaceBits = 11;

    /// <summary>2⁶⁴ over the golden ratio, whose multiples spread similar keys evenly.</summary>
    private const ulong Spreader = 0x9E3779B97F4A7C15;

    private readonly (ulong Key, int Code)[] table = new (ulong, int)[1 << PlaceBits];

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static ulong KeyOf(ReadOnlySpan<char> cell)
    {
        if (cell.Length > MaxLength)
            return NoKey;
        ulong key = 1;
        int allBits = 0;
        foreach (char character in cell)
        {
            key = key << 8 | character;
            allBits |= character;
        }
        return allBits <= byte.MaxValue ? key : NoKey;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public bool TryGet(ulong key, out int code)
    {
        (ulong known, code) = table[PlaceOf(key)];
        return known == key && key != NoKey;
    }

    public void Keep(ulong key, int code) => table[PlaceOf(key)] = (key, code);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static int PlaceOf(ulong key) => (int)(key * Spreader >> (64 - PlaceBits));
}
