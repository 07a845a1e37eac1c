using System.CommandLine;
using Linkfit.Cli.Commands;

namespace Linkfit.Cli.Parsing;

/// <summary>An option that may be given any number of times, each with a text.</summary>
internal class RepeatedOption(Verb verb, string name, string placeholder, string description)
    : VerbOption(verb, Create(name, placeholder, description))
{
    public string[] Values => Read<string[]>() ?? [];

    private static Option<string[]> Create(string name, string placeholder, string description) =>
        new(name) { Description = description + " May be repeated.", HelpName = placeholder };
}
