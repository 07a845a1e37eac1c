using Linkfit.Cli.Commands;
using Linkfit.Cli.Output;
using Linkfit.Cli.Parsing;
using static Linkfit.Cli.Parsing.VerbOption;

namespace Linkfit.Cli.Options;

/// <summary>The options of fit that put its effects on the scale of the response.</summary>
internal sealed class ExplanationOptions(Verb verb)
{
    private readonly FlagOption margins = new(verb, "--margins", "Print each column's average marginal effect.");
    private readonly TextOption means = new(
        verb,
        "--means",
        Verb.ColumnPlaceholder,
        "Print each level's adjusted mean, and their differences."
    );
    private readonly TextOption dose = new(
        verb,
        "--dose",
        Verb.ColumnPlaceholder,
        "Print the value of this column at which the mean is 0.5 (the ED50)."
    );
    private readonly NumberListOption responses = new(
        verb,
        "--response",
        "P1,P2,..",
        "The means for --dose to reach, in place of 0.5."
    );
    private readonly PairsOption at = new(
        verb,
        "--at",
        "COL=VALUE",
        "For --dose, another column's value. By default a number is at its mean, and a factor at each level."
    );

    public VerbOption[] All => [margins, means, dose, responses, at];

    public bool IsRequested => All.Any(option => option.IsGiven);

    private Dictionary<string, string>? OtherValues => at.Read(value => value, namesHoldSigns: false);

    public void Check(ModelOptions model)
    {
        if (!model.IsGlm)
            Refuse($"does not apply to {model.Description}", dose);
        if (!dose.IsGiven)
            Refuse("needs --dose", responses, at);

        // Reading the values is what finds a bad one.
        _ = responses.Values;
        _ = OtherValues;
    }

    public void AddRequested(Results results, ModelFit fit, double level)
    {
        if (margins.IsGiven)
            results.AddMargins(fit.Margins(level, verb.Terminal.Cancellation));
        if (means.Value is { } factor)
            results.AddMeans(fit.Means(factor, level, verb.Terminal.Cancellation));
        if (dose.Value is { } column)
            results.AddDoses(((GlmFit)fit).Doses(column, responses.Values, OtherValues, level));
    }
}
