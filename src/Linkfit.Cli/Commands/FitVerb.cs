using Linkfit.Cli.Options;
using Linkfit.Cli.Output;
using Linkfit.Cli.Parsing;
using static Linkfit.Cli.Parsing.VerbOption;

namespace Linkfit.Cli.Commands;

/// <summary>Fits one model, or a path of penalised ones.</summary>
internal sealed class FitVerb : Verb
{
    private readonly DataOptions data;
    private readonly Positional formula;
    private readonly ModelOptions model;
    private readonly InferenceOptions inference;
    private readonly FlagOption trace;
    private readonly SelectionOptions selection;
    private readonly PenaltySearchOptions penaltySearch;
    private readonly FoldOptions folds;
    private readonly OutputFileOptions files;
    private readonly EngineOptions engine;

    public FitVerb()
        : base(
            "fit",
            "Fit a model and print its summary.",
            "fit crabs.csv \"satellites > 0 ~ width + factor(color)\" --family binomial",
            "fit claims.csv \"count ~ region + ns(age, 4) + offset(log(years))\" --family poisson "
                + "--anova drop --save model.json",
            "fit lapses.csv \"lapsed ~ .\" --family binomial --step aic --margins",
            "fit genes.csv \"ill ~ .\" --family binomial --path 1 --standardize --choose best --save model.json",
            "fit visits.csv \"visits ~ age + income | insured\" --family zero-inflated-poisson",
            "fit survey.xlsx \"rating ~ age + sex\" --family ordinal --order low,medium,high --report rating.html",
            "fit 'claims/*.parquet' \"count ~ region + age\" --family poisson --engine duckdb --json"
        )
    {
        data = new(this);
        formula = Positional.Formula(this);
        model = new(this);
        inference = new(this);
        trace = new(this, "--trace", "List the solver's iterations.");
        selection = new(this);
        penaltySearch = new(this);
        folds = new(this);

        files = new(this);
        engine = new(this);
    }

    protected override int Run(Results results)
    {
        model.Check(alongPath: penaltySearch.IsRequested, formula.Value);
        files.Check(data, model);
        engine.Check();
        if (penaltySearch.IsPathAlone || !penaltySearch.IsRequested)
            Refuse("is for a penalty that --choose chooses", folds.All);
        penaltySearch.Check(model.Penalty);
        return penaltySearch.IsPathAlone ? RunPath(results, penaltySearch.Path.Value!.Value) : RunOneFit(results);
    }

    private int RunOneFit(Results results)
    {
        inference.Check(model);
        selection.Check(inference.Covariances);
        PenaltySearch? search = penaltySearch.IsRequested ? SearchPenalties() : null;
        ModelFit chosen = search?.Chosen ?? selection.Choose(engine.Kind.IsGiven ? FitInEngine() : FitInMemory());
        ModelFit fit = inference.WithCovariance(chosen);

        inference.AddFitAndInference(results, fit, model);
        selection.AddRequested(results, chosen);
        if (search is not null)
        {
            results.AddPenaltySearch(search);
            results.Warn(search.ChosenCrossValidation.Warnings);
        }

        if (trace.IsGiven)
            results.AddTrace(fit);

        // The result is printed first, so that a file that cannot be written does not lose a long fit.
        Print(results);
        files.Write(fit);
        return ExitCode.ForEstimate(fit.Converged);
    }

    private int RunPath(Results results, double lassoShare)
    {
        Refuse(
            "does not go with --path, unless --choose picks one of its penalties",
            [.. inference.All, .. selection.All, files.Save, trace, files.Report, files.Plots, engine.Kind]
        );

        IFamily family = model.GetFamily();
        FitOptions options = model.ToFitOptions();
        IReadOnlyList<PathStep> steps = Glm.FitPath(
            family,
            ReadTable(),
            formula.Value,
            lambdas: null,
            lassoShare,
            options
        );

        results.AddPath(steps);
        return ExitCode.ForEstimate(steps.All(step => step.Fit.Converged));
    }

    private PenaltySearch SearchPenalties()
    {
        Refuse("does not go with a choice of penalty", [.. selection.All, trace, engine.Kind]);
        folds.Check();
        return penaltySearch.Search(model, ReadTable(), formula.Value, folds.ToFolds());
    }

    private ModelFit FitInMemory() =>
        model.Fit(ReadTable(), formula.Value, model.ToFitOptions() with { Trace = trace.IsGiven });

    private Table ReadTable() =>
        data.ReadFor([formula.Value], model.ToFitOptions().Threads, [.. model.Columns, .. selection.Columns]);

    private GlmFit FitInEngine()
    {
        Refuse(
            "needs the rows in memory, so it does not go with --engine",
            [data.Sheet, .. inference.NeedingRows, .. selection.All, trace]
        );
        if (!model.IsGlm)
            throw new UsageException($"--engine cannot fit {model.Description}. Fit the rows in memory.");
        if (inference.WantsProfileIntervals)
            throw new UsageException("--engine cannot find profile intervals. Fit the rows in memory.");

        SqlSource source = engine.CreateSource(data);
        return Glm.Fit(model.GetFamily(), source, formula.Value, model.ToFitOptions());
    }
}
