using static Linkfit.Tests.DensityData;

namespace Linkfit.Tests;

public class DensityInferenceTests
{
    private static readonly double[] Probabilities = [1e-6, 0.3, 0.999];

    [Fact]
    public void Sandwich_covariances_agree_with_R()
    {
        Close(InR("zip").Numbers("hc0"), Zip.WithCovariance(Sandwich.HC0).Errors());
        Close(InR("zip").Numbers("hc1"), Zip.WithCovariance(Sandwich.HC1).Errors());
        Close(InR("zip").Numbers("clustered"), Zip.WithClusters("set").Errors());
        Refused(() => Zip.WithCovariance(Sandwich.HC3), "HC0 or HC1");
    }

    [Fact]
    public void A_frequency_gives_the_sandwich_of_the_repeated_rows()
    {
        Table repeated = Data.Rows(Data["f"].Values().SelectMany((count, row) => Enumerable.Repeat(row, (int)count)));
        Close(
            Distributional.Fit<ZeroInflatedPoisson>(repeated, ZipFormula).WithCovariance(Sandwich.HC1).Errors(),
            Distributional
                .Fit<ZeroInflatedPoisson>(Data, ZipFormula, new() { Frequency = "f" })
                .WithCovariance(Sandwich.HC1)
                .Errors()
        );
    }

    [Fact]
    public void Profile_intervals_agree_with_R()
    {
        CoefficientList intervals = Zip.Intervals(method: IntervalMethod.Profile);
        Close(InR("zip").Numbers("lower"), intervals.Select(c => c.Lower));
        Close(InR("zip").Numbers("upper"), intervals.Select(c => c.Upper));
    }

    [Fact]
    public void With_no_zeros_the_profile_limit_of_their_chance_is_that_of_a_binomial()
    {
        Coefficient zero = Distributional
            .Fit<HurdlePoisson>(Data, "capped + 1 ~ x")
            .Intervals(method: IntervalMethod.Profile)["zero: (Intercept)"];

        // 2n·log(1 + e^η) reaches the 95% point of chi-square.
        Close(Math.Log(Math.Exp(3.841458820694124 / (2 * Data.RowCount)) - 1), zero.Upper);
        Assert.Equal(double.NegativeInfinity, zero.Lower);
    }

    [Fact]
    public void A_profile_that_levels_off_has_no_limit() =>
        Assert.Equal(
            double.PositiveInfinity,
            Distributional
                .Fit<StudentTDensity>(Data, "I(x + wild / 400) ~ 1")
                .Intervals(method: IntervalMethod.Profile)["df: (Intercept)"]
                .Upper
        );

    [Fact]
    public void Nested_fits_are_compared_part_by_part()
    {
        DistributionalFit smaller = Distributional.Fit<ZeroInflatedPoisson>(
            Data,
            "visits ~ I(2 * x) + offset(log(exposure))"
        );
        Comparison tests = smaller.CompareWith(Zip);
        Close(InR("zip").Numbers("likelihoodRatio")[0], tests.LikelihoodRatio.Statistic);
        Close(InR("zip").Numbers("wald")[0], tests.Wald!.Statistic);
        Close(InR("zip").Numbers("wald")[0], Zip.WaldTest("gb", "mu: gc = 0", "zero: z").Statistic);
        Assert.Equal(3, tests.LikelihoodRatio.Df);

        Refused(
            () => Distributional.Fit<ZeroInflatedPoisson>(Data, "visits ~ offset(log(exposure)) | x").CompareWith(Zip),
            "not nested"
        );
        Refused(
            () => Distributional.Fit<HurdlePoisson>(Data, "visits ~ offset(log(exposure))").CompareWith(Zip),
            "not nested"
        );
    }

    [Fact]
    public void Ratios_are_listed_only_for_the_parameters_that_have_them() =>
        Assert.Equal(["sigma", "sigma"], Fit("tobit").Ratios().Select(c => c.Parameter));

    [Fact]
    public void Predictions_agree_with_R()
    {
        DistributionalPrediction prediction = Zip.Predict(FirstRows);
        (double[] means, double[] errors) = (InR("zip").Numbers("mean"), InR("zip").Numbers("meanError"));
        Close(means, prediction.Mean);
        Close(errors, prediction.StdError);
        Close(means.Zip(errors, (mean, error) => mean * Math.Exp(-1.959963984540054 * error / mean)), prediction.Lower);
        Close(InR("zip").Numbers("zero"), prediction.Parameter("zero"));
        Assert.Equal(InR("zip").Numbers("upperQuartile"), prediction.Quantile(0.75));
        Refused(() => prediction.Quantile(1), "between 0 and 1");
    }

    [Theory]
    [InlineData("beta")]
    [InlineData("student-t")]
    [InlineData("tobit")]
    [InlineData("gamma")]
    [InlineData("negative-binomial")]
    public void Quantiles_agree_with_R(string name)
    {
        DistributionalPrediction prediction = Fit(name).Predict(FirstRows);
        Assert.All(InR("quantiles").Numbers(name).Zip(Probabilities.SelectMany(prediction.Quantile)), pair =>
            Close(pair.First, pair.Second)
        );
    }

