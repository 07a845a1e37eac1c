using Linkfit.Cli.Help;
using Linkfit.Cli.Options;
using Linkfit.Cli.Output;
using Linkfit.Cli.Parsing;

namespace Linkfit.Cli.Commands;

/// <summary>Gives a saved model in a form that is used outside Linkfit.</summary>
internal sealed class ExportVerb : Verb
{
    private readonly Positional modelFile;
    private readonly ChoiceOption<Target> target;
    private readonly RatingOptions rating;

    public ExportVerb()
        : base(
            "export",
            "Give a saved model in another form, such as a rating table.",
            "export model.json policies.csv --to rating",
            "export model.json policies.csv --to rating --exposure years --csv rates.csv"
        )
    {
        modelFile = new(this, "MODEL", "A file from 'linkfit fit --save'.");
        target = new(
            this,
            "--to",
            "The form. A rating table has the base rate and each level's relativity.",
            required: true
        );
        rating = new(this);
    }

    /// <summary>The values of --to.</summary>
    private enum Target
    {
        Rating,
    }

    public override HelpTopic[] Topics => HelpTopics.OfExport;

    protected override int Run(Results results)
    {
        switch (target.Value)
        {
            case Target.Rating:
                rating.Export(modelFile.Value, results);
                break;
        }
        return ExitCode.Success;
    }
}
