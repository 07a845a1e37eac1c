namespace Linkfit.Tests;

/// <summary>
/// Plain declarations are as accurate as the built-ins. The fits are from R 4.2, with stable links by hand.
/// </summary>
public class TextbookTests
{
    private static readonly Table OnlyOnesInAGroup = Table.Parse(
        "x,y\n0,1\n0,2\n0,3\n0,1\n0,4\n0,2\n1,1\n1,1\n1,1\n1,1\n1,1\n1,1"
    );

    [Theory]
    [InlineData(0)]
    [InlineData(1e-300)]
    [InlineData(-1e-9)]
    [InlineData(1e-5)]
    [InlineData(0.003)]
    public void A_continuous_Bernoulli_follows_its_series_through_zero(double eta)
    {
        var family = new ContinuousBernoulli();

        Close(0.5 + eta / 12 - Math.Pow(eta, 3) / 720, family.MeanAt(eta), 1e-11);
        Close(1.0 / 12 - eta * eta / 240, family.VarianceAt(eta), 1e-11);
        Close(-0.25 * eta - eta * eta / 24 + Math.Pow(eta, 4) / 2880, family.LogLikelihood(0.25, eta), 1e-11);
    }

    [Fact]
    public void A_fit_with_rows_at_the_singular_point_has_its_true_standard_errors()
    {
        Table table = Table.Parse("x,y\n-2,0.2\n-1,0.45\n0,0.3\n0,0.7\n1,0.55\n2,0.8");

        GlmFit fit = Glm.Fit<ContinuousBernoulli>(table, "y ~ x");

        // Fisher scoring on moments from integrate().
        Close([0, 1.8262099971681, 1.5730948291380, 1.3824479749525], EstimatesAndErrors(fit), 1e-7);
        Close(1.0943924573460, fit.LogLikelihood, 1e-10);
        Assert.Empty(fit.Warnings);
    }

    [Fact]
    public void A_density_that_is_unbounded_on_its_edge_has_an_infinite_deviance()
    {
        GlmFit fit = Glm.Fit<ContinuousBernoulli>(Table.Parse("y\n0\n0.4\n0.6\n1"), "y ~ 1");

        Close([0, Math.Sqrt(12.0 / 4)], EstimatesAndErrors(fit));
        Warned(fit.Warnings, WarningCode.InfiniteDeviance);
    }

    [Theory]
    [InlineData(-40)]
    [InlineData(-700)]
    [InlineData(-1e5)]
    [InlineData(double.NegativeInfinity)]
    public void A_truncated_count_keeps_its_digits_as_its_mean_falls_to_one(double eta)
    {
        // To first order, the chance of a 2 is θ/2 for the Poisson, and θ·(size + 1)/(2·size) otherwise.
        double theta = Math.Exp(eta);
        (IFamily Family, double Chance)[] families =
        [
            (new PoissonGivenAny(), theta / 2),
            (new TruncatedPoisson(), theta / 2),
            (new TruncatedNegativeBinomial(2), 0.75 * theta),
        ];

        Assert.All(families, pair =>
        {
            Close(1, pair.Family.MeanAt(eta), 1e-11);
            Close(pair.Chance, pair.Family.VarianceAt(eta), 1e-10);
            Close(-pair.Chance, pair.Family.Score(1, eta), 1e-10);
        });
    }

    [Fact]
    public void A_group_of_ones_separates_a_truncated_count()
    {
        // The intercept solves mean(η) = 13/6, by uniroot().
        (IFamily Family, double Intercept)[] families =
        [
            (new TruncatedPoisson(), 0.59510651163407),
            (new PoissonGivenAny(), 0.59510651163407),
            (new TruncatedNegativeBinomial(2), 0.35768934396603),
        ];

        Assert.All(families, pair =>
        {
            GlmFit fit = Glm.Fit(pair.Family, OnlyOnesInAGroup, "y ~ x");
            GlmFit firstGroup = Glm.Fit(pair.Family, OnlyOnesInAGroup.Rows(Enumerable.Range(0, 6)), "y ~ 1");

            Close([pair.Intercept, double.NegativeInfinity], fit.Estimates());
            Assert.Equal(["x"], Warned(fit.Warnings, WarningCode.Separation).Terms);
            Close(
                [firstGroup.Coefficients[0].StdError, firstGroup.Deviance, firstGroup.LogLikelihood],
                [fit.Coefficients[0].StdError, fit.Deviance, fit.LogLikelihood]
            );
        });
    }

    [Fact]
    public void A_variance_with_a_root_at_one_compiles_and_fits()
    {
        GlmFit quasi = Glm.Fit<QuasiGeometric>(Sim, "positive ~ x");
        GlmFit geometric = Glm.Fit<GeometricByMean>(Sim, "positive ~ x");

        Close([0.858639252408199, 0.222944629953274, 0.044861004388584, 0.043352040398336], EstimatesAndErrors(quasi));
        Close([119.024749131911335, 119.024749131911335], [quasi.Deviance, geometric.Deviance]);
        Close(quasi.Estimates(), geometric.Estimates());
    }

