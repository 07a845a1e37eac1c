using System.Text.Json;

namespace Linkfit.Tests;

/// <summary>Models with very many levels or columns. The figures are those of large.R.</summary>
public class LargeModelTests
{
    private const string Terms = "x + factor(g) + factor(firm)";

    private static readonly JsonElement Expected = JsonElement.Parse(
        System.IO.File.ReadAllText(Reference.File("large.json"))
    );
    private static readonly Table Small = Panel.Of(rows: 3000, firms: 600, workers: 1);
    private static readonly Table Large = Panel.Of(rows: 36_000, firms: 6000, workers: 1100);

    [Fact]
    public void An_absorbed_factor_leaves_every_result_as_in_R()
    {
        JsonElement expected = Expected.GetProperty("gamma");
        Column clusters = Column.Of("c", Draws.Many(3000, i => 10 * Small["g"].GetNumber(i) + i % 10));

        GlmFit fit = Glm.Fit(Families.Get("gamma", "log"), Small, $"amount ~ {Terms}");

        Assert.True(fit.Training!.Sample.Design.IsAbsorbing);
        Close(expected.Numbers("estimate"), fit.Estimates().Take(12));
        Close(expected.Numbers("stdError"), Errors(fit).Take(12));
        Close(expected.Numbers("deviance"), [fit.Deviance]);
        Close(expected.Numbers("hc3"), Errors(fit.WithCovariance(Sandwich.HC3)).Take(12));
        Close(expected.Numbers("clustered"), Errors(fit.WithClusters(clusters)).Take(12));
        Close(expected.Numbers("leverage"), fit.Diagnostics().Leverage.Take(12));
        Close(expected.Numbers("predictionError"), fit.Predict(Small).EtaStdError.Take(12));
        Close(expected.Numbers("wald"), [fit.WaldTest("factor(firm)1 = factor(firm)2").Statistic]);
        Close(Math.Pow(expected.Numbers("hc3")[7], 2), fit.WithCovariance(Sandwich.HC3).CovarianceMatrix()[7, 7]);
        Close(Math.Pow(expected.Numbers("stdError")[7], 2), fit.CovarianceMatrix()[7, 7]);
    }

    [Fact]
    public void Of_nested_factors_the_later_levels_are_aliased()
    {
        JsonElement expected = Expected.GetProperty("nested");

        GlmFit fit = Glm.Fit<Gaussian>(Small, "amount ~ factor(region) + x + factor(firm)");

        Close(expected.Numbers("estimate"), fit.Estimates().Take(12));
        Close(expected.Numbers("stdError"), Errors(fit).Take(12));
        Assert.Equal(
            expected.GetProperty("aliased").EnumerateArray().Select(name => name.GetString()),
            Warned(fit.Warnings, WarningCode.Aliased).Terms
        );
        Assert.Equal(
            3,
            Warned(Glm.Fit<Gaussian>(Small, "amount ~ factor(firm) + factor(region)").Warnings, WarningCode.Aliased)
                .Terms.Count(term => term.Contains("region"))
        );
    }

    [Theory]
    [InlineData("poisson", "poisson", $"count ~ {Terms}")]
    [InlineData("logit", "binomial", $"event ~ {Terms}")]
    [InlineData("twoWay", "poisson", $"count ~ {Terms} + factor(worker)")]
    public void Past_the_limit_the_other_terms_have_their_errors_and_separated_levels_are_found(
        string key,
        string family,
        string formula
    )
    {
        JsonElement expected = Expected.GetProperty(key);

        GlmFit fit = Glm.Fit(Families.Get(family), Large, formula);
        GlmFit clustered = fit.WithClusters(Column.Of("c", Draws.Many(Large.RowCount, i => i % 50)));

        Assert.Equal([WarningCode.Separation], fit.Warnings.Select(warning => warning.Code));
        Close(expected.Numbers("estimate"), fit.Estimates().Skip(1).Take(5));
        Close(expected.Numbers("stdError"), Errors(fit).Skip(1).Take(5));
        Close(expected.Numbers("clustered"), Errors(clustered).Skip(1).Take(5));
        Close(expected.Numbers("deviance"), [fit.Deviance]);
        Assert.Contains("factor(firm): 5999 coefficients", fit.Summary());
        Assert.InRange(fit.Summary().Split('\n').Length, 10, 40);
    }