    [Fact]
    public void A_mean_that_is_not_declared_comes_from_the_density() =>
        Close(InR("means").Numbers("weibull"), Fit("weibull").Predict(FirstRows).Mean);

    [Theory]
    [InlineData("zero-inflated-poisson")]
    [InlineData("hurdle-negative-binomial")]
    [InlineData("beta")]
    [InlineData("tobit")]
    [InlineData("mixture")]
    public void Simulations_have_the_fitted_means(string name)
    {
        DistributionalFit fit = Fit(name);
        IReadOnlyList<double> means = fit.Predict(Data).Mean;
        double[] gaps =
        [
            .. Enumerable.Range(0, 10).SelectMany(seed => fit.Simulate(seed).Zip(means, (y, mean) => y - mean)),
        ];
        Assert.InRange(gaps.Sum() / Math.Sqrt(gaps.Sum(gap => gap * gap)), -3.5, 3.5);
    }

    [Fact]
    public void Leaving_one_out_scores_each_row_by_the_fit_to_the_others()
    {
        const string Formula = "wild ~ scale(x) | z";
        int[] rows = [.. Enumerable.Range(0, 30)];
        double expected = rows.Sum(row =>
        {
            DistributionalPrediction at = Distributional
                .Fit<GaussianDensity>(Data.Rows(rows.Except([row])), Formula)
                .Predict(Data.Rows([row]));
            double variance = at.Parameter("phi")[0];
            return Math.Log(2 * Math.PI * variance) + Math.Pow(Data["wild"].GetNumber(row) - at.Mean[0], 2) / variance;
        });
        Close(
            expected / 30,
            Distributional.Fit<GaussianDensity>(Data.Rows(rows), Formula).CrossValidate(Folds.Of(30)).MeanDeviance
        );
        Close(-2 * InR("fits", "zero-inflated-poisson").Numbers("logLikelihood")[0], Zip.Assess(Data).Deviance);
    }

    [Theory]
    [InlineData(BootstrapKind.Cases)]
    [InlineData(BootstrapKind.Parametric)]
    public void The_bootstrap_finds_the_standard_errors(BootstrapKind kind) =>
        Close(Zip.Errors(), Zip.Bootstrap(200, kind).Coefficients.Select(c => Math.Sqrt(c.Variance)), tolerance: 0.25);

    [Fact]
    public void Monte_Carlo_tests_tell_a_right_model_from_a_wrong_one()
    {
        Assert.True(Fit("zero-inflated-negative-binomial").MonteCarloGoodnessOfFit(60).PValue > 0.05);
        Assert.True(
            Distributional.Fit<ZeroInflatedPoisson>(Data, "bursts ~ x + g | z").MonteCarloGoodnessOfFit(60).PValue
                < 0.02
        );

        MonteCarloTest permuted = Zip.PermutationTest(30);
        DistributionalFit constant = Distributional.Fit<ZeroInflatedPoisson>(Data, "visits ~ offset(log(exposure))");
        Close(2 * (Zip.LogLikelihood - constant.LogLikelihood), permuted.Statistic);
        Assert.Equal(0, permuted.PValue);
    }

    [Fact]
    public void A_saved_fit_predicts_and_summarises_as_it_did()
    {
        using var folder = new TemporaryFolder();
        Table few = new([Data["visits"], Data["x"], Data["g"]]);
        DistributionalFit fit = Distributional
            .Fit<ZeroInflatedNegativeBinomial>(few, "visits ~ g + ns(x, 2) | .")
            .WithCovariance(Sandwich.HC0);
        fit.Save(folder.File("model.json"));
        DistributionalFit loaded = SavedModels.Load<DistributionalFit>(folder.File("model.json"));
        Assert.Equal(fit.Summary(), loaded.Summary());
        Assert.Equal(fit.Predict(Data).Upper, loaded.Predict(Data).Upper);
        Assert.Equal(fit.Predict(Data).Quantile(0.9), loaded.Predict(Data).Quantile(0.9));
        Refused(() => loaded.Simulate(), "needs the rows");
    }

    [Fact]
    public void A_density_of_your_own_must_be_passed_to_load_its_fit()
    {
        using var folder = new TemporaryFolder();
        string path = folder.File("model.json");
        DistributionalFit fit = Fit("betaBinomial");
        fit.Save(path);
        Assert.Equal(
            fit.Predict(Data).Mean,
            SavedModels.LoadDistributional(path, new BetaBinomial(12)).Predict(Data).Mean
        );
        Refused(() => SavedModels.Load(path), "not built in", "LoadDistributional");
        Refused(() => SavedModels.LoadDistributional(path, new BetaBinomial(13)), "another density");
    }

    [Fact]
    public void Files_of_format_version_3_open()
    {
        DistributionalFit zip = SavedModels.LoadDistributional(Reference.File("version-3/zero-inflated.json"));
        Close(InR("zip").Numbers("meanError"), zip.Predict(FirstRows).StdError);
        GlmFit pareto = SavedModels.Load<GlmFit>(Reference.File("version-3/statistic.json"), new Pareto(10));
        Close(InR("means").Numbers("pareto"), pareto.Predict(FirstRows).Mean);
    }
}
