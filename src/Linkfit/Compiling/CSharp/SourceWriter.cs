using System.Text;

namespace Linkfit.Compiling;

/// <summary>Indented text with the same line ends on every platform.</summary>
internal sealed class SourceWriter
{
    private const int IndentWidth = 4;

    private readonly StringBuilder text = new();
    private int depth;

    public void Lines(params IEnumerable<string> lines)
    {
        foreach (string line in lines)
            text.Append(' ', line.Length > 0 ? IndentWidth * depth : 0).Append(line).Append('\n');
    }

    public void BlankLine() => text.Append('\n');

    /// <summary>Starts a block in braces.</summary>
    public void Open(string header)
    {
        Lines(header, "{");
        depth++;
    }

    public void Close()
    {
        depth--;
        Lines("}");
    }

    /// <summary>Closes every block that is still open, and returns the whole text.</summary>
    public string CloseAll()
    {
        while (depth > 0)
            Close();
        return text.ToString();
    }
}
