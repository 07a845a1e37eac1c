using static Linkfit.Tests.WorkflowData;

namespace Linkfit.Tests;

public class ExplanationTests
{
    private static GlmFit Counts =>
        Glm.Fit<Poisson>(
            Visits,
            "count ~ g * x + cut(age, c(0, 40, 99)) + offset(log(exposure))",
            new() { Frequency = "f" }
        );

    [Fact]
    public void Margins_go_through_every_term_under_the_fits_covariance()
    {
        GlmFit fit = Glm.Fit<Binomial>(Visits, "event ~ log(dose) * g + ns(age, 3) + I(x^2) + x + factor(band)")
            .WithClusters("id");
        CoefficientList margins = fit.Margins().Estimates;
        Assert.Equal(["dose", "gb", "gc", "age", "x", "factor(band)2"], margins.Take(6).Select(row => row.Name));
        Agree(ByR("margins", "binomial"), margins);
    }

    [Fact]
    public void Margins_count_frequencies_and_take_a_cut_by_its_levels() =>
        Agree(ByR("margins", "frequency"), Counts.Margins().Estimates);

    [Fact]
    public void Adjusted_means_come_with_their_differences()
    {
        AdjustedMeans means = Counts.Means("g");
        Assert.Equal(
            ["a", "b", "c", "b - a", "c - a", "c - b"],
            means.Means.Concat(means.Differences).Select(row => row.Name)
        );
        Agree(ByR("means"), means.Means.Concat(means.Differences));
    }

    [Theory]
    [InlineData("multinomial")]
    [InlineData("ordinal")]
    public void A_model_of_classes_has_margins_for_each(string kind) =>
        Agree(ByR("classes", kind, "margins"), FitClasses(kind, "grade ~ x + g").Margins().Estimates);

    // pscl's information is by differences.
    [Fact]
    public void A_density_has_the_margins_of_its_mean() =>
        Agree(
            ByR("margins", "density"),
            Distributional.Fit<ZeroInflatedPoisson>(Visits, "visits ~ x + g | z").Margins().Estimates,
            1e-5
        );

    [Theory]
    [InlineData("exp(z) + sin(z) + I(cos(z)/(2 + z))")]
    [InlineData("sqrt(z + 2) + log2(z + 3) + log10(z + 4) + log1p(abs(z))")]
    [InlineData("log(z + 2, 3) + log(3, z + 3) + I(2^z) + I(-z * x)")]
    [InlineData("pmin(z, 0.12345) + pmax(x + 1e-4, z) + scale(z^3)")]
    [InlineData("ifelse(x > 0, log(x) * z, z^2) + poly(exp(z), 2):g + offset(z)")]
    public void The_slope_of_every_function_is_that_of_the_predictions(string terms)
    {
        const double Step = 1e-6;
        GlmFit fit = Glm.Fit<Poisson>(Visits, $"count ~ {terms}");
        Close((MeanAt(Step) - MeanAt(-Step)) / (2 * Step), fit.Margins().Estimates["z"].Estimate, tolerance: 1e-5);

        double MeanAt(double shift) =>
            fit.Predict(Visits.With(Column.Of("z", Visits["z"].Values().Select(z => z + shift)))).Mean.Average();
    }

    [Fact]
    public void A_slope_holds_over_many_orders_of_magnitude()
    {
        double[] x = Draws.Many(25, k => Math.Pow(10, k - 20));
        GlmFit fit = Glm.Fit(
            Families.Get("gamma", "log"),
            new Table(Column.Of("x", x), Column.Of("y", x.Select(value => 3 * value))),
            "y ~ log(x)"
        );
        Close(3, fit.Margins().Estimates["x"].Estimate);
    }

    [Fact]
    public void A_step_at_a_whole_number_is_no_slope()
    {
        GlmFit fit = Glm.Fit<Gaussian>(Visits, "score ~ age + floor(age/10) + I(age >= 40)");
        DerivedEstimates margins = fit.Margins();
        Close(fit.Coefficients["age"].Estimate, margins.Estimates["age"].Estimate);
        Close(fit.Coefficients["age"].StdError, margins.Estimates["age"].StdError);
        Assert.Contains("jumps", Warned(margins.Warnings, WarningCode.Uninformative).Message, StringComparison.Ordinal);
    }

    [Theory]
    [InlineData("g * h")]
    [InlineData("interaction(g, h)")]
    public void A_level_with_an_empty_cell_has_no_mean(string terms)
    {
        AdjustedMeans means = Glm.Fit<Poisson>(Visits, $"count ~ {terms}", new() { Subset = "g != 'c' | h == 'no'" })
            .Means("g");
        Assert.Equal([false, false, true], means.Means.Select(row => double.IsNaN(row.Estimate)));
        Assert.Contains("g = c", Warned(means.Warnings, WarningCode.Aliased).Message, StringComparison.Ordinal);
    }

    [Fact]
    public void Doses_are_those_of_MASS_with_Fiellers_limits()
    {
        GlmFit fit = Glm.Fit<Probit>(Visits, "event ~ h + log(dose)");
        CoefficientList doses = fit.Doses("dose", [0.5, 0.9]).Estimates;
        Assert.Equal("dose for 0.9, h = no", doses[1].Name);
        Close(
            ByR().Numbers("doses"),
            doses.SelectMany(row => new[] { row.Estimate, row.StdError, row.Lower, row.Upper })
        );
        Assert.Equal(
            doses[2],
            Assert.Single(fit.Doses("dose", at: new Dictionary<string, string> { ["h"] = "yes" }).Estimates)
        );
    }

    [Fact]
    public void A_dose_without_a_clear_slope_has_no_finite_interval()
    {
        GlmFit fit = Glm.Fit<Binomial>(Visits, "event ~ z");
        DerivedEstimates doses = fit.Doses("z", [0.9]);
        Close((Math.Log(9) - fit.Estimates()[0]) / fit.Estimates()[1], doses.Estimates[0].Estimate);
        Assert.True(double.IsInfinity(doses.Estimates[0].Upper - doses.Estimates[0].Lower));
        Warned(doses.Warnings, WarningCode.Accuracy);
        Refused(() => fit.Doses("z", [50]), "0.5");
        Refused(() => fit.Means("g"), "'g'");
    }
}
