using Linkfit.Categorical;
using Linkfit.Fitting;
using Linkfit.Formulas;
using Linkfit.Numerics;
using Linkfit.Validation;

namespace Linkfit;

/// <summary>Measures a fit's predictions against known responses.</summary>
public static class Assessments
{
    /// <summary>
    /// On new rows, which hold the response and any weights. Those with a missing value are left out.
    /// </summary>
    public static Assessment Assess(this ModelFit fit, Table data)
    {
        if (fit.Estimates.Recipe is not Recipe recipe)
            throw Error.Request($"This model was fitted to a Design and has no formula to apply to a table.");
        FitOptions options = fit.Procedure?.Options ?? FitOptions.Default;
        ResponseReader response = fit switch
        {
            GlmFit glm => Responses.For(glm.Family.Kernel),
            DistributionalFit distributional => Responses.For(distributional.Density.Kernel),
            _ => ClassResponses.Unordered,
        };
        Sample rows = SampleBuilder.HeldOut(recipe, data, options, response);
        return Of(fit, rows, rows.DroppedRows);
    }

    /// <summary>On the rows that were fitted, which flatters the model. Cross-validation does not.</summary>
    public static Assessment Assess(this ModelFit fit) =>
        Of(fit, fit.Sample ?? throw GlmFit.WithoutRows("An assessment"), unseen: 0);

    private static Assessment Of(ModelFit fit, Sample rows, long unseen)
    {
        IReadOnlyList<string>? classes = Scoring.ClassesOf(fit);
        Scored[] scored = Scoring.Score(fit, rows, classes, Resources.All);
        return new(scored, classes, unpredicted: unseen + rows.Count - scored.Sum(row => (long)row.Repeats));
    }
}
