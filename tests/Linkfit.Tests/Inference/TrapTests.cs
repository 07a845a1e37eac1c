namespace Linkfit.Tests;

/// <summary>Results that look plausible when they are wrong. The figures are from R 4.2.</summary>
public class TrapTests
{
    [Fact]
    public void The_size_is_at_the_highest_of_two_peaks()
    {
        Table table = Table.Parse("g,y\na,11\na,0\na,0\na,0\na,1\nb,1010\nb,1028\nb,1101\nb,1048");

        // optimize() of dnbinom over the log of the size, at the groups' means.
        Close(-38.7674634901703, Glm.Fit<NegativeBinomial>(table, "y ~ g").LogLikelihood);
    }

    [Theory]
    [InlineData("9,1,5,2,7,1,2,16", -10.6133382775787, 1.6723030144917, 159.5918586489631)]
    [InlineData("23,2,1,1,5,17,12,3", 5.4799525046255, -2.3449295700554, 468.5974890095173)]
    public void A_likelihood_that_is_not_concave_is_at_its_highest_maximum(
        string responses,
        double intercept,
        double slope,
        double deviance
    )
    {
        Table table = Table.Parse("x,y\n" + string.Join('\n', responses.Split(',').Select((y, i) => $"{i + 1},{y}")));

        GlmFit fit = Glm.Fit(Families.Get("gaussian", "log"), table, "y ~ x");

        // From the best of a grid of slopes. By its own start, glm() stops at deviances of 161.8 and 476.3.
        Close([intercept, slope, deviance], [.. fit.Estimates(), fit.Deviance]);
        Assert.Contains("more than one maximum", Warned(fit.Warnings, WarningCode.Accuracy).Message);
    }

    [Theory]
    [InlineData("binomial")]
    [InlineData("multinomial")]
    public void A_term_that_plays_no_part_in_a_separation_is_not_infinite(string family)
    {
        Table table = Table.Parse("x,z,y\n1,5,0\n2,7,0\n3,4,0\n4,6,0\n5,2,1\n6,5,1\n7,1,1\n8,3,1");

        ModelFit fit =
            family == "binomial" ? Glm.Fit<Binomial>(table, "y ~ z + x") : Multinomial.Fit(table, "y ~ z + x");

        Assert.Equal([double.NegativeInfinity, double.NaN, double.PositiveInfinity], fit.Estimates());
        Assert.Contains("does not need", Warned(fit.Warnings, WarningCode.Separation).Message);
    }

    [Fact]
    public void Firths_method_takes_Pearsons_dispersion_where_brglm2_adjusts_its_own()
    {
        Table table = Sim.Rows(Enumerable.Range(0, 20));

        GlmFit fit = Glm.Fit(Families.Get("gamma", "log"), table, "amount ~ x", new() { Firth = true });

        // The root of X′(r + φ·h/2) with Pearson's φ. AS_mean gives 1.971656 and 0.152526.
        Close([1.97154479984594, 0.15254546642265], fit.Estimates(), 1e-7);
    }

    [Fact]
    public void A_row_whose_mean_must_be_zero_does_not_refuse_the_fit()
    {
        Table table = Table.Parse("x,y\n0,0\n1,2\n2,3\n3,7");

        GlmFit fit = Glm.Fit(Families.Get("poisson", "identity"), table, "y ~ 0 + x");

        // The estimate is Σy/Σx, with the variance Σy/(Σx)², and the likelihood is from dpois.
        Close([2, Math.Sqrt(12) / 6], [fit.Coefficients[0].Estimate, fit.Coefficients[0].StdError]);
        Close(-4.92257428178, fit.LogLikelihood);
        Close([0, 1.0 / 6, 2.0 / 6, 3.0 / 6], fit.Diagnostics().Leverage);
        Assert.Equal(double.PositiveInfinity, fit.NullDeviance);

        // The scores are 0, -1/2 and 1/2 at those leverages, and the information is 3.
        Close(Math.Sqrt(0.25 * 9 / 4 + 0.25 * 4) / 3, fit.WithCovariance(Sandwich.HC3).Coefficients[0].StdError);
    }

    [Fact]
    public void A_higher_peak_of_the_size_is_found_in_a_large_sample_too()
    {
        string rows = string.Concat(Enumerable.Repeat("\n-0.6,3\n1.4,16\n-0.6,3\n-1.6,0\n-0.4,1\n4,3000", 334));

        // The Poisson's likelihood. A size of 5.17 is a local maximum, at −6148.38.
        Close(-5948.87, Glm.Fit<NegativeBinomial>(Table.Parse("x,y" + rows), "y ~ x").LogLikelihood);
    }

    [Theory]
    [InlineData("2.83,1.45;-2.2,0.0765;-0.7,44.7;1.72,0.592;-0.58,3.62;-11.86,0.592;-0.71,3.71;0.31,2.84", 20.548)]
    [InlineData(
        "-0.9,1.6;4.25,4.29;2.67,0.238;0,13.7;0.39,1.63;0.68,0.118;-1.16,2.99;4.77,0.164;-1,0.284;-2.29,0.081",
        23.196
    )]
    public void A_maximum_beside_the_edge_is_found(string rows, double byOptim) =>
        Close(
            byOptim,
            Glm.Fit(
                Families.Get("gamma", "identity"),
                Table.Parse("x,y\n" + rows.Replace(';', '\n')),
                "y ~ x"
            ).Deviance,
            1e-4
        );

