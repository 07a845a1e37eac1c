using Linkfit.Fitting;
using Linkfit.Inference;
using Linkfit.Numerics;

namespace Linkfit;

/// <summary>Confidence intervals, and coefficients on other scales.</summary>
public static class IntervalEstimates
{
    /// <summary>
    /// The coefficients with intervals at any level. A Firth fit's profile is of its penalised likelihood, and then the
    /// tests are too.
    /// </summary>
    public static CoefficientList Intervals(
        this ModelFit fit,
        double level = Coefficient.DefaultLevel,
        IntervalMethod method = IntervalMethod.Wald,
        CancellationToken cancellationToken = default
    )
    {
        Coefficient[] wald = [.. fit.Estimates.Wald(level).Take(fit.CoefficientCount)];
        if (method == IntervalMethod.Wald)
            return new(wald);
        var profiles = new ProfileIntervals(fit, level, cancellationToken);
        return new(wald.Select(profiles.WithProfileLimits));
    }

    /// <summary>
    /// exp(β) with its interval: odds ratios under the logit link, rate or risk ratios under the log, and hazard ratios
    /// under the complementary log-log. Standard errors are by the delta method, and the tests are those of β = 0. Of a
    /// density of several parameters, only those under such a link are listed.
    /// </summary>
    public static CoefficientList Ratios(
        this ModelFit fit,
        double level = Coefficient.DefaultLevel,
        IntervalMethod method = IntervalMethod.Wald,
        CancellationToken cancellationToken = default
    )
    {
        if (!GivesRatios(fit.LinkUsed) && !fit.Coefficients.Any(IsLogOfRatio))
        {
            throw Error.Request(
                $"exp(β) is no ratio under the {Families.NameOf(fit.LinkUsed)} link. "
                    + $"Ratios need the logit, log or cloglog link."
            );
        }
        return new(fit.Intervals(level, method, cancellationToken).Where(IsLogOfRatio).Select(Exponentiated));

        bool IsLogOfRatio(Coefficient coefficient) =>
            GivesRatios(
                (fit as DistributionalFit)?.Density.Parameters.First(own => own.Name == coefficient.Parameter).Link
                    ?? fit.LinkUsed
            );
    }

    /// <summary>The population's intercept, α − log(π₁/π₀), from a logistic fit to a case-control sample.</summary>
    /// <param name="fit">A logistic regression with an intercept.</param>
    /// <param name="caseRate">π₁, the share of the population's cases that were sampled.</param>
    /// <param name="controlRate">π₀, the share of its controls that were sampled.</param>
    public static Coefficient CaseControlIntercept(this GlmFit fit, double caseRate, double controlRate)
    {
        bool isLogistic = fit.Family is { Link: Link.Logit, Support: Support.Proportion };
        if (!isLogistic || fit.Coefficients is not [{ Name: Conventions.InterceptName } intercept, ..])
            throw Error.Request($"The case-control correction holds only for a logistic regression with an intercept.");
        if (!IsSamplingRate(caseRate) || !IsSamplingRate(controlRate))
        {
            throw Error.Request(
                $"The sampling rates are {caseRate} and {controlRate}. Each must be above 0 and at most 1."
            );
        }

        double corrected = intercept.Estimate - Math.Log(caseRate / controlRate);
        double df = fit.Estimates.TestDf;
        double critical = Distributions.CriticalValue(Coefficient.DefaultLevel, df);
        return Coefficient.Wald(intercept.Name, corrected, intercept.StdError, df, critical);
    }

    /// <summary>For grouped binomial data, each input row's empirical logit. Rows not used are NaN.</summary>
    public static IReadOnlyList<EmpiricalLogit> EmpiricalLogits(this GlmFit fit)
    {
        Sample sample = fit.Rows("An empirical logit").Sample;
        if (fit.Family.Support != Support.Proportion)
            throw Error.Request($"Empirical logits are for binomial data, not for the {fit.Family.Name} family.");

        var logits = new EmpiricalLogit[sample.Rows.Total];
        Array.Fill(logits, new(double.NaN, double.NaN));
        foreach (int row in sample.Rows.All)
        {
            // Each count has a half added.
            double trials = sample.TrialsOf(row);
            double successes = trials * sample.Y[row] + 0.5;
            double failures = trials + 1 - successes;
            logits[row] = new(Math.Log(successes / failures), Math.Sqrt(1 / successes + 1 / failures));
        }
        return logits;
    }

    private static bool GivesRatios(Link link) => link is Link.Logit or Link.Log or Link.CLogLog;

    private static bool IsSamplingRate(double rate) => rate is > 0 and <= 1;

    private static Coefficient Exponentiated(Coefficient coefficient)
    {
        double ratio = Math.Exp(coefficient.Estimate);
        return coefficient with
        {
            Estimate = ratio,
            StdError = ratio * coefficient.StdError,
            Lower = Math.Exp(coefficient.Lower),
            Upper = Math.Exp(coefficient.Upper),
        };
    }
}
