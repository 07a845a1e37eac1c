namespace Linkfit.Cli.Tests.Compatibility;

/// <summary>What --help says that a command takes.</summary>
internal sealed class HelpPage(string text)
{
    private const string Indent = "  ";

    /// <summary>The verbs below this command, aliases included.</summary>
    public IEnumerable<string> Verbs => FirstColumn("Commands:").SelectMany(NamesIn);

    /// <summary>
    /// The positional arguments in order, as the usage line has them. An optional one is in square brackets.
    /// </summary>
    public IEnumerable<string> Arguments => FirstColumn("Usage:").Single().Split(' ').Where(word => word.Contains('<'));

    public IEnumerable<Flag> Flags =>
        text.Split(Environment.NewLine)
            .Where(line => line.StartsWith($"{Indent}-", StringComparison.Ordinal))
            .Select(EntryOf)
            .Select(ParseFlag);

    /// <summary>
    /// Reads an entry such as "-h, --help", "--anova &lt;sequential|drop&gt;" or "--rows &lt;COL&gt; (REQUIRED)".
    /// </summary>
    private static Flag ParseFlag(string entry)
    {
        string? placeholder = entry.Split(' ').FirstOrDefault(word => word.StartsWith('<'))?.Trim('<', '>');
        string[] choices = placeholder?.Split('|') ?? [];
        return new(
            Names: [.. NamesIn(entry)],
            TakesValue: placeholder is not null,
            Choices: choices.Length > 1 ? choices : [],
            IsRequired: entry.EndsWith("(REQUIRED)", StringComparison.Ordinal)
        );
    }

    private static IEnumerable<string> NamesIn(string entry) => entry.Split(", ").Select(part => part.Split(' ')[0]);

    private static string EntryOf(string line) => line[Indent.Length..].Split(Indent)[0];

    /// <summary>The entries under a heading, without the descriptions that follow them after a gap.</summary>
    private IEnumerable<string> FirstColumn(string heading) =>
        text.Split(Environment.NewLine)
            .SkipWhile(line => line != heading)
            .Skip(1)
            .TakeWhile(line => line.StartsWith(Indent, StringComparison.Ordinal))
            .Select(EntryOf)
            .Where(entry => entry.Length > 0);

    /// <summary>A flag under all its aliases. It has no choices if it takes any value, or none.</summary>
    public sealed record Flag(string[] Names, bool TakesValue, string[] Choices, bool IsRequired)
    {
        public string LongName => Names.OrderByDescending(name => name.Length).First();
    }
}
