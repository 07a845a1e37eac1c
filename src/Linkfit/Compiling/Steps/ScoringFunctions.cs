using System.Text;

namespace Linkfit.Compiling;

/// <summary>What scoring code calls, besides <see cref="Math"/>.</summary>
/// <remarks>
/// This file is also a resource, from which each method that some generated C# needs is copied into it. So a method
/// stands alone, has no blank line, and names only the types that <see cref="SystemTypes"/> lists.
/// </remarks>
internal static class ScoringFunctions
{
    public static double NumberAt(double[] table, int code) =>
        unchecked((uint)code < (uint)table.Length) ? table[code] : double.NaN;

    public static int CodeAt(int[] table, int code) => unchecked((uint)code < (uint)table.Length) ? table[code] : -1;

    public static int CellOf(int first, int second, int firstCount) =>
        (first | second) < 0 ? -1 : first + firstCount * second;

    public static double DaysOf(DateTime time) => (time - DateTime.UnixEpoch).TotalDays;

    public static int BandOf(double[] edges, double x)
    {
        // Counting has no branch to mispredict, which makes it the faster way through a few edges.
        const int FewEdges = 24;
        if (double.IsNaN(x))
            return -1;
        if (edges.Length > FewEdges)
        {
            int found = Array.BinarySearch(edges, x);
            return found < 0 ? ~found : found + 1;
        }
        int reached = 0;
        foreach (double edge in edges)
            reached += edge <= x ? 1 : 0;
        return reached;
    }

    public static int PlaceOf(double[] keys, double x)
    {
        // Keys are often consecutive whole numbers.
        int guess = unchecked((int)(x - keys[0]));
        if (guess >= 0 && guess < keys.Length && keys[guess] == x)
            return guess;
        int found = Array.BinarySearch(keys, x);
        if (found >= 0 || x == Math.Floor(x))
            return Math.Max(found, -1);
        // A level has only the first 15 digits of a fraction.
        const double Tolerance = 5e-15;
        int above = Math.Min(~found, keys.Length - 1);
        int nearest = above > 0 && x - keys[above - 1] < keys[above] - x ? above - 1 : above;
        return Math.Abs(x - keys[nearest]) <= Tolerance * Math.Abs(x) ? nearest : -1;
    }

    public static Dictionary<string, int> CodesOf(ReadOnlySpan<byte> joinedTexts, int[] lengths, int[] codes)
    {
        string joined = Encoding.UTF8.GetString(joinedTexts.ToArray());
        var codeOfText = new Dictionary<string, int>(codes.Length, StringComparer.Ordinal);
        for (int k = 0, start = 0; k < codes.Length; start += lengths[k++])
            codeOfText.Add(joined.Substring(start, lengths[k]), codes[k]);
        return codeOfText;
    }

    public static int PlaceOfGreatest(ReadOnlySpan<double> values)
    {
        int greatest = 0;
        for (int k = 1; k < values.Length; k++)
            greatest = values[k] > values[greatest] ? k : greatest;
        return double.IsNaN(values[greatest]) ? -1 : greatest;
    }
}