    [Fact]
    public void A_count_above_its_trials_is_refused()
    {
        Refused(() => Glm.Fit(new BinomialCount(10), Table.Parse("y\n3\n12\n5"), "y ~ 1"), "y is 12", "cannot produce");

        // The deviance of glm(cbind(y, 10 - y) ~ 1).
        GlmFit fit = Glm.Fit(new BinomialCount(10), Table.Parse("y\n0\n10\n5"), "y ~ 1");
        Close(40 * Math.Log(2), fit.Deviance);
    }

    [Fact]
    public void A_guessing_floor_can_be_written_through_theta()
    {
        Table table = Table.Parse("x,y\n-3,0\n-2,1\n-1,0\n-1,0\n0,1\n0,0\n1,1\n1,0\n2,1\n3,1\n-2,0\n2,1");

        GlmFit fit = Glm.Fit(new Guessing(0.2), table, "y ~ x");

        Close([-2.0652523189750, 2.3172870894952, 2.8882266295090, 2.2979665550201], EstimatesAndErrors(fit));
        Close([11.4152274915373, -5.7076137457686], [fit.Deviance, fit.LogLikelihood]);
    }

    [Fact]
    public void A_softplus_link_takes_means_whose_exponential_overflows()
    {
        Table table = Table.Parse("x,y\n1,3\n2,190\n3,420\n4,590\n5,830\n6,1010\n7,1190\n8,1420");

        GlmFit fit = Glm.Fit<Softplus>(table, "y ~ x");

        Close([-198.2518560588192, 201.0819202565533, 3.4922847477515, 2.7213528402350], EstimatesAndErrors(fit));
        Close([2.9743314618210, -32.2400746253747], [fit.Deviance, fit.LogLikelihood]);
    }

    [Fact]
    public void A_Box_Cox_link_converges_next_to_the_log()
    {
        GlmFit fit = Glm.Fit(new BoxCox(1e-6), Sim, "count ~ x + z");

        Assert.Empty(fit.Warnings);
        Close([1.365157331525989, 0.161330607585758, 0.180696732882408], fit.Estimates(), 1e-9);
        Close([272.450998408615192, -418.133924311670285], [fit.Deviance, fit.LogLikelihood], 1e-10);
    }

    [Theory]
    [InlineData(1e-6)]
    [InlineData(0.01)]
    [InlineData(0.1)]
    public void A_group_of_zeros_takes_a_Box_Cox_link_to_its_edge(double lambda)
    {
        GlmFit fit = Glm.Fit(new BoxCox(lambda), Table.Parse("x,y\n0,1\n0,2\n0,3\n1,0\n1,0\n1,0"), "y ~ x");

        double intercept = (Math.Pow(2, lambda) - 1) / lambda;
        Close(intercept, fit.Coefficients[0].Estimate);
        Close(-1 / lambda - intercept, fit.Coefficients[1].Estimate);
        Warned(fit.Warnings, WarningCode.Boundary);
    }

    [Fact]
    public void A_separated_row_adds_nothing_to_a_deviance_by_quadrature()
    {
        GlmFit fit = Glm.Fit<SaturatingVariance>(Table.Parse("x,y\n0,1\n0,2\n0,3\n1,0"), "y ~ x");

        // integrate() over the first three rows.
        Close(2.3575, fit.Deviance, 1e-4);
    }

    [Fact]
    public void A_perfect_fit_at_the_singular_point_converges()
    {
        GlmFit fit = Glm.Fit<ContinuousBernoulli>(Table.Parse("y\n0.5\n0.5\n0.5"), "y ~ 1");

        Close([0, 2], EstimatesAndErrors(fit));
        Close(2 * Math.Log(Math.Sinh(0.5) / 0.5), new ContinuousBernoulli().Deviance(0.5, 1), 1e-10);
    }

    [Fact]
    public void A_guessing_floor_warns_when_a_step_function_fits_better()
    {
        Table table = Table.Parse(
            "x,y\n-2.03,1\n-1.8,1\n-0.99,0\n-0.93,1\n3.06,1\n0.03,1\n0.08,0\n-3.76,1\n-3.81,1\n-1.23,0"
        );

        Assert.Contains(
            "only a local",
            Warned(Glm.Fit(new Guessing(0.25), table, "y ~ x").Warnings, WarningCode.Accuracy).Message
        );
    }

    [Fact]
    public void A_distant_end_of_the_means_is_found()
    {
        GlmFit fit = Glm.Fit(new LinearBounded(500), Table.Parse("x,y\n0,240\n0,260\n1,500\n1,500"), "y ~ x");

        Close([250, 250], fit.Estimates());
        Warned(fit.Warnings, WarningCode.Boundary);
    }

    [Fact]
    public void The_built_ins_need_no_guard_under_their_usual_links()
    {
        IFamily[] usual = [.. Families.Names.Select(name => AllFamilies.Get(name, Families.LinksOf(name)[0]))];

        Assert.DoesNotContain([.. usual, new Probit(), new CLogLog()], family => family.Kernel.IsGuarded);
    }

    private static IEnumerable<double> EstimatesAndErrors(GlmFit fit) =>
        [.. fit.Estimates(), .. fit.Coefficients.Select(coefficient => coefficient.StdError)];
}
