using System.Runtime.CompilerServices;
using Linkfit.Numerics;

namespace Linkfit;

/// <summary>Gathers labels as codes, allocating a string only for each new level.</summary>
internal sealed class LabelCollector
{
    /// <summary>
    /// The order of levels: without regard to case, and the same in every culture. Of two that differ only in case the
    /// lower comes first, as in R.
    /// </summary>
    public static readonly Comparer<string> Order = Comparer<string>.Create(CompareLevels);

    /// <summary>The room to start with when the number of labels is unknown, and the least by which it grows.</summary>
    private const int SmallCapacity = 16;

    // Until the column is made, levels are numbered in the order in which they were met.
    private readonly Dictionary<string, int> codeOfLevel = new(StringComparer.Ordinal);
    private readonly Dictionary<string, int>.AlternateLookup<ReadOnlySpan<char>> codeOfSpan;
    private int[] codes;

    public LabelCollector(int capacity = SmallCapacity)
    {
        codes = LargeArrays.Uninitialised<int>(capacity);
        codeOfSpan = codeOfLevel.GetAlternateLookup<ReadOnlySpan<char>>();
    }

    public int Count { get; private set; }

    public void AddMissing() => Append(Column.MissingCode);

    public void Add(ReadOnlySpan<char> label) => Append(CodeOf(label));

    /// <summary>A label's code, which is a new one if it has not been met.</summary>
    public int CodeOf(ReadOnlySpan<char> label)
    {
        if (!codeOfSpan.TryGetValue(label, out int code))
        {
            code = codeOfLevel.Count;
            codeOfSpan[label] = code;
        }
        return code;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Append(int code)
    {
        if (Count == codes.Length)
            Array.Resize(ref codes, Count + Count / 2 + SmallCapacity);
        codes[Count++] = code;
    }

    /// <summary>Adds the labels that another collector has gathered.</summary>
    public void Append(LabelCollector other)
    {
        int[] ownCodes = new int[other.codeOfLevel.Count];
        foreach ((string level, int code) in other.codeOfLevel)
            ownCodes[code] = CodeOf(level);
        if (codes.Length < Count + other.Count)
            Array.Resize(ref codes, Count + other.Count);
        foreach (int code in other.codes.AsSpan(0, other.Count))
            codes[Count++] = code < 0 ? code : ownCodes[code];
    }

    /// <summary>
    /// The column, with its levels sorted, and those made one that differ only in how an accent is stored. It takes
    /// over the codes, so the collector is then spent.
    /// </summary>
    public Column ToColumn(string name)
    {
        Dictionary<string, string> merges = Accents.Merges(codeOfLevel.Keys);
        string[] levels = [.. codeOfLevel.Keys.Where(level => !merges.ContainsKey(level))];
        Array.Sort(levels, Order);

        int[] sortedCodeOf = new int[codeOfLevel.Count];
        for (int k = 0; k < levels.Length; k++)
            sortedCodeOf[codeOfLevel[levels[k]]] = k;
        foreach ((string split, string composed) in merges)
            sortedCodeOf[codeOfLevel[split]] = sortedCodeOf[codeOfLevel[composed]];

        foreach (ref int code in codes.AsSpan(0, Count))
        {
            if (code >= 0)
                code = sortedCodeOf[code];
        }
        return new(name, codes, levels, Count);
    }

    private static int CompareLevels(string left, string right)
    {
        for (int i = 0; i < Math.Min(left.Length, right.Length); i++)
        {
            int difference = char.ToLowerInvariant(left[i]) - char.ToLowerInvariant(right[i]);
            if (difference != 0)
                return difference;
        }
        if (left.Length != right.Length)
            return left.Length - right.Length;

        // Reversed, because capitals have the lower character codes.
        return string.CompareOrdinal(right, left);
    }
}
