namespace Linkfit.Cli.Output;

/// <summary>The parts of the output that choose, compare and explain models.</summary>
internal static class ModellingSections
{
    public static void AddSteps(this Results results, Selection<ModelFit> selection) =>
        results.Add(new { selection.Steps }, selection.ToString, selection.Warnings);

    public static void AddAdditions(this Results results, Additions additions)
    {
        IEnumerable<object> rows = additions.Terms.Select(row => new
        {
            row.Term,
            row.Test.Df,
            row.Deviance,
            row.Aic,
            row.Bic,
            row.Test.Statistic,
            row.Test.PValue,
        });
        results.Add(new { additions = rows }, additions.ToString, additions.Warnings);
    }

    public static void AddVarianceInflations(this Results results, IReadOnlyList<VarianceInflation> vif) =>
        results.Add(new { vif }, () => $"Variance inflation:\n{vif.Summary()}");

    public static void AddMargins(this Results results, DerivedEstimates margins) =>
        results.Add(new { margins = margins.Estimates }, margins.ToString, margins.Warnings);

    public static void AddMeans(this Results results, AdjustedMeans means)
    {
        IEnumerable<object> rows = means.Means.Select(mean => new
        {
            level = mean.Name,
            mean.Class,
            mean.Estimate,
            mean.StdError,
            mean.Lower,
            mean.Upper,
        });
        results.Add(new { means = rows, means.Differences }, means.ToString, means.Warnings);
    }

    public static void AddDoses(this Results results, DerivedEstimates doses)
    {
        IEnumerable<object> rows = doses.Estimates.Select(dose => new
        {
            dose.Name,
            dose.Estimate,
            dose.StdError,
            dose.Lower,
            dose.Upper,
        });
        results.Add(new { doses = rows }, doses.ToString, doses.Warnings);
    }

    public static void AddSideBySide(this Results results, ModelFit[] fits)
    {
        IEnumerable<object> models = fits.Select(fit => new
        {
            fit.Formula,
            fit.Converged,
            fit.Coefficients,
            thresholds = (fit as CategoricalFit)?.Thresholds,
            deviance = (fit as GlmFit)?.Deviance,
            fit.LogLikelihood,
            fit.Aic,
            fit.Bic,
            fit.Observations,
        });
        results.Add(new { models }, fits.SideBySide, [.. fits.SelectMany(fit => fit.Warnings)]);
    }
}
