using Linkfit.Cli.Commands;
using Linkfit.Cli.Output;
using Linkfit.Cli.Parsing;

namespace Linkfit.Cli.Options;

/// <summary>The options of fit that choose its terms.</summary>
internal sealed class SelectionOptions(Verb verb)
{
    private readonly ChoiceOption<Criterion> step = new(
        verb,
        "--step",
        "Drop and add back terms while this criterion falls, and fit the model chosen."
    );
    private readonly TextOption add = new(
        verb,
        "--add",
        "TERMS",
        "Test adding each of these terms, as in \"age + region\". \".^2\" is the present terms' interactions."
    );

    private Selection<ModelFit>? selection;
    private bool distrustsLikelihood;

    public VerbOption[] All => [step, add];

    /// <summary>The columns that the terms to add need.</summary>
    public IReadOnlyList<string> Columns =>
        add.Value is { } terms ? FormulaColumns.OfExpression(terms.TrimStart().TrimStart('~')) : [];

    /// <param name="covariances">The options that distrust the likelihood, by which terms are chosen.</param>
    public void Check(VerbOption[] covariances)
    {
        // Reading the value is what finds a bad one.
        _ = step.Value;
        if (add.IsGiven)
        {
            VerbOption.Refuse(
                "does not go with --add, whose tests trust the likelihood. Fit the larger model with --anova drop",
                covariances
            );
        }
        distrustsLikelihood = covariances.Any(option => option.IsGiven);
    }

    /// <summary>
    /// The fit of the terms chosen. One that did not converge is left as it is, to be printed with its warning.
    /// </summary>
    public ModelFit Choose(ModelFit whole)
    {
        if (step.Value is { } criterion && !whole.HasFailed())
            selection = whole.Step(criterion, verb.Terminal.Progress, verb.Terminal.Cancellation);
        return selection?.Fit ?? whole;
    }

    public void AddRequested(Results results, ModelFit chosen)
    {
        if (selection is not null)
            results.AddSteps(selection);
        if (selection is not null && distrustsLikelihood)
        {
            results.Warn([
                new(
                    WarningCode.Accuracy,
                    "The terms were chosen by the likelihood of independent rows, before the covariance was applied.",
                    []
                ),
            ]);
        }
        if (add.Value is { } terms && !chosen.HasFailed())
            results.AddAdditions(chosen.AddEach(terms, verb.Terminal.Cancellation));
    }
}
