using System.Text.Json;
using Linkfit.Symbolic;
using static Linkfit.Tests.DensityData;

namespace Linkfit.Tests;

public class QuantileResidualTests
{
    private static readonly GlmFit Counts = Glm.Fit<Poisson>(Data, "spread ~ x + g");

    [Fact]
    public void A_count_s_residual_is_spread_evenly_over_its_own_step()
    {
        AssertWithinSteps(InR("residuals", "poisson"), Counts);
        AssertWithinSteps(InR("residuals", "binomial"), Glm.Fit<Binomial>(Data, "cbind(hits, 12 - hits) ~ x"));
        AssertWithinSteps(InR("zip"), Zip);
    }

    [Fact]
    public void An_amount_s_residual_agrees_with_statmod() =>
        Close(
            InR("residuals").Numbers("gamma"),
            Glm.Fit(Families.Get("gamma", "log"), Data, "amount ~ x", new() { Weights = "w" }).QuantileResiduals()
        );

    [Fact]
    public void A_residual_far_out_keeps_its_digits()
    {
        Table rows = new([Column.Of("y", Draws.Many(1000, i => i == 0 ? 1e4 : i % 2))]);
        GlmFit fit = Glm.Fit<Gaussian>(rows, "y ~ 1");
        Close(fit.Diagnostics().Pearson[0] / Math.Sqrt(fit.Dispersion), fit.QuantileResiduals()[0]);
    }

    [Fact]
    public void Under_a_right_model_of_any_kind_they_are_standard_normal()
    {
        ModelFit[] fits =
        [
            Glm.Fit<Binomial>(Data, "visits > 0 ~ z"),
            Glm.Fit<Tweedie>(Data, "premium ~ x + g"),
            Glm.Fit(new Pareto(10), Data, "large ~ x"),
            Multinomial.Fit(Data, "g ~ x"),
            Ordinal.Fit(Data, "capped ~ x + g"),
            Fit("tobit"),
            Fit("student-t"),
        ];
        Assert.All(fits, fit =>
        {
            // The 1% point of Kolmogorov's distance.
            double[] places = [.. fit.QuantileResiduals(seed: 3).Select(ScalarFunctions.NormalCdf).Order()];
            Assert.InRange(
                places.Select((place, i) => Math.Abs(place - (i + 0.5) / places.Length)).Max(),
                0,
                1.63 / Math.Sqrt(places.Length)
            );
        });
    }

    [Fact]
    public void The_seed_decides_them()
    {
        Assert.Equal(Counts.QuantileResiduals(1), Counts.QuantileResiduals(1));
        Assert.NotEqual(Counts.QuantileResiduals(1), Counts.QuantileResiduals(2));
    }

    [Fact]
    public void A_quasi_family_gives_scaled_deviance_residuals()
    {
        GlmFit fit = Glm.Fit<QuasiPoisson>(Data, "spread ~ x");
        Close(
            fit.Diagnostics().Deviance.Select(residual => residual / Math.Sqrt(fit.Dispersion)),
            fit.QuantileResiduals()
        );
    }

    [Fact]
    public void The_tests_of_overdispersion_agree_with_AER_and_MASS()
    {
        Assert.All([Counts, Glm.Fit<NegativeBinomial>(Data, "spread ~ x + g")], fit =>
        {
            (TestResult ratio, CameronTrivediTest linear, CameronTrivediTest quadratic) = fit.OverdispersionTests();
            AssertEach("likelihoodRatio", ratio.Statistic, ratio.PValue);
            AssertEach("linear", linear.Alpha, linear.Statistic, linear.PValue);
            AssertEach("quadratic", quadratic.Alpha, quadratic.Statistic, quadratic.PValue);
        });
        Refused(() => Glm.Fit<Gaussian>(Data, "spread ~ x").OverdispersionTests(), "Poisson fit");
        Close(0.5, Glm.Fit<Poisson>(Data, "capped ~ x").OverdispersionTests().LikelihoodRatio.PValue, tolerance: 1e-3);

        static void AssertEach(string key, params double[] actual) =>
            Assert.All(InR("overdispersion").Numbers(key).Zip(actual), pair => Close(pair.First, pair.Second));
    }

    private static void AssertWithinSteps(JsonElement steps, ModelFit fit)
    {
        (double[] below, double[] upTo) = (steps.Numbers("below"), steps.Numbers("upTo"));
        double[] places = [.. fit.QuantileResiduals().Select(ScalarFunctions.NormalCdf)];
        Assert.All(places.Index(), row => Assert.InRange(row.Item, below[row.Index] - 1e-7, upTo[row.Index] + 1e-7));

        int[] wide = [.. Enumerable.Range(0, places.Length).Where(i => upTo[i] - below[i] > 1e-3)];
        Assert.InRange(wide.Average(i => (places[i] - below[i]) / (upTo[i] - below[i])), 0.44, 0.56);
    }
}
