using System.Globalization;

namespace Linkfit;

/// <summary>Every comparison that the core's files ask for is ordinal, as the members of .NET Standard 2.0 are.</summary>
internal static class TextPolyfills
{
    extension(string text)
    {
        public static string Join(char separator, IEnumerable<string> parts) =>
            string.Join(separator.ToString(), parts);

        public string Replace(string old, string replacement, StringComparison _) => text.Replace(old, replacement);

        public bool Contains(char character, StringComparison _) => text.IndexOf(character) >= 0;
    }

    extension(Convert)
    {
        public static string ToHexStringLower(byte[] bytes) =>
            string.Concat(bytes.Select(value => value.ToString("x2", CultureInfo.InvariantCulture)));
    }
}

internal static class Ascii
{
    public static bool IsValid(string text) => text.All(character => character <= sbyte.MaxValue);
}
