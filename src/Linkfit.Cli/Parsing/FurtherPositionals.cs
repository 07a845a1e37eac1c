using System.CommandLine;
using Linkfit.Cli.Commands;

namespace Linkfit.Cli.Parsing;

/// <summary>Any number of arguments without a flag, after the required ones.</summary>
internal sealed class FurtherPositionals
{
    private readonly Verb verb;
    private readonly Argument<string[]> argument;

    public FurtherPositionals(Verb verb, string name, string description)
    {
        this.verb = verb;
        argument = new Argument<string[]>(name) { Description = description, Arity = ArgumentArity.ZeroOrMore };
        verb.Add(argument);
    }

    /// <summary>The parser puts a misspelt option among them, which is refused here.</summary>
    public string[] Values
    {
        get
        {
            string[] values = verb.Parsed.GetValue(argument) ?? [];
            return Array.Find(values, value => value.StartsWith("--", StringComparison.Ordinal)) is { } option
                ? throw new UsageException($"There is no option '{option}'. See 'linkfit {verb.Name} --help'.")
                : values;
        }
    }
}
