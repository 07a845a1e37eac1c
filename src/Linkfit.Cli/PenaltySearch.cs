namespace Linkfit.Cli;

/// <summary>A fit and the strength of the penalty that it was made with.</summary>
internal sealed record PenalizedFit(double Lambda, ModelFit Fit);

/// <summary>The values of --choose.</summary>
internal enum PenaltyRule
{
    Best,
    OneStandardError,
}

/// <summary>A choice among penalised fits by cross-validation, which remembers the penalty of each.</summary>
internal sealed class PenaltySearch
{
    private readonly Dictionary<ModelFit, double> lambdas;

    public PenaltySearch(
        IReadOnlyList<PenalizedFit> candidates,
        Folds folds,
        ResamplingOptions options,
        PenaltyRule rule
    )
    {
        Rule = rule;
        Choice = candidates.Select(candidate => candidate.Fit).ChoosePenalty(folds, options);
        lambdas = candidates.ToDictionary(candidate => candidate.Fit, candidate => candidate.Lambda);
    }

    public PenaltyChoice<ModelFit> Choice { get; }

    public PenaltyRule Rule { get; }

    public ModelFit Chosen => Rule == PenaltyRule.Best ? Choice.Best : Choice.OneStandardError;

    public CrossValidation ChosenCrossValidation => Choice.Candidates.First(each => each.Fit == Chosen).Result;

    public double LambdaOf(ModelFit fit) => lambdas[fit];
}
