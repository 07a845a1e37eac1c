namespace Linkfit.Cli.Output;

/// <summary>The parts of the output that describe fits themselves.</summary>
internal static class FitSections
{
    /// <summary>Adds a fit's summary.</summary>
    /// <param name="results">The output so far.</param>
    /// <param name="fit">The fit.</param>
    /// <param name="familyName">The value of --family, for a fit that has no family of its own to name.</param>
    /// <param name="coefficients">Coefficients with other intervals, to stand in the JSON for the fit's own.</param>
    public static void AddFit(
        this Results results,
        ModelFit fit,
        string familyName,
        CoefficientList? coefficients = null
    )
    {
        var json = new
        {
            fit.Formula,
            family = (fit as GlmFit)?.Family.Name ?? (fit as DistributionalFit)?.Density.Name ?? familyName,
            link = Spelling.OfLink(LinkOf(fit)),
            fit.Converged,
            fit.Iterations,
            coefficients = coefficients ?? fit.Coefficients,
        };

        // The summary's text covers the keys of all three parts.
        results.Add(json, fit.Summary, fit.Warnings);
        if (fit.SuccessLabel is not null)
            results.AddJson(new { fit.SuccessLabel });
        results.AddJson(KeysOfKind(fit));
        if (fit is GlmFit { Correlation: { } correlation })
            results.AddJson(new { correlation });
        if (fit is GlmFit { Constraints: [_, ..] constraints })
            results.AddJson(new { constraints });
        if (fit is GlmFit { Scans: { } scans })
            results.AddJson(new { scans });
        results.AddJson(LikelihoodKeys(fit));
    }

    public static void AddTrace(this Results results, ModelFit fit) =>
        results.Add(new { fit.Trace }, () => $"Iterations:\n{fit.Trace.Summary()}");

    public static void AddPath(this Results results, IReadOnlyList<PathStep> steps)
    {
        IEnumerable<string> names = steps[0].Fit.Coefficients.Select(coefficient => coefficient.Name);
        results.Add(new { names, path = steps.Select(PathStepKeys) }, steps.Summary);
        results.Warn(steps.SelectMany(step => step.Fit.Warnings));
    }

    /// <summary>Adds two fits side by side.</summary>
    public static void AddNestedFits(this Results results, ModelFit smaller, ModelFit larger)
    {
        ModelFit[] fits = [smaller, larger];
        var json = new
        {
            smaller = BriefKeys(smaller),
            larger = BriefKeys(larger),
            larger.Observations,
            larger.DroppedRows,
        };
        results.Add(json, () => fits.Summary());
        results.Warn(smaller.Warnings);
        results.Warn(larger.Warnings);
    }

    public static void AddComparison(this Results results, Comparison comparison) =>
        results.Add(comparison, comparison.ToString);

    private static Link LinkOf(ModelFit fit) =>
        fit switch
        {
            GlmFit glm => glm.Family.Link,
            CategoricalFit categorical => categorical.Link,
            DistributionalFit distributional => distributional.Density.Parameters[0].Link,
            _ => Link.Logit,
        };

    /// <summary>The keys that only this kind of model has.</summary>
    private static object KeysOfKind(ModelFit fit) =>
        fit switch
        {
            GlmFit glm => GlmKeys(glm),
            CategoricalFit categorical => CategoricalKeys(categorical),
            DistributionalFit distributional => new
            {
                parameters = distributional.Density.Parameters.Select(LinkedParameter.Of),
            },
            ConditionalLogitFit matched => new { matched.Strata, matched.UninformativeStrata },
            _ => new { },
        };

    private static object GlmKeys(GlmFit fit) =>
        new
        {
            fit.Deviance,
            fit.NullDeviance,
            fit.DfResidual,
            fit.DfNull,
            fit.Dispersion,
            fit.RSquared,
            fit.AdjustedRSquared,
            size = fit.Size is { } size ? ConstantKeys(size) : null,
            power = fit.Power is { } power ? ConstantKeys(power) : null,
        };

    private static object ConstantKeys(Coefficient constant) =>
        new
        {
            constant.Estimate,
            constant.StdError,
            constant.Lower,
            constant.Upper,
        };

    private static object CategoricalKeys(CategoricalFit fit) =>
        new
        {
            fit.Model,
            fit.Classes,
            fit.Thresholds,
        };

    private static object LikelihoodKeys(ModelFit fit) =>
        new
        {
            fit.LogLikelihood,
            fit.Aic,
            fit.Bic,
            fit.Observations,
            fit.DroppedRows,
        };

    private static object PathStepKeys(PathStep step) =>
        new
        {
            step.Lambda,
            step.Fit.Converged,
            step.Fit.Deviance,
            step.Fit.DfResidual,
            estimates = step.Fit.Coefficients.Select(coefficient => coefficient.Estimate),
        };

    private static object BriefKeys(ModelFit fit) =>
        new
        {
            fit.Formula,
            fit.Converged,
            deviance = (fit as GlmFit)?.Deviance,
            fit.LogLikelihood,
            fit.Aic,
            fit.Bic,
        };
}
