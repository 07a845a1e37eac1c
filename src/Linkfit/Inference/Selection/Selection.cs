using Linkfit.Inference;

namespace Linkfit;

/// <summary>What stepwise selection makes least.</summary>
public enum Criterion
{
    /// <summary>Akaike's: 2 for each parameter.</summary>
    Aic,

    /// <summary>Schwarz's: log n for each parameter.</summary>
    Bic,
}

/// <summary>One model on the way of a stepwise selection.</summary>
/// <param name="Change">Such as "- age" or "+ age". It is empty for the whole model.</param>
/// <param name="Df">The degrees of freedom of that term.</param>
/// <param name="Deviance">The model's deviance, or −2 times its log-likelihood if it is no GLM.</param>
/// <param name="Criterion">Its AIC or BIC.</param>
/// <param name="Formula">Its formula.</param>
public sealed record SelectionStep(string Change, double Df, double Deviance, double Criterion, string Formula);

/// <summary>The outcome of a stepwise selection.</summary>
/// <typeparam name="TFit">The kind of fit.</typeparam>
/// <param name="Fit">The chosen model. Its tests and intervals take no account of the search.</param>
/// <param name="Criterion">What was made least.</param>
/// <param name="Steps">The whole model, and then each change.</param>
/// <param name="Warnings">Names any model that could not be fitted.</param>
public sealed record Selection<TFit>(
    TFit Fit,
    Criterion Criterion,
    IReadOnlyList<SelectionStep> Steps,
    IReadOnlyList<FitWarning> Warnings
)
    where TFit : ModelFit
{
    /// <summary>The steps as an aligned table.</summary>
    public override string ToString()
    {
        string name = Criterion.ToString().ToUpperInvariant();
        TextTable table = new TextTable(Steps.Select(step => step.Change is "" ? "(whole)" : step.Change))
            .Add("Df", Steps.Select(step => step.Change is "" ? "" : TextTable.Count(step.Df)))
            .Add("Deviance", Steps.Select(step => step.Deviance))
            .Add(name, Steps.Select(step => step.Criterion));
        return TextTable.Lines(
            $"Stepwise selection by {name}:",
            table.ToString(),
            "The chosen model's tests and intervals take no account of the search.",
            TextTable.Warnings(Warnings)
        );
    }
}
