namespace Linkfit.Explaining;

/// <summary>What the reader of a rating table must be told.</summary>
internal static class RatingWarnings
{
    /// <summary>A relativity nearer to 1 than this holds fewer than eight digits of its coefficient.</summary>
    private const double SmallestChangePerUnit = 1e-8;

    public static FitWarning[] Of(GlmFit fit, Portfolio? portfolio, RatingTerm[] terms)
    {
        FitWarning[] ofExposure = portfolio?.Warnings ?? [NoExposure];
        IEnumerable<FitWarning> all = fit.Warnings.Concat(OfEstimates(fit, terms)).Concat(ofExposure);
        return [.. all.DistinctBy(warning => warning.Message)];
    }

    private static FitWarning NoExposure =>
        FitWarning.Of(
            WarningCode.Uninformative,
            $"The table has no exposures, since this model holds no rows. Give it data."
        );

    private static IEnumerable<FitWarning> OfEstimates(GlmFit fit, RatingTerm[] terms)
    {
        if (fit.Estimates.Covariance is null)
        {
            yield return FitWarning.Of(
                WarningCode.Accuracy,
                $"The table has no intervals, since the fit has no standard errors, as under a penalty or a binding constraint."
            );
        }
        if (fit.Estimates.Values.Any(double.IsNaN))
        {
            yield return FitWarning.Of(
                WarningCode.Aliased,
                $"A coefficient without an estimate counts as a relativity of 1, and the terms that overlap it carry its "
                    + $"effect. The table does not hold for a combination of values that the training rows leave undetermined."
            );
        }

        string[] tooFine =
        [
            .. terms.Where(term => LosesDigits(term, fit.Estimates.Predictor.Beta)).Select(term => term.Term.Label),
        ];
        if (tooFine.Length > 0)
        {
            yield return FitWarning.Of(
                WarningCode.Accuracy,
                $"The relativity per unit of {Spelling.List(tooFine)} is too near 1 to keep its digits. Use larger units.",
                tooFine
            );
        }
    }

    private static bool LosesDigits(RatingTerm term, double[] coefficients) =>
        term.PerUnitOf is not null
        && term.Term.Columns.Max(column => Math.Abs(coefficients[column])) is > 0 and < SmallestChangePerUnit;
}