    [Fact]
    public void The_lasso_too_takes_a_row_whose_mean_must_be_zero()
    {
        Table table = Table.Parse("x,y\n0,0\n1,2\n2,1\n3,5");

        GlmFit fit = Glm.Fit(Families.Get("poisson", "identity"), table, "y ~ 0 + x", new() { Lasso = 0.5 });

        // Σy / (Σx + the penalty).
        Close(8 / 6.5, fit.Coefficients[0].Estimate);
    }

    [Fact]
    public void A_row_on_the_edge_adds_nothing_to_the_deviance()
    {
        Table table = Table.Parse("g,y\na,0\na,0\nb,2\nb,2");

        // Each group is fitted exactly. At a mean of 1e-14, a zero would still add 0.8.
        Close(0, Glm.Fit(Families.Get("tweedie", "identity", power: 1.9), table, "y ~ g").Deviance, 1e-7, floor: 1);
    }

    [Fact]
    public void A_clustered_variance_of_zero_gives_no_test_and_few_clusters_a_warning()
    {
        GlmFit plain = Glm.Fit<Poisson>(Table.Parse("g,y\na,1\na,2\na,4\nb,2\nb,3\nb,3"), "y ~ g");

        GlmFit clustered = plain.WithClusters("g");

        Assert.All(clustered.Coefficients, coefficient => Assert.Equal(double.NaN, coefficient.PValue));
        Assert.Contains(clustered.Warnings, warning => warning.Terms.Count == 2);
        Assert.Contains(clustered.Warnings, warning => warning.Message.Contains("only 2 clusters"));
        Assert.Empty(clustered.WithCovariance(Sandwich.HC0).Warnings);
    }

    [Fact]
    public void Under_a_sandwich_covariance_terms_are_tested_by_Wald()
    {
        GlmFit fit = Glm.Fit<Poisson>(Sim, "count ~ x + g").WithCovariance(Sandwich.HC3);

        IReadOnlyList<AnovaRow> dropped = fit.Anova(AnovaKind.Drop);
        Comparison comparison = Glm.Fit<Poisson>(Sim, "count ~ x").CompareWith(fit);

        // b′V⁻¹b with vcovHC, and in order, the same for the row of chol(solve(vcov(fit))) that belongs to x.
        Close([15.40101172864, 9.48006276331], dropped.Select(row => row.Test.Statistic));
        Close([14.7296279612, 9.48006276331], fit.Anova().Select(row => row.Test.Statistic));
        Assert.Contains("Wald", dropped.Summary());
        Close(9.48006276331, comparison.Wald!.Statistic);
        Assert.DoesNotContain("Likelihood ratio:", comparison.ToString());
        Warned(comparison.Warnings, WarningCode.Accuracy);
    }

    [Fact]
    public void An_analysis_of_deviance_says_when_it_holds_the_size_fixed()
    {
        Assert.Contains("size is held", Glm.Fit<NegativeBinomial>(Sim, "spread ~ x").Anova().Summary());
        Assert.DoesNotContain("size", Glm.Fit(new NegativeBinomial(2), Sim, "spread ~ x").Anova().Summary());
    }

    [Theory]
    [InlineData("gamma")]
    [InlineData("inverse-gaussian")]
    public void An_interval_that_passes_the_pole_has_no_upper_end(string family)
    {
        Table table = Table.Parse("x,y\n1,1.1\n2,1.2\n3,1.9\n4,1.7\n5,3\n6,2.2\n7,7\n8,9");

        Prediction prediction = Glm.Fit(Families.Get(family), table, "y ~ x")
            .Predict(Table.Parse("x\n8"), level: 0.9999);

        Assert.InRange(prediction.EtaLower[0], double.MinValue, 0);
        Assert.Equal(double.PositiveInfinity, prediction.Upper[0]);
    }

    [Fact]
    public void A_reference_that_R_would_take_by_position_gets_a_warning()
    {
        Table table = Table.Parse("b,c,y\n0,1,1\n1,2,2\n2,3,4\n0,1,2\n1,2,5\n2,3,3");

        GlmFit fit = Glm.Fit<Gaussian>(table, "y ~ relevel(factor(b), ref = 2)");

        Close(3.5, fit.Coefficients[0].Estimate);
        Assert.Contains("level '1'", Warned(fit.Warnings, WarningCode.Input).Message);
        Assert.Empty(Glm.Fit<Gaussian>(table, "y ~ relevel(factor(c), ref = 2)").Warnings);
        Assert.Empty(Glm.Fit<Gaussian>(table, "y ~ relevel(factor(b), ref = '2')").Warnings);
    }

    [Fact]
    public void Fishers_test_is_exact_on_a_hundred_counts_and_far_in_the_tail()
    {
        double[,] fourByFive =
        {
            { 2, 5, 9, 4, 3 },
            { 6, 3, 8, 7, 1 },
            { 1, 7, 6, 9, 4 },
            { 5, 2, 4, 8, 6 },
        };
        double[,] diagonal =
        {
            { 9, 0, 1, 0 },
            { 0, 8, 1, 1 },
            { 0, 1, 9, 0 },
            { 1, 0, 0, 9 },
        };

        FisherTest test = ContingencyTable.Of(fourByFive).FisherExact();

        Assert.Null(test.Replicates);
        Close(0.196456188725541, test.PValue);
        Close(1.630519615863e-14, ContingencyTable.Of(diagonal).FisherExact().PValue);
    }

    [Fact]
    public void McNemars_test_takes_an_answer_that_one_side_never_gave_as_a_count_of_zero()
    {
        Table pairs = Table.Parse("before,after,n\nyes,yes,5\nno,yes,9");

        // Nine pairs changed one way and none the other, so the statistic is 9²/9.
        Close(9, ContingencyTable.From(pairs, ["before", "after"], "n").McNemar().Statistic);
    }
}
