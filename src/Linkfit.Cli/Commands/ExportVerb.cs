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
    private readonly CodeOptions code;
    private readonly RatingOptions rating;

    public ExportVerb()
        : base(
            "export",
            "Give a saved model as C#, as SQL or as a rating table.",
            "export model.json --to csharp --name Pricing.Lapse",
            "export model.json --to sql",
            "export model.json policies.csv --to rating",
            "export model.json policies.csv --to rating --exposure years --csv rates.csv"
        )
    {
        modelFile = new(this, "MODEL", "A file from 'linkfit fit --save'.");
        target = new(
            this,
            "--to",
            "The form: a class that needs no library, an expression for DuckDB and PostgreSQL, or each level's relativity.",
            spelling: value => value.ToString().ToLowerInvariant(),
            required: true
        );
        code = new(this);
        rating = new(this);
    }

    /// <summary>The values of --to.</summary>
    private enum Target
    {
        CSharp,
        Sql,
        Rating,
    }

    public override HelpTopic[] Topics => HelpTopics.OfExport;

    protected override int Run(Results results)
    {
        RefuseOptionsOfOthers();
        switch (target.Value)
        {
            case Target.CSharp:
                code.ExportCSharp(modelFile.Value, results);
                break;
            case Target.Sql:
                code.ExportSql(modelFile.Value, results);
                break;
            case Target.Rating:
                rating.Export(modelFile.Value, results);
                break;
        }
        return ExitCode.Success;
    }

    private void RefuseOptionsOfOthers()
    {
        if (target.Value != Target.CSharp)
            VerbOption.Refuse("is for --to csharp", code.Name);
        if (target.Value != Target.Sql)
            VerbOption.Refuse("is for --to sql", code.Quantity);
        if (target.Value != Target.Rating)
            rating.RefuseAll("is for --to rating");
    }
}
