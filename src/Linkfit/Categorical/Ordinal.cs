using Linkfit.Categorical;
using Linkfit.Fitting;
using Linkfit.Numerics;

namespace Linkfit;

/// <summary>
/// Models of a response with ordered classes: g(P(Y ≤ j)) = θ_j − xβ, so a positive β raises the class.
/// </summary>
public static class Ordinal
{
    /// <summary>One set of slopes for all thresholds, with standard errors from the observed information.</summary>
    /// <param name="data">The rows.</param>
    /// <param name="formula">The model. The thresholds take the place of its intercept.</param>
    /// <param name="order">The classes from lowest to highest. Only numbers can do without.</param>
    /// <param name="link">
    /// Logit for proportional odds, CLogLog for proportional hazards, Probit, LogLog or Cauchit.
    /// </param>
    /// <param name="options">Weights, a ridge and so on.</param>
    public static CategoricalFit Fit(
        Table data,
        string formula,
        IEnumerable<string>? order = null,
        Link link = Link.Logit,
        FitOptions? options = null
    )
    {
        options = CheckedOptions(options, link);
        ResponseReader response = ClassResponses.Ordered(order?.ToArray());
        return CommonSlopes.Fit(SampleOf(data, formula, options, response), options, link, response);
    }

    /// <summary>
    /// Slopes of their own for each threshold, from K − 1 binary fits. The probabilities that it implies can be
    /// negative.
    /// </summary>
    /// <inheritdoc cref="Fit"/>
    public static CategoricalFit FitSeparateSlopes(
        Table data,
        string formula,
        IEnumerable<string>? order = null,
        Link link = Link.Logit,
        FitOptions? options = null
    )
    {
        options = CheckedOptions(options, link);
        ResponseReader response = ClassResponses.Ordered(order?.ToArray());
        return SeparateFits.Cumulative(SampleOf(data, formula, options, response), options, link, response);
    }

    /// <summary>
    /// Brant's Wald test that the separate binary fits have the same slopes, under the fit's own link.
    /// </summary>
    public static TestResult ProportionalOddsTest(this CategoricalFit fit)
    {
        Procedure procedure = fit.Procedure ?? throw GlmFit.WithoutRows("The test of proportional odds");
        bool hasSlopesToCompare = fit.ThresholdCount >= 2 && fit.CoefficientCount > 0;
        if (!hasSlopesToCompare || fit.Estimates.Penalty is not null)
        {
            throw Error.Request(
                $"The test of proportional odds needs an unpenalised ordinal model with a slope "
                    + $"and at least three classes."
            );
        }

        Estimates separate = SeparateSlopesOf(fit, procedure);
        if (!separate.Converged)
        {
            FitWarning cause = separate.Warnings.First(warning => warning.Code != WarningCode.Aliased);
            throw Error.Request($"The test of proportional odds needs every binary fit to be finite. {cause.Message}");
        }

        int slopes = procedure.Sample.Design.Size - 1;
        List<double[]> contrasts = EqualSlopeContrasts(separate, slopes, fit.ThresholdCount);
        return WaldTests.Test(separate, contrasts, new double[contrasts.Count]);
    }

    /// <summary>Such as "Low|Medium", for each pair of neighbouring classes.</summary>
    internal static string[] ThresholdNames(string[] classes) =>
        [.. classes.Zip(classes.Skip(1), (below, above) => $"{below}|{above}")];

    /// <summary>The family of the event Y ≤ j.</summary>
    internal static IFamily BinaryFamily(Link link) => Families.Get("binomial", Families.NameOf(link));

    private static FitOptions CheckedOptions(FitOptions? options, Link link)
    {
        options = CategoricalOptions.Checked(options, "ordinal model");
        if (link is not (Link.Logit or Link.Probit or Link.CLogLog or Link.LogLog or Link.Cauchit))
        {
            throw Error.Family(
                $"An ordinal model has no {Families.NameOf(link)} link. "
                    + $"Its links are logit, probit, cloglog, loglog and cauchit."
            );
        }
        return options;
    }

    private static Sample SampleOf(Table data, string formula, FitOptions options, ResponseReader response)
    {
        Sample sample = SampleBuilder.From(data, formula, options, response);
        ModelSize.Check(sample, options);
        if (!sample.Design.HasIntercept || options.PenalizeIntercept)
        {
            throw Error.Request(
                $"The thresholds are an ordinal model's intercepts, and cannot be removed or penalised."
            );
        }

        return sample;
    }

    private static Estimates SeparateSlopesOf(CategoricalFit fit, Procedure procedure)
    {
        if (fit.Model == CategoricalModel.SeparateSlopes)
            return fit.Estimates;
        return SeparateFits.Cumulative(procedure.Sample, procedure.Options, fit.Link, procedure.Response).Estimates;
    }

    // Each later fit's slope less the first fit's, unless it is aliased.
    private static List<double[]> EqualSlopeContrasts(Estimates separate, int slopes, int fits)
    {
        int size = separate.Names.Length;
        List<double[]> contrasts = [];
        for (int j = slopes; j < slopes * fits; j++)
        {
            if (!double.IsNaN(separate.Values[j]))
                contrasts.Add(ArrayMath.Unit(size, j).Minus(ArrayMath.Unit(size, j % slopes)));
        }
        return contrasts;
    }
}
