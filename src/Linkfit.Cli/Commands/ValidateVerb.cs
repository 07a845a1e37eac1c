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
        crossValidation.Check();
        replicates.Check();
        penaltySearch.Check(model.Penalty);

        Folds folds = crossValidation.ToFolds();
        FitOptions fitting = model.ToFitOptions();
        ResamplingOptions resampling = ResamplingOptionsFrom(fitting);
        Table table = data.ReadFor([formula.Value], fitting.Threads);

        PenaltySearch? search = null;
        if (penaltySearch.IsRequested)
            search = new PenaltySearch(penaltySearch.FitCandidates(model, table, formula.Value), folds, resampling);
        ModelFit fit = search?.Choice.Best ?? model.Fit(table, formula.Value, fitting);
        results.AddFit(fit, model.FamilyName);

        if (search is not null)
        {
            results.AddPenaltySearch(search);
            crossValidation.AddOutcome(results, search.BestCrossValidation);
        }
        else if (crossValidation.IsRequested || !replicates.IsRequested)
        {
            crossValidation.AddOutcome(results, fit.CrossValidate(folds, resampling));
        }

        if (fit.Converged)
            replicates.AddRequested(results, fit, resampling);
        return ExitCode.ForEstimate(fit.Converged);
    }

    private static ResamplingOptions ResamplingOptionsFrom(FitOptions fitting) =>
        new()
        {
            Seed = fitting.Seed,
            Threads = fitting.Threads,
            Progress = fitting.Progress,
            CancellationToken = fitting.CancellationToken,
        };
}