    [Fact]
    public void Models_past_the_limit_are_compared()
    {
        GlmFit smaller = Glm.Fit<Poisson>(Large, "count ~ x + factor(firm)");
        GlmFit larger = Glm.Fit<Poisson>(Large, $"count ~ {Terms}");

        TestResult test = smaller.CompareWith(larger).LikelihoodRatio;

        double gap =
            Expected.GetProperty("withoutG").Numbers("deviance")[0]
            - Expected.GetProperty("poisson").Numbers("deviance")[0];
        Close([gap, 4], [test.Statistic, test.Df]);
    }

    [Fact]
    public void Small_matched_sets_with_many_columns_are_survivals()
    {
        Table table = Panel.Of(rows: 2400, firms: 400, workers: 30);

        ConditionalLogitFit fit = ConditionalLogit.Fit(table, "event ~ x + factor(worker)", "firm");

        Close(Expected.GetProperty("matched").Numbers("estimate"), fit.Estimates());
        Close(Expected.GetProperty("matched").Numbers("stdError"), Errors(fit));
    }

    [Fact]
    public void A_class_that_a_level_never_has_leaves_the_rest_at_nnets_limit()
    {
        Table table = Panel.Of(rows: 2400, firms: 400, workers: 8);

        CategoricalFit fit = Multinomial.Fit(
            table,
            "pmax(pmin(count, 2 - (worker == 3)), worker == 5) ~ x + factor(worker)"
        );

        Assert.Equal(
            ["1: factor(worker)5", "2: factor(worker)3", "2: factor(worker)5"],
            Warned(fit.Warnings, WarningCode.Separation).Terms
        );
        JsonElement expected = Expected.GetProperty("classes");
        Close(expected.Numbers("slopes"), [fit.Coefficients["1: x"].Estimate, fit.Coefficients["2: x"].Estimate]);
        Close(expected.Numbers("logLikelihood"), [fit.LogLikelihood]);
    }

    [Fact]
    public void A_saved_file_with_absorbed_levels_still_opens()
    {
        GlmFit loaded = SavedModels.Load<GlmFit>(Reference.File("version-2/absorbed.json"));

        Close(Expected.GetProperty("gamma").Numbers("predictionError"), loaded.Predict(Small).EtaStdError.Take(12));
    }

    [Fact]
    public void A_ridge_shrinks_the_absorbed_levels_too()
    {
        GlmFit fit = Glm.Fit<Poisson>(Large, $"count ~ {Terms}", new() { Ridge = 2 });

        Assert.Empty(fit.Warnings);
        Close(Expected.GetProperty("ridge").Numbers("estimate"), fit.Estimates().Skip(1).Take(5));
        Close(Expected.GetProperty("ridge").Numbers("deviance"), [fit.Deviance]);
    }

    [Fact]
    public void A_model_with_absorbed_levels_is_saved_whole()
    {
        using var folder = new TemporaryFolder();
        GlmFit fit = Glm.Fit<Gaussian>(Large, $"amount ~ {Terms}");
        Table some = Large.Rows(Enumerable.Range(0, 50));

        fit.Save(folder.File("model.json"));
        GlmFit loaded = SavedModels.Load<GlmFit>(folder.File("model.json"));

        Assert.Equal(fit.Predict(some).Upper, loaded.Predict(some).Upper);
        Assert.Equal(fit.Summary(), loaded.Summary());
    }

    [Fact]
    public void Factors_that_fall_into_groups_lose_a_degree_of_freedom_for_each()
    {
        // Each of 1,500 groups crosses two firms with two workers, and so has three effects for its four cells.
        var table = new Table(
            Column.Of("firm", Draws.Many(6000, i => i / 2)),
            Column.Of("worker", Draws.Many(6000, i => i / 4 * 2 + i % 2)),
            Column.Of("y", Draws.Many(6000, i => i % 4 == 0 ? 4.0 : 0))
        );

        GlmFit fit = Glm.Fit<Gaussian>(table, "y ~ factor(firm) + factor(worker)");

        // The interaction leaves residuals of ±1. No row joins firm 0 with worker 2.
        Close([1500, 6000], [fit.DfResidual, fit.Deviance]);
        Close([3, double.NaN], fit.Predict(Table.Parse("firm,worker\n2,2\n0,2")).Mean);
    }

    [Fact]
    public void Factors_joined_in_a_chain_fit_the_mean_of_each_cell()
    {
        // The cells form a tree, so each has an effect of its own, and its two rows miss it by ±1.
        var table = new Table(
            Column.Of("firm", Draws.Many(80_000, i => i / 4)),
            Column.Of("worker", Draws.Many(80_000, i => (i + 2) / 4)),
            Column.Of("y", Draws.Many(80_000, i => Math.Sin(i / 2) + 2 * (i % 2)))
        );

        GlmFit fit = Glm.Fit<Gaussian>(table, "y ~ factor(firm) + factor(worker)");

        Close([40_000, 80_000], [fit.DfResidual, fit.Deviance]);
    }

