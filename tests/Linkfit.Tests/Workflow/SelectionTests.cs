using static Linkfit.Tests.WorkflowData;

namespace Linkfit.Tests;

public class SelectionTests
{
    private const string Wide = "x + near + z + g * h + age + factor(band) + x:g + z:h";

    [Theory]
    [InlineData("poisson")]
    [InlineData("gaussian")]
    [InlineData("gamma")]
    [InlineData("negative-binomial")]
    [InlineData("ordinal")]
    public void Stepwise_selection_takes_Rs_steps(string family)
    {
        ModelFit whole = family switch
        {
            "poisson" => Glm.Fit<Poisson>(Visits, $"count ~ {Wide} + offset(log(exposure))"),
            "gaussian" => Glm.Fit<Gaussian>(Visits, $"score ~ {Wide}"),
            "gamma" => Glm.Fit(Families.Get("gamma", "log"), Visits, $"amount ~ {Wide}"),
            "ordinal" => FitClasses(family, $"grade ~ {Wide}"),
            _ => Glm.Fit(Families.Get(family), Visits, $"count ~ {Wide}"),
        };
        Selection<ModelFit> chosen = whole.Step(family == "gaussian" ? Criterion.Bic : Criterion.Aic);
        Assert.Equal(
            ByR("step", family).Texts("changes").Select(Variables),
            chosen.Steps.Skip(1).Select(step => Variables(step.Change))
        );
        Close(ByR("step", family).Numbers("deviance"), [chosen.Steps[^1].Deviance]);
        Close(ByR("step", family).Numbers("logLikelihood"), [chosen.Fit.LogLikelihood]);

        static string Variables(string change) =>
            change[..2] + string.Join(':', change[2..].Split(':').Order(StringComparer.Ordinal));
    }

    [Fact]
    public void The_chosen_model_keeps_the_rows_of_the_whole_and_can_be_validated_and_saved()
    {
        GlmFit whole = Glm.Fit<Poisson>(
            Visits,
            "count ~ (x > 0) + gappy + h",
            new() { ReferenceLevels = new Dictionary<string, string> { ["h"] = "yes" } }
        );
        GlmFit chosen = whole.Step(Criterion.Bic).Fit;
        Assert.Equal("count ~ (x > 0)", chosen.Formula);
        Assert.Equal((whole.Observations, whole.DroppedRows), (chosen.Observations, chosen.DroppedRows));
        Assert.Equal(0, chosen.CrossValidate().FailedFolds);
        Assert.Equal(chosen.Predict(Visits).Mean, chosen.Reloaded().Predict(Visits).Mean);
    }

    [Fact]
    public void Each_part_of_a_density_is_searched()
    {
        DistributionalFit whole = Distributional.Fit<ZeroInflatedPoisson>(Visits, "visits ~ x + h | z + h");
        string[] means = ["1", "x", "h", "x + h"];
        string[] zeros = ["1", "z", "h", "z + h"];
        IEnumerable<DistributionalFit> all = means.SelectMany(
            _ => zeros,
            (mu, zero) => Distributional.Fit<ZeroInflatedPoisson>(Visits, $"visits ~ {mu} | {zero}")
        );
        Assert.Equal(all.MinBy(fit => fit.Bic)!.Formula, whole.Step(Criterion.Bic).Fit.Formula);
    }

    [Fact]
    public void A_quasi_family_has_no_criterion() =>
        Refused(() => Glm.Fit(Families.Get("quasipoisson"), Visits, "count ~ x").Step(), "AIC");

    [Fact]
    public void Each_added_term_is_tested_as_by_add1()
    {
        IReadOnlyList<Addition> rows = Glm.Fit<Poisson>(Visits, "count ~ x + g + h")
            .AddEach(".^2 + z + ns(age, 3) + z:g")
            .Terms;
        Assert.Equal(ByR("add").Texts("terms"), rows.Select(row => row.Term));
        Close(ByR("add").Numbers("deviance"), rows.Select(row => row.Deviance));
        Close(ByR("add").Numbers("aic"), rows.Select(row => row.Aic));
        Close(ByR("add").Numbers("pValue"), rows.Select(row => row.Test.PValue));
    }

    [Fact]
    public void A_candidate_with_gaps_takes_its_rows_from_every_model()
    {
        Additions additions = Glm.Fit<Poisson>(Visits, "count ~ x").AddEach("gappy + z");
        Warned(additions.Warnings, WarningCode.Input);
        Close(
            Glm.Fit<Poisson>(Visits, "count ~ x + z", new() { Subset = "!is.na(gappy)" }).Deviance,
            additions.Terms[1].Deviance
        );
    }

    [Fact]
    public void Variance_inflation_is_cars()
    {
        Close(
            ByR("vif").Numbers("poisson"),
            Glm.Fit<Poisson>(Visits, "count ~ x + near + g + ns(age, 3)").VarianceInflations().Select(row => row.Gvif)
        );

        // polr's information is by differences.
        Close(
            ByR("vif").Numbers("ordinal"),
            FitClasses("ordinal", "grade ~ x + near + g").VarianceInflations().Select(row => row.Gvif),
            1e-5
        );
        Refused(() => Glm.Fit<Poisson>(Visits, "count ~ x + I(2 * x)").VarianceInflations(), "I(2 * x)");
    }

    [Fact]
    public void Fits_side_by_side_share_their_rows_and_say_when_they_do_not_compare()
    {
        GlmFit first = Glm.Fit<Poisson>(Visits, "count ~ x + g");
        string table = new[] { first, Glm.Fit<Poisson>(Visits, "count ~ x + gappy") }.SideBySide();
        Assert.Matches(@"\nx +0\.\d+\*{3} +0\.\d+\*{3}\n +\(0\.\d+\) +\(0\.\d+\)\n", table);
        Assert.Contains(FormattableString.Invariant($"{first.Aic:F2}"), table, StringComparison.Ordinal);
        Assert.Contains("do not compare", table, StringComparison.Ordinal);
    }
}
