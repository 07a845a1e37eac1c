using Linkfit.Cli.Output;
using Linkfit.Cli.Parsing;

namespace Linkfit.Cli.Commands;

/// <summary>Prints saved models.</summary>
internal sealed class ShowVerb : Verb
{
    private readonly Positional first;
    private readonly FurtherPositionals others;

    public ShowVerb()
        : base(
            "show",
            "Print a saved model's summary, or several side by side.",
            "show poisson.json negative-binomial.json"
        )
    {
        first = new(this, "MODEL", "A file from 'linkfit fit --save'.");
        others = new(this, "MORE", "Others to set beside it.");
    }

    protected override int Run(Results results)
    {
        ModelFit[] fits = [.. others.Values.Prepend(first.Value).Select(path => SavedModels.Load(path))];
        if (fits is [var only])
            results.AddFit(only, ClassFamilies.NameOf(only));
        else
            results.AddSideBySide(fits);
        return ExitCode.Success;
    }
}
