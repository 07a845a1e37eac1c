using System.CommandLine;
using Linkfit.Cli.Help;
using Linkfit.Cli.Output;
using Linkfit.Cli.Parsing;

namespace Linkfit.Cli.Commands;

/// <summary>
/// A command, such as fit. It declares its options as it is built, and reads them in <see cref="Run"/>. Every verb is
/// built at every start, so a constructor does nothing else.
/// </summary>
internal abstract class Verb : Command
{
    /// <summary>The placeholder of every option whose value is the name of a column.</summary>
    public const string ColumnPlaceholder = "COL";

    private const string NotRunning = "The command is not running.";

    private readonly FlagOption json;

    protected Verb(string name, string description, params string[] examples)
        : base(name, description)
    {
        Examples = examples;
        json = new FlagOption(this, "--json", "Print one JSON object instead of text.");
    }

    /// <summary>Command lines for the help, without the leading "linkfit". There is at least one.</summary>
    public string[] Examples { get; }

    /// <summary>The headings under which the help lists its options.</summary>
    public virtual HelpTopic[] Topics =>
        Options.Any(option => option.Name == "--family")
            ? HelpTopics.OfModels
            : [HelpTopics.Reading, HelpTopics.LargeData];

    public ParseResult Parsed
    {
        get => field ?? throw new InvalidOperationException(NotRunning);
        private set;
    }

    public Terminal Terminal
    {
        get => field ?? throw new InvalidOperationException(NotRunning);
        private set;
    }

    /// <summary>The columns that the options name, such as the weights.</summary>
    public IEnumerable<string> NamedColumns =>
        Options
            .Where(option => option.HelpName == ColumnPlaceholder)
            .SelectMany(option => Parsed.GetResult(option)?.Tokens ?? [])
            .Select(token => token.Value);

    protected bool WantsJson => json.IsGiven;

    /// <summary>Set by a command that has written its own output.</summary>
    protected bool HasPrinted { get; set; }

    /// <summary>Runs the command, prints what it found, and returns the exit code.</summary>
    public int Execute(ParseResult parsed, Terminal terminal)
    {
        Parsed = parsed;
        Terminal = terminal;

        var results = new Results();
        int code = Run(results);
        if (!HasPrinted)
            Print(results);

        // A person who is reading the text has just seen its warnings.
        bool warningsAreInView = terminal.OutputIsTerminal && !WantsJson;
        if (code == ExitCode.NoEstimate && !warningsAreInView)
            terminal.Warn("There is no finite, converged estimate. The result's warnings say why.");
        return code;
    }

    /// <summary>Does the command's work, adds what it finds to the results, and returns the exit code.</summary>
    protected abstract int Run(Results results);

    /// <summary>Prints the results now, for a command that has more to do afterwards.</summary>
    protected void Print(Results results)
    {
        Terminal.EndProgress();
        if (WantsJson)
            Terminal.Output.WriteLine(results.ToJson());
        else
            Terminal.Print(results.ToText());
        Terminal.Output.Flush();
        HasPrinted = true;
    }
}
