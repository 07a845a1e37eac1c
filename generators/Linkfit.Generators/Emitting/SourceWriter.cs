using System.Text;

namespace Linkfit.Generators.Emitting;

/// <summary>Indented text with the same line ends on every platform.</summary>
internal sealed class SourceWriter
{
    private readonly StringBuilder text = new();
    private int depth;

    public void Lines(params IEnumerable<string> lines)
    {
        foreach (string line in lines)
            text.Append(' ', line.Length == 0 ? 0 : 4 * depth).Append(line).Append('\n');
    }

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

    public string CloseAll()
    {
        while (depth > 0)
            Close();
        return text.ToString();
    }
}
