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
            "fit 'claims/*.parquet' \"count ~ region + age\" --family poisson --engine stream --json"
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
        if (engine.Kind.IsGiven)
            CheckForEngine();
        using StreamSource? stream = engine.OpenStream(data);
        return penaltySearch.IsPathAlone
            ? RunPath(results, stream, penaltySearch.Path.Value!.Value)
            : RunOneFit(results, stream);
    }

    private int RunOneFit(Results results, StreamSource? stream)
    {
        inference.Check(model);
        selection.Check(inference.Covariances);
        PenaltySearch? search = penaltySearch.IsRequested ? SearchPenalties() : null;
        ModelFit chosen = search?.Chosen ?? selection.Choose(Fit(stream));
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

    private int RunPath(Results results, StreamSource? stream, double lassoShare)
    {
        Refuse(
            "does not go with --path, unless --choose picks one of its penalties",
            [.. inference.All, .. selection.All, files.Save, trace, files.Report, files.Plots]
        );

        IFamily family = model.GetFamily();
        FitOptions options = model.ToFitOptions();
        IReadOnlyList<PathStep> steps = Glm.FitPath(
            family,
            (IDataSource?)stream ?? ReadTable(),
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

    private ModelFit Fit(StreamSource? stream)
    {
        FitOptions options = model.ToFitOptions() with { Trace = trace.IsGiven };
        if (!engine.Kind.IsGiven)
            return model.Fit(ReadTable(), formula.Value, options);
        return Glm.Fit(model.GetFamily(), (IDataSource?)stream ?? engine.CreateSource(data), formula.Value, options);
    }

    private Table ReadTable() =>
        data.ReadFor([formula.Value], model.ToFitOptions().Threads, [.. model.Columns, .. selection.Columns]);

    private void CheckForEngine()
    {
        Refuse(
            "needs the rows in memory, so it does not go with --engine",
            [data.Sheet, .. inference.NeedingMemory, .. selection.All]
        );
        if (engine.IsSql)
        {
            Refuse(
                "cannot be done in a database. Use --engine stream",
                [.. inference.NeedingRows, trace, penaltySearch.Path]
            );
        }
        if (!model.IsGlm)
            throw new UsageException($"--engine cannot fit {model.Description}. Fit the rows in memory.");
        if (inference.WantsProfileIntervals)
            throw new UsageException("--engine cannot find profile intervals. Fit the rows in memory.");
    }
}
