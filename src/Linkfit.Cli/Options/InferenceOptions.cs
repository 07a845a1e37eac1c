using Linkfit.Cli.Commands;
using Linkfit.Cli.Output;
using Linkfit.Cli.Parsing;
using static Linkfit.Cli.Parsing.VerbOption;

namespace Linkfit.Cli.Options;

/// <summary>The options of fit that ask for more than the summary.</summary>
internal sealed class InferenceOptions(Verb verb)
{
    private readonly CovarianceOptions covariance = new(verb);
    private readonly ExplanationOptions explanation = new(verb);
    private readonly FlagOption vif = new(verb, "--vif", "Print each term's variance inflation.");

    private readonly ChoiceOption<IntervalMethod> intervals = new(verb, "--intervals", "Print confidence intervals.");
    private readonly LevelOption level = new(verb);
    private readonly FlagOption ratios = new(verb, "--ratios", "Print odds or rate ratios.");
    private readonly RepeatedOption hypotheses = new(
        verb,
        "--test",
        "EQUATION",
        "A hypothesis for a joint Wald test, such as \"a - 2*b = 0\"."
    );
    private readonly ChoiceOption<AnovaKind> anova = new(verb, "--anova", "Print an analysis of deviance.");
    private readonly FlagOption goodness = new(
        verb,
        "--goodness",
        "Print pseudo-R², goodness of fit and the overdispersion check."
    );
    private readonly FlagOption diagnostics = new(
        verb,
        "--diagnostics",
        "Print residuals, leverage and influence for each row."
    );
    private readonly FlagOption quantileResiduals = new(
        verb,
        "--quantile-residuals",
        "Print each row's randomized quantile residual."
    );
    private readonly FlagOption overdispersion = new(
        verb,
        "--overdispersion",
        "Test a Poisson model by the likelihood ratio and Cameron and Trivedi's tests."
    );
    private readonly NumberListOption caseControl = new(
        verb,
        "--case-control",
        "P1,P0",
        "Correct the intercept for these sampling rates of cases and controls."
    );
    private readonly FlagOption empiricalLogits = new(verb, "--empirical-logits", "Print each row's empirical logit.");
    private readonly FlagOption proportionalOdds = new(
        verb,
        "--proportional-odds",
        "Test that an ordinal model's slopes are the same at every threshold."
    );

    // The fit before it was given a sandwich covariance.
    private ModelFit? modelBased;

    public VerbOption[] All =>
        [
            .. GlmOnly,
            .. covariance.All,
            .. explanation.All,
            anova,
            goodness,
            vif,
            quantileResiduals,
            intervals,
            level,
            ratios,
            hypotheses,
            proportionalOdds,
        ];

    /// <summary>The options that go back to the rows, which a fit in a database does not hold.</summary>
    public VerbOption[] NeedingRows => [.. covariance.All, anova, .. NeedingMemory];

    /// <summary>Those that streamed rows cannot serve either.</summary>
    public VerbOption[] NeedingMemory =>
        [
            covariance.Correlation,
            .. explanation.All,
            diagnostics,
            goodness,
            empiricalLogits,
            quantileResiduals,
            overdispersion,
        ];

    public VerbOption[] Covariances => covariance.All;

    public bool WantsProfileIntervals => intervals.Value is IntervalMethod.Profile;

    private VerbOption[] GlmOnly => [diagnostics, overdispersion, caseControl, empiricalLogits];

    /// <summary>Finds the faults that need no data, before a large file is read.</summary>
    public void Check(ModelOptions model)
    {
        covariance.Check(model);
        explanation.Check(model);
        if (!model.IsGlm && !model.IsMultinomialOrOrdinal)
            Refuse($"does not apply to {model.Description}", anova, goodness);

        if (!model.IsGlm)
            Refuse($"does not apply to {model.Description}", GlmOnly);
        if (model.FamilyName != ClassFamilies.Ordinal)
            Refuse("is for --family ordinal", proportionalOdds);
        if (caseControl.Values is { Length: not 2 })
            throw new UsageException("--case-control takes two rates, those of cases and of controls, such as 1,0.01.");

        // Reading the values is what finds a bad one.

        _ = intervals.Value;
        _ = level.Value;
        _ = anova.Value;
    }

