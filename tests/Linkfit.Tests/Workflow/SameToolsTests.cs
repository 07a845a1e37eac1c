using static Linkfit.Tests.WorkflowData;

namespace Linkfit.Tests;

public class SameToolsTests
{
    [Theory]
    [InlineData("multinomial")]
    [InlineData("ordinal")]
    public void A_model_of_classes_has_the_tests_and_covariances_of_a_GLM(string kind)
    {
        CategoricalFit fit = FitClasses(kind, "grade ~ x + g");
        var expected = ByR("classes", kind);
        Close(expected.Numbers("sequential"), fit.Anova().Select(row => row.Deviance));
        Close(expected.Numbers("drop"), fit.Anova(AnovaKind.Drop).Select(row => row.Test.Statistic));
        Close(expected.Numbers("mcFadden"), [fit.PseudoRSquared().McFadden]);
        Close(expected.Numbers("hc0"), ErrorsOf(fit.WithCovariance(Sandwich.HC0)));
        Close(expected.Numbers("clustered"), ErrorsOf(fit.WithClusters("id").Reloaded()));

        Coefficient second = fit.Intervals(0.95, IntervalMethod.Profile)[1];
        Close(expected.Numbers("profile"), [second.Lower, second.Upper]);

        static IEnumerable<double> ErrorsOf(CategoricalFit robust) =>
            robust.Coefficients.Concat(robust.Thresholds).Select(row => row.StdError);
    }

    [Fact]
    public void Under_clusters_a_term_of_several_classes_is_tested_by_Wald()
    {
        CategoricalFit fit = FitClasses("multinomial", "grade ~ x + g").WithClusters("id");
        Close(fit.WaldTest("2mid: x = 0", "3top: x = 0").Statistic, fit.Anova(AnovaKind.Drop)[0].Test.Statistic);
        Close(fit.Anova(AnovaKind.Drop)[1].Test.Statistic, fit.Anova()[1].Test.Statistic);
    }

    [Fact]
    public void Goodness_of_fit_goes_by_patterns_where_rows_share_them()
    {
        GoodnessOfFit grouped = FitClasses("ordinal", "grade ~ g").GoodnessOfFit();
        Close(
            ByR("classes", "ordinal").Numbers("goodness"),
            [grouped.Deviance!.Statistic, grouped.Pearson!.Statistic],
            1e-5
        );
        Assert.Equal(2, grouped.Pearson.Df);
        Assert.Contains(
            "saturated",
            FitClasses("multinomial", "grade ~ g").GoodnessOfFit().Withheld,
            StringComparison.Ordinal
        );
        Assert.Equal(16, FitClasses("multinomial", "grade ~ x").GoodnessOfFit().HosmerLemeshow!.Df);
    }

    [Fact]
    public void A_Firth_fit_has_the_intervals_and_tests_of_its_penalised_likelihood()
    {
        var options = new FitOptions { Firth = true, Subset = "age < 27 & !(g == 'c' & event == 1)" };
        GlmFit fit = Glm.Fit<Binomial>(Visits, "event ~ x + g", options);
        CoefficientList profile = fit.Intervals(0.95, IntervalMethod.Profile);
        double[] ratios = ByR("firth").Numbers("ratios");
        Matches(ByR("firth"), fit);
        Close(
            ByR("firth").Numbers("limits"),
            [profile["x"].Lower, profile["x"].Upper, profile["gc"].Lower, profile["gc"].Upper]
        );
        Close(ratios[..2], [Math.Pow(profile["x"].Statistic, 2), Math.Pow(profile["gc"].Statistic, 2)]);
        Close([ratios[0], ratios[2]], fit.Anova(AnovaKind.Drop).Select(row => row.Test.Statistic));
        Close(ratios[2], Glm.Fit<Binomial>(Visits, "event ~ x", options).CompareWith(fit).LikelihoodRatio.Statistic);
        Assert.Contains("Pr(>Chi)", profile.Summary(), StringComparison.Ordinal);
    }
}
