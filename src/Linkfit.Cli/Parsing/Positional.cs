using System.CommandLine;
using Linkfit.Cli.Commands;

namespace Linkfit.Cli.Parsing;

/// <summary>An argument without a flag. A verb takes them in the order in which they are constructed.</summary>
internal sealed class Positional
{
    private readonly Verb verb;
    private readonly Argument<string> argument;

    public Positional(Verb verb, string name, string description, bool isOptional = false)
    {
        this.verb = verb;
        argument = new Argument<string>(name) { Description = description };
        if (isOptional)
            argument.Arity = ArgumentArity.ZeroOrOne;
        verb.Add(argument);
    }

    /// <summary>Whether an optional one is there. The parser takes a misspelt option for it, which is refused here.</summary>
    public bool IsGiven =>
        verb.Parsed.GetValue(argument) switch
        {
            null => false,
            ['-', '-', ..] option => throw new UsageException(
                $"There is no option '{option}'. See 'linkfit {verb.Name} --help'."
            ),
            _ => true,
        };

    public string Value => verb.Parsed.GetValue(argument)!;

    public static Positional Formula(Verb verb) => new(verb, "FORMULA", "An R formula, such as \"y ~ x + factor(g)\".");
}
