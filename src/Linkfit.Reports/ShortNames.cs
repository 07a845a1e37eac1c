namespace Linkfit.Reports;

/// <summary>Cuts names to a length, so that they can still be told apart.</summary>
internal static class ShortNames
{
    /// <summary>A name loses its end, unless that is where it differs from another. A cut adds an ellipsis.</summary>
    public static string[] Of(IReadOnlyList<string> names, int maxLength)
    {
        ILookup<string, string> byStart = names.Distinct().ToLookup(name => Spelling.Shorten(name, maxLength));
        Dictionary<string, string> shortened = [];
        foreach (IGrouping<string, string> alike in byStart)
        {
            int shared = alike.Min(name => name.AsSpan().CommonPrefixLength(alike.First()));
            foreach (string name in alike)
            {
                bool needsItsEnd = alike.Count() > 1 && name.Length > maxLength;
                shortened[name] = needsItsEnd ? WithoutMiddle(name, shared, maxLength) : alike.Key;
            }
        }
        return [.. names.Select(name => shortened[name])];
    }

    private static string WithoutMiddle(string name, int shared, int maxLength)
    {
        int headLength = maxLength / 3;
        int tailLength = maxLength - headLength;
        int tailStart = Math.Min(shared, name.Length - tailLength);
        string tail = name[tailStart..];
        return Spelling.Shorten(name, headLength)
            + Spelling.Shorten(tail, tail.Length > tailLength ? tailLength - 1 : tailLength);
    }
}
