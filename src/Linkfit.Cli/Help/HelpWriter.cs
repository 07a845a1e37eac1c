using System.CommandLine;
using System.CommandLine.Invocation;
using Linkfit.Cli.Commands;

namespace Linkfit.Cli.Help;

/// <summary>Writes a command's help, with its options grouped by task and its lines folded to the terminal.</summary>
internal sealed class HelpWriter(Terminal terminal) : SynchronousCommandLineAction
{
    private const string Indent = "  ";

    /// <summary>
    /// Most options and their values fit before this column. A longer one has its description on the next line.
    /// </summary>
    private const int DescriptionColumn = 28;

    /// <summary>Room for a mark of continuation.</summary>
    private const int RightMargin = 2;

    /// <summary>Asking for help is no error, even though the required arguments are missing.</summary>
    public override bool ClearsParseErrors => true;

    public override int Invoke(ParseResult parseResult)
    {
        Command command = parseResult.CommandResult.Command;
        Verb[] verbs = [.. command.Subcommands.Cast<Verb>()];
        IEnumerable<string> examples = command is Verb chosen
            ? chosen.Examples
            : verbs.Select(verb => verb.Examples[0]);
        IEnumerable<string>[] sections =
        [
            Folded(command.Description!, first: "", later: ""),
            Section("Usage", Folded(UsageOf(command), Indent, Indent + Indent)),
            Section(
                "Arguments",
                command.Arguments.SelectMany(argument => Entry($"<{argument.Name}>", argument.Description))
            ),
            Section("Commands", verbs.SelectMany(verb => Entry(verb.Name, verb.Description))),
            .. OptionSections(command, parseResult.RootCommandResult.Command),
            Section("Examples", examples.SelectMany(Example)),
        ];
        terminal.Print(
            string.Join("\n\n", sections.Select(lines => string.Join('\n', lines)).Where(text => text.Length > 0))
        );
        return ExitCode.Success;
    }

    private static IEnumerable<string> Section(string heading, IEnumerable<string> lines) =>
        lines.Any() ? [$"{heading}:", .. lines] : [];

    private static string UsageOf(Command command)
    {
        IEnumerable<string> arguments = command.Arguments.Select(argument =>
            argument.Arity switch
            {
                { MinimumNumberOfValues: > 0 } => $"<{argument.Name}>",
                { MaximumNumberOfValues: 1 } => $"[<{argument.Name}>]",
                _ => $"[<{argument.Name}>...]",
            }
        );
        return string.Join(' ', ["linkfit", command is Verb ? command.Name : "[command]", .. arguments, "[options]"]);
    }

    private static string NamesOf(Option option)
    {
        IEnumerable<string> names = option
            .Aliases.Where(alias => alias.StartsWith('-'))
            .Order(StringComparer.Ordinal)
            .Append(option.Name);
        string value = option.HelpName is null ? "" : $" <{option.HelpName}>";
        return string.Join(", ", names) + value + (option.Required ? " (REQUIRED)" : "");
    }

    // A verb's own options come first, unless it has none but --json.
    private IEnumerable<IEnumerable<string>> OptionSections(Command command, Command root)
    {
        Option[] options = [.. command.Options.Union(root.Options.Where(option => option.Recursive))];
        HelpTopic[] topics = (command as Verb)?.Topics ?? [];
        var rest = new HelpTopic(
            topics.Length > 1 ? "Other options" : "Options",
            [.. options.Select(option => option.Name).Except(topics.SelectMany(topic => topic.Options))]
        );
        foreach (HelpTopic topic in topics.Length > 1 ? topics.Append(rest) : topics.Prepend(rest))
        {
            IEnumerable<Option> own = topic.Options.SelectMany(name => options.Where(option => option.Name == name));
            yield return Section(topic.Heading, own.SelectMany(option => Entry(NamesOf(option), option.Description)));
        }
    }

    private List<string> Entry(string name, string? description)
    {
        string start = Indent + name + Indent;
        string blank = new(' ', DescriptionColumn);
        return start.Length <= DescriptionColumn
            ? Folded(description ?? "", start.PadRight(DescriptionColumn), blank)
            :
            [
                .. Folded(name.Split('|'), "|", Indent, Indent + Indent + "|"),
                .. Folded(description ?? "", blank, blank),
            ];
    }

    // A command line is folded only before an option, with the shell's mark of continuation.
    private IEnumerable<string> Example(string example)
    {
        List<string> lines = Folded($"linkfit {example}".Split(" --"), " --", Indent, Indent + Indent + "--");
        return [.. lines.SkipLast(1).Select(line => $"{line} \\"), lines[^1]];
    }

    private List<string> Folded(string text, string first, string later) => Folded(text.Split(' '), " ", first, later);

    private List<string> Folded(string[] words, string joint, string first, string later)
    {
        List<string> lines = [first + words[0]];

        foreach (string word in words.Skip(1))
        {
            if (lines[^1].Length + joint.Length + word.Length <= terminal.Width - RightMargin)
                lines[^1] += joint + word;
            else
                lines.Add(later + word);
        }
        return lines;
    }
}