    public ModelFit WithCovariance(ModelFit fit)
    {
        modelBased = fit;
        return covariance.ApplyTo(fit);
    }

    /// <summary>Adds the fit and then, unless it has failed, whatever the options ask for.</summary>
    public void AddFitAndInference(Results results, ModelFit fit, ModelOptions model)
    {
        if (fit.HasFailed())
        {
            results.AddFit(fit, model.FamilyName);
            return;
        }

        AddFitAndIntervals(results, fit, model.FamilyName);
        if (hypotheses.Values.Length > 0)
            AddWaldTest(results, fit);
        if (proportionalOdds.IsGiven)
        {
            var ordinal = (CategoricalFit)fit;
            results.AddProportionalOddsTest(
                results.TryPart("The test of proportional odds", ordinal.ProportionalOddsTest)
            );
        }
        if (anova.Value is { } kind)
            results.AddAnova(AnovaOf(fit, kind), kind);
        if (vif.IsGiven && results.TryPart("Variance inflation", fit.VarianceInflations) is { } inflations)
            results.AddVarianceInflations(inflations);
        explanation.AddRequested(results, fit, level.Value);
        if (goodness.IsGiven)
            results.AddGoodnessOfFit(fit);
        if (fit is GlmFit glm)
            AddGlmInference(results, glm);
        if (quantileResiduals.IsGiven)
            results.AddQuantileResiduals(fit.QuantileResiduals(model.ToFitOptions().Seed));
    }

    // A missing standard error or too few clusters are the data's doing. Any other fault is in the hypotheses, and shows
    // under the model's own covariance too.
    private void AddWaldTest(Results results, ModelFit fit)
    {
        bool lacksErrors = fit.Coefficients.Where(IsNamed).Any(coefficient => double.IsNaN(coefficient.StdError));
        if (!lacksErrors)
            _ = (modelBased ?? fit).WaldTest(hypotheses.Values);
        if (results.TryPart("The Wald test", () => fit.WaldTest(hypotheses.Values)) is { } test)
            results.AddWaldTest(hypotheses.Values, test);

        bool IsNamed(Coefficient coefficient) =>
            hypotheses.Values.Any(hypothesis => hypothesis.Contains(coefficient.Name, StringComparison.Ordinal));
    }

    private void AddFitAndIntervals(Results results, ModelFit fit, string familyName)
    {
        IntervalMethod method = intervals.Value ?? IntervalMethod.Wald;
        CancellationToken cancellation = verb.Terminal.Cancellation;

        // In JSON the coefficients always carry their intervals, and the level is always stated.
        CoefficientList coefficients = fit.Intervals(level.Value, method, cancellation);
        results.AddFit(fit, familyName, coefficients);
        results.AddLevel(level.Value);

        // --level asks for the table of intervals, unless it is there for the sake of other intervals.
        bool levelIsForIntervals = level.IsGiven && !ratios.IsGiven && !explanation.IsRequested;
        if (intervals.IsGiven || levelIsForIntervals)
            results.AddIntervalTable(coefficients, level.Value, method);
        if (ratios.IsGiven)
            results.AddRatios(fit.Ratios(level.Value, method, cancellation), level.Value, method);
    }

    private IReadOnlyList<AnovaRow> AnovaOf(ModelFit fit, AnovaKind kind) =>
        fit is CategoricalFit classes
            ? classes.Anova(kind, verb.Terminal.Cancellation)
            : ((GlmFit)fit).Anova(kind, verb.Terminal.Cancellation);

    private void AddGlmInference(Results results, GlmFit fit)
    {
        if (overdispersion.IsGiven)
            results.AddOverdispersionTests(fit.OverdispersionTests(verb.Terminal.Cancellation));
        if (caseControl.Values is [double caseRate, double controlRate])
            results.AddPopulationIntercept(fit.CaseControlIntercept(caseRate, controlRate));
        if (empiricalLogits.IsGiven)
            results.AddEmpiricalLogits(fit.EmpiricalLogits());
        if (diagnostics.IsGiven)
            results.AddDiagnostics(fit);
    }
}
