using static Linkfit.Tests.DensityData;

namespace Linkfit.Tests;

public class TweedieTests
{
    private const string Formula = "premium ~ x + g";

    private static readonly FitOptions Weighted = new() { Weights = "w" };
    private static readonly GlmFit Free = Glm.Fit<Tweedie>(Data, Formula, Weighted);

    [Fact]
    public void The_likelihood_is_that_of_the_compound_Poisson()
    {
        GlmFit fit = Glm.Fit(new Tweedie(1.3), Data, Formula, Weighted);
        Close(InR("tweedie").Numbers("given")[0], fit.LogLikelihood, 1e-9);
        Close(10 - 2 * fit.LogLikelihood, fit.Aic, 1e-12);
        Assert.True(double.IsNaN(Glm.Fit(new Tweedie(2.5), Data, "amount ~ x").Aic));
    }

    [Fact]
    public void Quantiles_and_residuals_agree_with_R()
    {
        GlmFit fit = Glm.Fit(new Tweedie(1.3), Data, Formula, Weighted);
        Close(InR("tweedie").Numbers("quantile"), fit.Predict(FirstRows).Quantile(0.9));
        int[] positive = [.. Enumerable.Range(0, Data.RowCount).Where(row => Data["premium"].GetNumber(row) > 0)];
        (double[] places, IReadOnlyList<double> residuals) = (InR("tweedie").Numbers("upTo"), fit.QuantileResiduals());
        Close(positive.Select(row => places[row]), positive.Select(row => Special.NormalCdf(residuals[row])));
    }

    [Fact]
    public void The_summary_says_when_the_likelihood_takes_a_poor_dispersion()
    {
        Assert.Contains("Do not choose", Glm.Fit(new Tweedie(1.5), Data, "I(premium * (set <= 3)) ~ x").Summary());
        Assert.DoesNotContain("Do not choose", Glm.Fit(new Tweedie(1.5), Data, "amount ~ x + g").Summary());
    }

    [Fact]
    public void The_power_is_estimated_by_maximum_likelihood()
    {
        double[] power = InR("tweedie").Numbers("power");
        Close(power[0], Free.Power!.Estimate);
        Close(InR("tweedie").Numbers("estimate"), Free.Estimates());
        Close(12 - 2 * Free.LogLikelihood, Free.Aic, 1e-12);

        Close(power[1], Free.Power.StdError, tolerance: 1e-5);
    }

    [Fact]
    public void The_power_does_not_depend_on_the_units() =>
        Close(Free.Power!.Estimate, Glm.Fit<Tweedie>(Data, "I(premium * 1e6) ~ x + g", Weighted).Power!.Estimate);

    [Fact]
    public void A_power_at_the_end_of_its_range_is_reported() =>
        Assert.Contains(
            "The power ran to 1.01",
            Warned(Glm.Fit<Tweedie>(Data, "capped ~ x").Warnings, WarningCode.Boundary).Message
        );

    [Fact]
    public void Simulations_have_the_mean_the_variance_and_the_zeros()
    {
        GlmFit fit = Glm.Fit(new Tweedie(1.4), Data, "premium ~ 1");
        double mean = Data["premium"].Values().Average();
        double[] draws = [.. Enumerable.Range(0, 60).SelectMany(seed => fit.Simulate(seed))];
        Close(mean, draws.Average(), tolerance: 0.03);
        Close(fit.Dispersion * Math.Pow(mean, 1.4), draws.Average(y => Math.Pow(y - mean, 2)), tolerance: 0.07);
        Close(
            Math.Exp(-Math.Pow(mean, 0.6) / (0.6 * fit.Dispersion)),
            draws.Average(y => y == 0 ? 1 : 0),
            tolerance: 0.05
        );
    }

    [Fact]
    public void Nested_fits_are_compared_at_the_power_of_the_larger()
    {
        var held = new Tweedie(Free.Power!.Estimate);
        Close(
            Glm.Fit(held, Data, "premium ~ x", Weighted)
                .CompareWith(Glm.Fit(held, Data, Formula, Weighted))
                .F!.Statistic,
            Glm.Fit<Tweedie>(Data, "premium ~ x", Weighted).CompareWith(Free).F!.Statistic
        );
    }

    [Fact]
    public void An_estimated_power_is_saved()
    {
        using var folder = new TemporaryFolder();
        Free.Save(folder.File("model.json"));
        Assert.Equal(Free.Summary(), SavedModels.Load(folder.File("model.json")).Summary());
        Assert.Equal(Free.Power, SavedModels.Load<GlmFit>(folder.File("model.json"), new Tweedie()).Power);
    }
}
