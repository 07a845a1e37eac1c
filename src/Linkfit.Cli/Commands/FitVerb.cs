using Linkfit.Cli.Output;

namespace Linkfit.Cli.Commands;

internal sealed class FitVerb : Verb
{
    private readonly DataOptions data;
    private readonly Func<string> formula;
    private readonly ModelOptions model;
    private readonly InferenceOptions inference;
    private readonly Func<bool> trace;
    private readonly Func<double?> path;
    private readonly Func<string?> save;

    public FitVerb()
        : base("fit", "Fit a model and print its summary.",
            "fit crabs.csv \"satellites > 0 ~ width + factor(color)\" --family binomial",
            "fit claims.csv \"count ~ region + ns(age, 4) + offset(log(exposure))\" --family poisson --anova drop --save model.json",
            "fit survey.xlsx \"rating ~ age + sex\" --family ordinal --order low,medium,high --json")
    {
        (data, formula, model, inference) = (new(this), Positional("FORMULA", "An R formula, such as \"y ~ x + factor(g)\"."), new(this), new(this));
        trace = Flag("--trace", "List the solver's iterations.");
        path = Number("--path", "SHARE", "Fit 100 falling penalties, of which this share is lasso and the rest ridge.");
        save = Text("--save", "FILE", "Save the model, for 'linkfit predict'.");
    }

    protected override int Run(Results results)
    {
        model.Check(alongPath: path() is not null);
        string? target = data.Target("--save", save());
        if (path() is { } share)
        {
            Refuse("does not go with --path", [.. InferenceOptions.Names, "--save", "--trace"]);
            return AddPath(results, Glm.FitPath(model.Family, data.Read(), formula(), null, share, model.Options));
        }
        inference.Check(model);
        ModelFit fit = inference.WithCovariance(model.Fit(data.Read(), formula(), model.Options with { Trace = trace() }));
        int code = inference.Add(results, fit, model.Name);
        if (trace())
            results.Add(new { fit.Trace }, () => $"Iterations:\n{fit.Trace.Summary()}");
        if (target is not null)
            fit.Save(target);
        return code;
    }

    private static int AddPath(Results results, IReadOnlyList<PathStep> steps)
    {
        results.Add(new
        {
            names = steps[0].Fit.Coefficients.Select(c => c.Name),
            path = steps.Select(step => new { step.Lambda, step.Fit.Converged, step.Fit.Deviance, step.Fit.DfResidual, estimates = step.Fit.Coefficients.Select(c => c.Estimate) }),
        }, steps.Summary);
        results.Warn(steps.SelectMany(step => step.Fit.Warnings));
        return steps.All(step => step.Fit.Converged) ? Application.Success : Application.NoEstimate;
    }
}
