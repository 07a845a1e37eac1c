using System.CommandLine;
using System.CommandLine.Help;
using System.CommandLine.Parsing;
using Linkfit.Cli.Commands;
using Linkfit.Cli.Help;

namespace Linkfit.Cli;

/// <summary>Parses a command line, runs it, and turns every failure into a message and an exit code.</summary>
internal static class Application
{
    public static int Run(string[] args, Terminal terminal)
    {
        try
        {
            int code = Dispatch(args, terminal);
            terminal.Output.Flush();
            return code;
        }
        catch (Exception failure)
        {
            terminal.Fail(MessageFor(failure));
            return ExitCodeFor(failure);
        }
    }

    private static int Dispatch(string[] args, Terminal terminal)
    {
        ParseResult parsed = Parse(args, terminal);
        if (parsed.Errors.Count > 0)
            throw new UsageException(DescribeParseError(parsed));

        // Only --help and --version have an action of their own, which is run in place of the verb.
        if (parsed.Action is null && parsed.CommandResult.Command is Verb verb)
            return verb.Execute(parsed, terminal);

        var invocation = new InvocationConfiguration
        {
            Output = terminal.Output,
            EnableDefaultExceptionHandler = false,
        };
        return parsed.Invoke(invocation);
    }

    private static ParseResult Parse(string[] args, Terminal terminal)
    {
        // An argument that starts with @ is not a file of further arguments, and -ab is not -a -b.
        var configuration = new ParserConfiguration { ResponseFileTokenReplacer = null, EnablePosixBundling = false };
        return CreateRootCommand(terminal).Parse(args.Length == 0 ? ["--help"] : args, configuration);
    }

    private static Command CreateRootCommand(Terminal terminal)
    {
        var help = new HelpOption { Recursive = true, Action = new HelpWriter(terminal) };

        return new Command("linkfit", "Generalized linear models, with R's formulas and R's answers.")
        {
            help,
            new VersionOption(),
            new FitVerb(),
            new PredictVerb(),
            new ShowVerb(),
            new ExportVerb(),
            new CompareVerb(),
            new ValidateVerb(),
            new TableVerb(),
            new FamiliesVerb(),
            new DemoVerb(),
        };
    }

    private static string DescribeParseError(ParseResult parsed)
    {
        string fault = MostTellingError(parsed).Message;

        // A stray argument may be a connection's URL, with its password.
        if (fault.Contains("://", StringComparison.Ordinal))
            fault = "A URL stands where none is expected.";

        string command = parsed.CommandResult.Command is Verb verb ? $"linkfit {verb.Name}" : "linkfit";
        return $"{fault} See '{command} --help'.";
    }

    /// <summary>Prefers an error about an unknown word, since a misspelt option often causes the others.</summary>
    private static ParseError MostTellingError(ParseResult parsed)
    {
        foreach (ParseError error in parsed.Errors)
        {
            if (parsed.UnmatchedTokens.Any(error.Message.Contains))
                return error;
        }
        return parsed.Errors[0];
    }

    private static int ExitCodeFor(Exception failure) =>
        failure switch
        {
            OperationCanceledException => ExitCode.Interrupted,
            OutOfMemoryException => ExitCode.BadInput,
            _ when IsAboutInput(failure) => ExitCode.BadInput,
            _ => ExitCode.InternalError,
        };

    private static string MessageFor(Exception failure) =>
        failure switch
        {
            OperationCanceledException => "Stopped.",
            OutOfMemoryException => "The problem does not fit in memory. For a large file, try --engine stream.",
            _ when IsAboutInput(failure) => failure.Message,
            _ => $"Linkfit has a fault, which is worth reporting ({failure.GetType().Name}: {failure.Message})",
        };

    private static bool IsAboutInput(Exception failure) =>
        failure is LinkfitException or UsageException or IOException or UnauthorizedAccessException;
}
