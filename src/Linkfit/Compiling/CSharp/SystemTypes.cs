using System.Text.RegularExpressions;

namespace Linkfit.Compiling;

/// <summary>
/// The types of .NET that scoring code uses, by their full names. A class of the user's called Math, or a column, would
/// otherwise take their place.
/// </summary>
internal static class SystemTypes
{
    public const string Math = "global::System.Math";
    public const string DateTime = "global::System.DateTime";
    public const string Array = "global::System.Array";
    public const string Span = "global::System.Span<double>";
    public const string ArgumentException = "global::System.ArgumentException";
    public const string InvariantCulture = "global::System.Globalization.CultureInfo.InvariantCulture";
    public const string Texts = "global::System.Collections.Generic.IReadOnlyList<string>";
    public const string Codes = "global::System.Collections.Generic.Dictionary<string, int>";
    public const string FrozenDictionary = "global::System.Collections.Frozen.FrozenDictionary";

    /// <summary>Those that the <see cref="ScoringFunctions"/> name.</summary>
    private static readonly Dictionary<string, string> NamespaceOfType = new()
    {
        ["Array"] = "System",
        ["DateTime"] = "System",
        ["Math"] = "System",
        ["ReadOnlySpan"] = "System",
        ["StringComparer"] = "System",
        ["Dictionary"] = "System.Collections.Generic",
        ["Encoding"] = "System.Text",
    };

    /// <summary>The source of some of the <see cref="ScoringFunctions"/>, with each type's full name.</summary>
    public static string Qualified(string source) =>
        Regex.Replace(source, @"\w+", word =>
            NamespaceOfType.TryGetValue(word.Value, out string? space) ? $"global::{space}.{word.Value}" : word.Value
        );
}
