using Linkfit.Fitting;
using Linkfit.Inference;

namespace Linkfit.Reports;

/// <summary>One part of a report.</summary>
/// <param name="Heading">Its heading.</param>
/// <param name="LeadHtml">What stands between the heading and the plots, if anything.</param>
/// <param name="Plots">Its plots, of which there may be none.</param>
internal sealed record ReportSection(string Heading, string? LeadHtml, Plot[] Plots)
{
    /// <summary>
    /// Whether its plots come last in a list of them, where they do not change the numbers of the others' files.
    /// </summary>
    public bool IsListedLast { get; init; }

    public bool IsEmpty => LeadHtml is null && Plots.Length == 0;

    /// <summary>The sections that suit a fit, in order.</summary>
    public static IEnumerable<ReportSection> AllOf(ModelFit fit)
    {
        yield return Coefficients(fit);

        // The rest predict for the fitted rows.
        if (!CanPredict(fit) || fit.Sample is not { } sample)
            yield break;

        if (sample is { Table: { } table, Recipe: { } recipe })
        {
            var predictions = new EffectPredictions(fit, recipe, table, sample.Rows.All);
            if (fit is GlmFit glm)
                yield return ActualAgainstFitted(new(glm, sample), predictions.AllPredictors());
            yield return Effects(new(fit, recipe, predictions));
            if (fit is GlmFit withResiduals)
            {
                Plot[] partial = new PartialResidualPlots(withResiduals, sample, recipe, table).Draw(
                    predictions.AllPredictors()
                );
                yield return new("Partial residuals", LeadHtml: null, partial) { IsListedLast = true };
            }
        }

        yield return new("Diagnostics", LeadHtml: null, DiagnosticPlots(fit, sample));

        bool predictsProbabilities = fit is CategoricalFit or GlmFit { Family.Kernel.Support: Support.Proportion };

        if (predictsProbabilities)
            yield return new("Classification", LeadHtml: null, ClassificationPlots.Draw(fit));
    }

    // A conditional fit has no intercepts to predict with, and one that has not converged has no estimates to trust.
    private static bool CanPredict(ModelFit fit) =>
        fit is not ConditionalLogitFit && !fit.Warnings.Any(warning => warning.IsShortfall);

    private static ReportSection Coefficients(ModelFit fit)
    {
        string table = CoefficientTable.Html(fit);
        Plot[] plots = CoefficientPlot.Draw(fit) is { } plot ? [plot] : [];
        return new("Coefficients", table, plots);
    }

    private static ReportSection ActualAgainstFitted(Experience experience, Predictor[] predictors)
    {
        Plot[] plots = [.. new LiftPlot(experience).Draw(), .. new ActualFittedPlots(experience).Draw(predictors)];
        return new("Actual against fitted", LeadHtml: null, plots) { IsListedLast = true };
    }

    private static Plot[] DiagnosticPlots(ModelFit fit, Sample sample)
    {
        if (fit is CategoricalFit { HasProbabilities: false })
            return [];

        var quantiles = new QuantilePlot(fit, sample);
        return fit switch
        {
            GlmFit glm => ResidualPlots.Draw(glm, sample.Rows.All, quantiles),
            DistributionalFit distributional =>
            [
                .. quantiles.AgainstMeans(distributional),
                .. quantiles.NormalQuantiles(),
            ],
            _ => quantiles.NormalQuantiles(),
        };
    }

    private static ReportSection Effects(EffectPlots effects)
    {
        (Plot[] plots, int omitted) = effects.Draw();
        string? lead = omitted == 0 ? null : $"<p class=\"lead\">{TextTable.Count(omitted)} more are not drawn.</p>";
        return new("Effects", lead, plots);
    }
}
