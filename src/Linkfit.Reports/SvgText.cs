using System.Net;
using System.Text;
using System.Text.RegularExpressions;
using System.Xml;

namespace Linkfit.Reports;

/// <summary>Text on its way into markup.</summary>
internal static partial class SvgText
{
    private const string ZeroWidthSpace = "\u200B";

    /// <summary>The text as it can stand in SVG or HTML.</summary>
    public static string Escape(string text) => WebUtility.HtmlEncode(Printable(text));

    /// <summary>A user's text, cut to a length, as it can be given to OxyPlot.</summary>
    public static string PlotLabel(string text, int maxLength) => PlotLabel(Spelling.Shorten(text, maxLength));

    /// <summary>A user's text that is already short, as it can be given to OxyPlot.</summary>
    public static string PlotLabel(string text)
    {
        string label = Printable(text);

        // OxyPlot would take ^{ and _{ for markup.
        return label.Replace("{", ZeroWidthSpace + "{", StringComparison.Ordinal);
    }

    /// <summary>A root element that scales and has a title, before a body that ends with its closing tag.</summary>
    public static string Document(int width, int height, string title, string body) =>
        Message.Text(
            $"<svg xmlns=\"http://www.w3.org/2000/svg\" width=\"{width}\" height=\"{height}\" "
                + $"viewBox=\"0 0 {width} {height}\" role=\"img\"><title>{Escape(title)}</title>{body}"
        );

    /// <summary>All that follows the opening svg tag, including the closing one.</summary>
    public static string AfterRootTag(string svg)
    {
        int tagStart = svg.IndexOf("<svg", StringComparison.Ordinal);
        int tagEnd = svg.IndexOf('>', tagStart);
        return svg[(tagEnd + 1)..];
    }

    /// <summary>Shortens coordinates and makes ids unique to a plot, inside tags only.</summary>
    public static string Tidy(string svg, string plotName)
    {
        string idPrefix = string.Concat(plotName.Select(InId));
        return TagWithIndent().Replace(svg, tag => TidyTag(tag.Value, idPrefix));
    }

    private static string TidyTag(string tag, string idPrefix)
    {
        // A tenth of a pixel is exact enough.
        string shortened = LongDecimals().Replace(tag, "$1$2");

        // Clip paths are referred to by id, and several plots share one page.
        return shortened
            .Replace("\"clipPath", $"\"{idPrefix}-", StringComparison.Ordinal)
            .Replace("#clipPath", $"#{idPrefix}-", StringComparison.Ordinal)
            .Trim();
    }

    // Other characters are spelt as their codes, so that names that differ only in those get different ids.
    private static string InId(char character) =>
        char.IsAsciiLetterOrDigit(character) ? $"{character}" : Message.Text($"_{(int)character}");

    /// <summary>The text with a space for each character that XML cannot hold.</summary>
    private static string Printable(string text) =>
        string.Concat(text.EnumerateRunes().Select(rune => FitsInXml(rune) ? rune.ToString() : " "));

    private static bool FitsInXml(Rune rune) => !rune.IsBmp || XmlConvert.IsXmlChar((char)rune.Value);

    [GeneratedRegex(@"\s*<[^>]*>")]
    private static partial Regex TagWithIndent();

    /// <summary>Captures the first decimal, or the first two if that is a zero, and matches the rest.</summary>
    [GeneratedRegex(@"(\.[1-9])\d+|(\.0\d)\d+")]
    private static partial Regex LongDecimals();
}
