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
    private readonly NumberOption path;
    private readonly OutputFileOptions files;
    private readonly EngineOptions engine;

    public FitVerb()
        : base(
            "fit",
            "Fit a model and print its summary.",
            "fit crabs.csv \"satellites > 0 ~ width + factor(color)\" --family binomial",
            "fit claims.csv \"count ~ region + ns(age, 4) + offset(log(exposure))\" --family poisson "
                + "--anova drop --save model.json",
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
        path = new(
            this,
            "--path",
            "SHARE",
            "Fit 100 falling penalties, of which this share is lasso and the rest ridge."
        );
        files = new(this);
        engine = new(this);
    }

    protected override int Run(Results results)
    {
        double? lassoShare = path.Value;
        model.Check(alongPath: lassoShare is not null, formula.Value);
        files.Check(data, model);
        engine.Check();
        return lassoShare is { } share ? RunPath(results, share) : RunOneFit(results);
    }

    private int RunOneFit(Results results)
    {
        inference.Check(model);
        ModelFit fit = engine.Kind.IsGiven ? FitInEngine() : FitInMemory();
        fit = inference.WithCovariance(fit);

        inference.AddFitAndInference(results, fit, model);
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
            "does not go with --path",
            [.. inference.All, files.Save, trace, files.Report, files.Plots, engine.Kind]
        );

        IFamily family = model.GetFamily();
        FitOptions options = model.ToFitOptions();
        Table table = data.ReadFor([formula.Value], options.Threads);
        IReadOnlyList<PathStep> steps = Glm.FitPath(family, table, formula.Value, lambdas: null, lassoShare, options);

        results.AddPath(steps);
        return ExitCode.ForEstimate(steps.All(step => step.Fit.Converged));
    }

    private ModelFit FitInMemory()
    {
        FitOptions options = model.ToFitOptions() with { Trace = trace.IsGiven };
        Table table = data.ReadFor([formula.Value], options.Threads);
        return model.Fit(table, formula.Value, options);
    }

    private GlmFit FitInEngine()
    {
        Refuse(
            "needs the rows in memory, so it does not go with --engine",
            [data.Sheet, .. inference.NeedingRows, trace]
        );
        if (!model.IsGlm)
            throw new UsageException($"--engine cannot fit {model.Description}. Fit the rows in memory.");
        if (inference.WantsProfileIntervals)
            throw new UsageException("--engine cannot find profile intervals. Fit the rows in memory.");

        SqlSource source = engine.CreateSource(data);
        return Glm.Fit(model.GetFamily(), source, formula.Value, model.ToFitOptions());
    }
}
