using Linkfit.Fitting;
using Linkfit.Formulas;
using Linkfit.Inference;

namespace Linkfit;

/// <summary>Chooses a model's terms.</summary>
public static class ModelSelection
{
    /// <summary>
    /// Drops and adds back one term at a time while a criterion falls, as R's step does in both directions. A term
    /// stays while an interaction contains it, and every model is fitted to this one's rows.
    /// </summary>
    /// <typeparam name="TFit">The kind of fit.</typeparam>
    /// <param name="fit">A maximum-likelihood fit of the largest model to a table.</param>
    /// <param name="criterion">What is to be least.</param>
    /// <param name="progress">Told of each model tried.</param>
    /// <param name="cancellationToken">Stops the search.</param>
    public static Selection<TFit> Step<TFit>(
        this TFit fit,
        Criterion criterion = Criterion.Aic,
        IProgress<FitProgress>? progress = null,
        CancellationToken cancellationToken = default
    )
        where TFit : ModelFit
    {
        var search = new StepwiseSearch(new(fit, "Stepwise selection", cancellationToken), criterion, progress);
        return new((TFit)search.Run(fit), criterion, search.Steps, search.Warnings);
    }

    /// <summary>Fits and tests the model with each of some terms added, as R's add1 does.</summary>
    /// <param name="fit">A maximum-likelihood fit to a table.</param>
    /// <param name="terms">
    /// Such as "weight + ns(age, 3)". A dot stands for the present terms, so ".^2" is their interactions. An
    /// interaction is tried only if the model has its margins.
    /// </param>
    /// <param name="cancellationToken">Stops the fits.</param>
    public static Additions AddEach(this ModelFit fit, string terms, CancellationToken cancellationToken = default)
    {
        var neighbours = new NeighbourFits(fit, "Adding terms", cancellationToken);
        TermList largest = neighbours.Terms.Extended(terms);
        ListedTerm[] candidates = [.. neighbours.Terms.AddableFrom(largest)];
        if (candidates.Length == 0)
            throw Error.Request($"'{Spelling.Shorten(terms)}' has no term that the model lacks.");

        neighbours = neighbours.OnRowsCompleteFor(
            candidates.Aggregate(neighbours.Terms, (list, term) => list.With(term))
        );
        ModelFit present = neighbours.Rows.Count == fit.Sample!.Rows.Count ? fit : neighbours.Fit(neighbours.Terms);
        List<FitWarning> warnings = present == fit ? [] : [FewerRows(present, fit)];
        List<Addition> additions = [];
        foreach (ListedTerm term in candidates)
        {
            string label = fit.LabelInPart(term.Label, term.Part);
            ModelFit larger = neighbours.Fit(neighbours.Terms.With(term));
            bool hasFailed = larger.Warnings.Any(warning => warning.IsShortfall);
            if (hasFailed)
                warnings.Add(NeighbourFits.Failure($"+ {label}"));
            additions.Add(
                hasFailed
                    ? Addition.Undefined(label)
                    : new(label, Summaries.DevianceOf(larger), larger.Aic, larger.Bic, TestOf(present, larger))
            );
        }
        return new(present, additions, warnings);
    }

    private static TestResult TestOf(ModelFit present, ModelFit larger)
    {
        if (larger.Estimates.Parameters <= present.Estimates.Parameters)
            return TermWaldTests.Undefined(df: 0);

        Comparison tests = present.CompareWith(larger);
        return tests.F ?? tests.LikelihoodRatio;
    }

    private static FitWarning FewerRows(ModelFit present, ModelFit fit) =>
        FitWarning.Of(
            WarningCode.Input,
            $"Some terms to add have missing values, so all the models use {present.Observations} of the fit's "
                + $"{fit.Observations} observations."
        );
}
