using Linkfit.Fitting;
using Linkfit.Inference;
using Linkfit.Numerics;

namespace Linkfit;

/// <summary>Measures of how well a whole model fits.</summary>
public static class FitMeasures
{
    /// <summary>The usual pseudo-R² measures. The null model has its own dispersion or size.</summary>
    public static PseudoRSquared PseudoRSquared(this GlmFit fit)
    {
        double nullLogLikelihood = NullLogLikelihood(fit.Rows("A pseudo-R²"));
        return PseudoRSquaredOf(fit, nullLogLikelihood, ofDeviance: 1 - fit.Deviance / fit.NullDeviance);
    }

    /// <summary>
    /// The deviance and Pearson tests where they hold, and Hosmer and Lemeshow's for ungrouped binary data.
    /// </summary>
    public static GoodnessOfFit GoodnessOfFit(this GlmFit fit)
    {
        Sample sample = fit.Rows("A goodness-of-fit test").Sample;
        if (WhyNotChiSquare(fit, sample) is { } reason)
        {
            TestResult? hosmerLemeshow =
                IsBinary(fit, sample) && fit.Correlation is null
                    ? HosmerLemeshowTest.Of(fit, sample, HosmerLemeshowTest.DefaultGroups)
                    : null;
            return new(Deviance: null, Pearson: null, hosmerLemeshow, Withheld: reason);
        }

        TestResult deviance = TestResult.Of(fit.Deviance, fit.DfResidual);
        TestResult pearson = TestResult.Of(PearsonStatistic(fit, sample), fit.DfResidual);
        return new(deviance, pearson, HosmerLemeshow: null, Withheld: null);
    }

    /// <summary>
    /// Hosmer and Lemeshow's test, on groups cut at quantiles of the fitted probability. Tied probabilities stay
    /// together.
    /// </summary>
    public static TestResult HosmerLemeshow(this GlmFit fit, int groups = HosmerLemeshowTest.DefaultGroups)
    {
        Sample sample = fit.Rows("The Hosmer-Lemeshow test").Sample;
        bool hasValidGroups = groups is >= HosmerLemeshowTest.MinGroups and <= HosmerLemeshowTest.MaxGroups;
        if (fit.Family.Support != Support.Proportion || !hasValidGroups)
            throw Error.Request($"The Hosmer-Lemeshow test needs a binomial response and from 3 to 10,000 groups.");

        if (HosmerLemeshowTest.Of(fit, sample, groups) is not { } test)
        {
            throw Error.Request(
                $"The fitted probabilities fall into fewer than 3 groups, too few for the Hosmer-Lemeshow test."
            );
        }
        return test;
    }

    /// <summary>Checks a fit whose dispersion is fixed, such as a Poisson one, for overdispersion.</summary>
    public static Overdispersion Overdispersion(this GlmFit fit)
    {
        Sample sample = fit.Rows("An overdispersion check").Sample;
        if (WhyNotChiSquare(fit, sample) is { } reason)
            throw Error.Request($"Overdispersion cannot be checked. {reason}");
        double pearson = PearsonStatistic(fit, sample);
        return new(pearson / fit.DfResidual, TestResult.Of(pearson, fit.DfResidual));
    }

    internal static PseudoRSquared PseudoRSquaredOf(ModelFit fit, double nullLogLikelihood, double ofDeviance)
    {
        double coxSnell = 1 - Math.Exp(2 * (nullLogLikelihood - fit.LogLikelihood) / fit.Observations);
        double greatestCoxSnell = 1 - Math.Exp(2 * nullLogLikelihood / fit.Observations);
        return new(
            ofDeviance,
            McFadden: 1 - fit.LogLikelihood / nullLogLikelihood,
            coxSnell,
            Nagelkerke: coxSnell / greatestCoxSnell
        );
    }

    internal static bool IsBinary(GlmFit fit, Sample sample) =>
        fit.Family.Support == Support.Proportion && sample.Rows.All.All(row => sample.Y[row] is 0 or 1);

    // That of the model with only the offset and any intercept, or NaN if it cannot be fitted.
    private static double NullLogLikelihood(Training training)
    {
        Design design = training.Sample.Design;
        Sample constant = training.Sample with { Design = design.Constant(design.HasIntercept) };
        var options = new FitOptions { Threads = training.Options.Threads };
        try
        {
            return Fitter.Fit(constant, training.Family, options).LogLikelihood;
        }
        catch (LinkfitException)
        {
            return double.NaN;
        }
    }

    // Null when the deviance and Pearson's X² can be referred to chi-square.
    private static string? WhyNotChiSquare(GlmFit fit, Sample sample)
    {
        if (fit.Correlation is not null)
            return "The rows are correlated, so the deviance and Pearson statistics are not chi-square.";
        if (IsBinary(fit, sample))
        {
            return "With ungrouped binary data the deviance and Pearson statistics are not chi-square, "
                + "however many the rows.";
        }
        if (fit.Family.Dispersion == Dispersion.Estimated)
            return "The dispersion is estimated from these same residuals, so they cannot test the fit.";
        if (fit.DfResidual <= 0)
            return "The model is saturated, which leaves no degrees of freedom.";
        return null;
    }

    private static double PearsonStatistic(GlmFit fit, Sample sample) =>
        new Likelihood(sample, fit.Family.Kernel, Resources.All).Pearson(fit.FittedEta);
}