    [Fact]
    public void A_large_factor_within_another_adds_nothing_whichever_hold_the_references()
    {
        Table table = Large.With(Column.Of("group", Draws.Many(Large.RowCount, i => (i % 6000 + 7) % 1500)));

        GlmFit nested = Glm.Fit<Poisson>(table, "count ~ x + factor(g) + factor(group) + factor(firm)");

        Close(Expected.GetProperty("poisson").Numbers("deviance"), [nested.Deviance]);
        Assert.Equal(36_000 - 6005, nested.DfResidual);
    }

    [Fact]
    public void A_column_that_varies_little_within_the_levels_is_not_aliased()
    {
        Column time = Column.Of("x", Draws.Many(3000, i => Small["x"].GetNumber(i) + 1e9 + 1e4 * (i % 600)));

        GlmFit fit = Glm.Fit<Gaussian>(Small.With(time), "amount ~ x + factor(firm)");

        Close(Expected.GetProperty("nested").Numbers("estimate")[4], fit.Coefficients["x"].Estimate, 1e-5);
    }

    [Fact]
    public void A_term_that_others_stand_in_for_has_no_robust_test()
    {
        GlmFit fit = Glm.Fit<Gaussian>(Small, "amount ~ factor(region) + x + factor(firm)")
            .WithCovariance(Sandwich.HC0);

        TestResult region = fit.Anova(AnovaKind.Drop)[0].Test;

        Close([0, double.NaN], [region.Df, region.PValue]);
    }

    [Fact]
    public void A_level_for_every_row_fits_each_exactly()
    {
        Table table = Panel.Of(rows: 4000, firms: 4000, workers: 1);

        GlmFit fit = Glm.Fit<Gaussian>(table, "amount ~ factor(firm)");

        Close(table["amount"].Values(), fit.Diagnostics().Fitted, 1e-10);
    }

    [Fact]
    public void A_rare_event_separates_beside_many_levels()
    {
        Column rare = Column.Of(
            "rare",
            Draws.Many(Large.RowCount, i => i % 997 == 0 ? Large["event"].GetNumber(i) : 0)
        );

        GlmFit fit = Glm.Fit<Binomial>(Large.With(rare), "event ~ rare + x + factor(firm)");

        Assert.Equal(double.PositiveInfinity, fit.Coefficients["rare"].Estimate);
        Assert.True(double.IsFinite(fit.Coefficients["x"].StdError), fit.Summary());
    }

    [Fact]
    public void The_lasso_and_its_path_take_more_columns_than_rows()
    {
        double[] X(int j) => Draws.Many(80, i => Panel.Noise(i, j) - 0.5);
        double[] signal = Draws.Many(80, i => 4 * (X(1)[i] - X(400)[i] + X(800)[i]));
        var table = new Table([
            .. Enumerable.Range(1, 800).Select(j => Column.Of($"x{j}", X(j))),
            Column.Of("y", Draws.Many(80, i => Panel.Noise(i, 900) < 1 / (1 + Math.Exp(-signal[i])) ? 1.0 : 0)),
        ]);

        GlmFit alone = Glm.Fit<Binomial>(table, "y ~ .", new() { Lasso = 0.8, Ridge = 0.2 });
        GlmFit last = Glm.FitPath(new Binomial(), table, "y ~ .", [5, 3, 2, 1], lassoShare: 0.8)[^1].Fit;

        Close(Expected.GetProperty("wide").Numbers("estimate"), alone.Estimates());
        Close(Expected.GetProperty("wide").Numbers("estimate"), last.Estimates());
    }

    [Fact]
    public void Fishers_test_takes_a_table_of_very_many_rows()
    {
        // Of 2,000 pairs with 2,000 events, the number k that disagree has the chance 2ᵏ·2000!/(k!·((1000 − k/2)!)²), over
        // choose(4000, 2000). Summed in R, it is 960 or fewer with this chance.
        var table = new Table(
            Column.Of("pair", Draws.Many(4000, i => i / 2)),
            Column.Of("event", Draws.Many(4000, i => i < 1920 ? i % 2 : i / 2 % 2))
        );

        FisherTest test = ContingencyTable.From(table, ["pair", "event"]).FisherExact(replicates: 20_000);

        Close(0.0395709, test.PValue, 0.1);
    }

    private static IEnumerable<double> Errors(ModelFit fit) =>
        fit.Coefficients.Select(coefficient => coefficient.StdError);
}
