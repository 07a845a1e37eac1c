using Linkfit.Cli.Commands;
using Linkfit.Cli.Parsing;
using static Linkfit.Cli.Parsing.VerbOption;

namespace Linkfit.Cli.Options;

/// <summary>The options that penalise the likelihood.</summary>
internal sealed class PenaltyOptions(Verb verb)
{
    public NumberOption Ridge { get; } = new(verb, "--ridge", "L", "Add (L/2)·sum(b^2) to half the deviance.");

    public NumberOption Lasso { get; } = new(verb, "--lasso", "L", "Add L·sum(|b|) to half the deviance.");

    private readonly FlagOption penalizeIntercept = new(verb, "--penalize-intercept", "Penalise the intercept too.");
    private readonly FlagOption standardize = new(
        verb,
        "--standardize",
        "Penalise as if each column had a standard deviation of 1."
    );
    private readonly RepeatedOption unpenalized = new(
        verb,
        "--unpenalized",
        "TERM",
        "Leave this term or coefficient free of the ridge and the lasso."
    );

    private readonly FlagOption firth = new(
        verb,
        "--firth",
        "Use Firth's bias reduction, which stays finite under separation."
    );

    public void Check(bool alongPath)
    {
        bool hasPenalty = alongPath || Ridge.IsGiven || Lasso.IsGiven;
        if (!hasPenalty)
            Refuse("needs --ridge or --lasso", penalizeIntercept, standardize, unpenalized);
    }

    public FitOptions ApplyTo(FitOptions options) =>
        options with
        {
            Ridge = Ridge.Value ?? 0,
            Lasso = Lasso.Value ?? 0,
            PenalizeIntercept = penalizeIntercept.IsGiven,
            Standardize = standardize.IsGiven,
            Unpenalized = unpenalized.IsGiven ? unpenalized.Values : null,
            Firth = firth.IsGiven,
        };
}
