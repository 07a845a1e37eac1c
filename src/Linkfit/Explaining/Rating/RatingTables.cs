using Linkfit.Explaining;
using Linkfit.Formulas;

namespace Linkfit;

/// <summary>A fit as a base rate and the relativities that multiply it.</summary>
public static class RatingTables
{
    /// <summary>
    /// The base rate, and each level's relativity with its exposure. The intervals are Wald's, under whichever
    /// covariance the fit has.
    /// </summary>
    /// <param name="fit">A fit of a formula under the log link.</param>
    /// <param name="data">
    /// The rows whose exposure is added up, and at whose values a spline or polynomial is listed. By default they are
    /// the fitted rows, which a saved, streamed or database fit does not hold.
    /// </param>
    /// <param name="exposure">A column to add up. By default a row's exposure is its weight times exp(offset).</param>
    /// <param name="level">That of the intervals.</param>
    /// <exception cref="LinkfitException">No such table gives the model's predictions, or the data do not suit.</exception>
    public static RatingTable RatingTable(
        this GlmFit fit,
        Table? data = null,
        string? exposure = null,
        double level = Coefficient.DefaultLevel
    )
    {
        RequireMultiplicativeMean(fit);
        Recipe recipe = fit.Estimates.Recipe
            ?? throw Error.Request($"A rating table needs a formula, and this model was fitted to a Design.");

        var relativities = new Relativities(fit.Estimates, level);
        Portfolio? portfolio = Portfolio.Of(fit, recipe, data, exposure);
        RatingTerm[] terms = RatingTerm.AllOf(recipe, portfolio);
        var contrasts = new RatingContrasts(terms, recipe.Formula.HasIntercept);

        RatingRow baseRow = relativities.BaseRow(contrasts.OfBase(), portfolio?.Total ?? double.NaN);
        RatingRow[] rows = [.. terms.SelectMany(term => relativities.RowsOf(term, contrasts, portfolio))];
        List<Node> offsets = recipe.Formula.Offsets;
        return new(baseRow, rows, RatingWarnings.Of(fit, portfolio, terms))
        {
            ConfidenceLevel = level,
            Offset = offsets.Count == 0 ? null : string.Join(" + ", offsets.Select(offset => offset.Label)),
            ExposureBasis = portfolio?.Basis,
        };
    }

    private static void RequireMultiplicativeMean(GlmFit fit)
    {
        if (fit.Family.Link != Link.Log)
        {
            throw Error.Request(
                $"A rating table needs the log link, under which effects multiply, and this model has the "
                    + $"{Families.NameOf(fit.Family.Link)} link. Fit it with the log link."
            );
        }
        if (fit.Family.Kernel is not { ThetaIsMean: true, HasStatistic: false })
        {
            throw Error.Request(
                $"A rating table needs a mean of exp(η), and the {fit.Family.Kernel.Name} family's link acts on a "
                    + $"parameter that is not the response's mean."
            );
        }
    }
}
