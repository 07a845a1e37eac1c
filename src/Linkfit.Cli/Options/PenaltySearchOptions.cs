using Linkfit.Cli.Commands;
using Linkfit.Cli.Parsing;
using static Linkfit.Cli.Parsing.VerbOption;

namespace Linkfit.Cli.Options;

/// <summary>The options that give penalties to choose among.</summary>
internal sealed class PenaltySearchOptions(Verb verb)
{
    public NumberOption Path { get; } =
        new(verb, "--path", "SHARE", "Try 100 falling penalties, of which this share is lasso and the rest ridge.");
    private readonly NumberListOption ridges = new(verb, "--ridges", "L1,L2,..", "Choose among these ridges.");

    private readonly ChoiceOption<PenaltyRule> rule = new(
        verb,
        "--choose",
        "Fit the penalty of least cross-validated deviance, or the strongest within one standard error of that."
    );

    /// <summary>Whether the path is wanted for its own sake, and not to choose from.</summary>
    public bool IsPathAlone => Path.IsGiven && !rule.IsGiven;

    public VerbOption[] All => [Path, ridges, rule];

    public bool IsRequested => Path.IsGiven || ridges.IsGiven;

    /// <summary>Refuses a fixed penalty of the kind that is being chosen.</summary>
    public void Check(PenaltyOptions fixedPenalty)
    {
        if (!IsRequested)
            Refuse("needs --path or --ridges", rule);
        _ = rule.Value;

        const string Reason = "does not go with a choice of penalty";
        if (Path.IsGiven)
            Refuse(Reason, ridges, fixedPenalty.Ridge, fixedPenalty.Lasso);
        else if (ridges.IsGiven)
            Refuse(Reason, fixedPenalty.Ridge);
    }

    public PenaltySearch Search(ModelOptions model, Table table, string formula, Folds folds) =>
        new(FitCandidates(model, table, formula), folds, model.ToResamplingOptions(), rule.Value ?? PenaltyRule.Best);

    private List<PenalizedFit> FitCandidates(ModelOptions model, Table table, string formula)
    {
        FitOptions options = model.ToFitOptions();
        var candidates = new List<PenalizedFit>();
        if (Path.Value is { } lassoShare)
        {
            foreach (
                PathStep step in Glm.FitPath(model.GetFamily(), table, formula, lambdas: null, lassoShare, options)
            )
            {
                candidates.Add(new PenalizedFit(step.Lambda, step.Fit));
            }
        }
        else if (ridges.Values is { } strengths)
        {
            foreach (double ridge in strengths)
                candidates.Add(new PenalizedFit(ridge, model.Fit(table, formula, options with { Ridge = ridge })));
        }
        return candidates;
    }
}
