using Linkfit.Cli.Options;
using Linkfit.Cli.Output;
using Linkfit.Cli.Parsing;

namespace Linkfit.Cli.Commands;

/// <summary>Fits a model, choosing its penalty if asked to, and judges it by resampling.</summary>
internal sealed class ValidateVerb : Verb
{
    private readonly DataOptions data;
    private readonly Positional formula;
    private readonly ModelOptions model;
    private readonly CrossValidationOptions crossValidation;
    private readonly PenaltySearchOptions penaltySearch;
    private readonly ReplicateOptions replicates;

    public ValidateVerb()
        : base(
            "validate",
            "Cross-validate, bootstrap or permute a model. With no method named, it cross-validates in ten folds.",
            "validate crabs.csv \"satellites > 0 ~ width\" --family binomial --folds 10 --bootstrap 2000 --seed 1",
            "validate genes.csv \"ill ~ .\" --family binomial --path 1 --standardize --stratify"
        )
    {
        data = new(this);
        formula = Positional.Formula(this);
        model = new(this);
        crossValidation = new(this);
        penaltySearch = new(this);
        replicates = new(this);
    }

    protected override int Run(Results results)
    {
        model.Check(alongPath: penaltySearch.IsRequested, formula.Value);
        crossValidation.Splitting.Check();
        replicates.Check();
        penaltySearch.Check(model.Penalty);

        Folds folds = crossValidation.Splitting.ToFolds();
        FitOptions fitting = model.ToFitOptions();
        ResamplingOptions resampling = model.ToResamplingOptions();
        Table table = data.ReadFor([formula.Value], fitting.Threads, model.Columns);

        PenaltySearch? search = penaltySearch.IsRequested
            ? penaltySearch.Search(model, table, formula.Value, folds)
            : null;

        ModelFit fit = search?.Chosen ?? model.Fit(table, formula.Value, fitting);
        results.AddFit(fit, model.FamilyName);

        if (search is not null)
        {
            results.AddPenaltySearch(search);
            crossValidation.AddOutcome(results, search.ChosenCrossValidation);
        }
        else if (crossValidation.IsRequested || !replicates.IsRequested)
        {
            crossValidation.AddOutcome(results, fit.CrossValidate(folds, resampling));
        }

        if (fit.Converged)
            replicates.AddRequested(results, fit, resampling);
        return ExitCode.ForEstimate(fit.Converged);
    }
}
