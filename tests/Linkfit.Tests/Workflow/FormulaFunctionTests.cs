using static Linkfit.Tests.WorkflowData;

namespace Linkfit.Tests;

public class FormulaFunctionTests
{
    public enum Size
    {
        Small,
        Medium,
        Large,
    }

    public static TheoryData<string> Formulas => [.. ByR("formulas").EnumerateObject().Select(entry => entry.Name)];

    [Theory]
    [MemberData(nameof(Formulas))]
    public void A_function_fits_as_in_R_and_keeps_what_it_learnt_when_saved(string terms)
    {
        GlmFit fit = Glm.Fit<Poisson>(Visits, $"count ~ {terms}");
        Matches(ByR("formulas", terms), fit);
        Close(ByR("formulas", terms).Numbers("fitted"), fit.Reloaded().Predict(Visits.Rows([0, 1, 2, 3, 4])).Mean);
    }

    [Fact]
    public void A_saved_model_of_every_learning_function_still_opens()
    {
        GlmFit saved = SavedModels.Load<GlmFit>(Reference.File("version-1/functions.json"));
        Close(Glm.Fit<Poisson>(Visits, saved.Formula!).Predict(Visits).Mean, saved.Predict(Visits).Mean);
    }

    [Fact]
    public void A_subset_is_taken_before_levels_and_knots_are_learnt()
    {
        const string Condition = "age > 30 & g != 'a' & (gappy < 1 | h == 'yes')";
        GlmFit fit = Glm.Fit<Poisson>(Visits, "count ~ g + ns(age, 3)", new() { Subset = Condition });
        Matches(ByR("subset"), fit);
        Assert.Equal(0, fit.DroppedRows);
        Assert.Contains(Condition, fit.Reloaded().Summary(), StringComparison.Ordinal);
        Assert.Equal(fit.Observations, fit.CrossValidate().Assessment.Observations);
    }

    [Theory]
    [InlineData("age", "is a condition")]
    [InlineData("age > 99", "no row")]
    [InlineData("g == 'd'", "never")]
    [InlineData("agee > 3", "'age'")]
    [InlineData("age = 3", "==")]
    public void A_bad_subset_is_refused(string condition, string words) =>
        Refused(() => Glm.Fit<Poisson>(Visits, "count ~ x", new() { Subset = condition }), words);

    [Theory]
    [InlineData("day >= '2024-02-01'")]
    [InlineData("'2024-01-31' < day")]
    [InlineData("as.Date(day) > as.Date('2024-01-31')")]
    public void A_date_is_compared_with_one_in_quotes(string condition)
    {
        Table days = Table.Parse("day,y\n2024-01-30,1\n2024-01-31,2\n2024-02-01,4\n2025-01-01,8");
        Close([6], Glm.Fit<Gaussian>(days, "y ~ 1", new() { Subset = condition }).Estimates());
        Close([1.5, 1.5, 6, 6], Glm.Fit<Gaussian>(days, $"y ~ I({condition})").Reloaded().Predict(days).Mean);
        Refused(() => Glm.Fit<Gaussian>(days, "y ~ 1", new() { Subset = "day > 2024-01-31" }), "in quotes");
    }

    [Fact]
    public void Rows_outside_the_breaks_are_dropped_with_a_warning()
    {
        GlmFit fit = Glm.Fit<Poisson>(Visits, "count ~ cut(age, c(20, 40, 60))");
        Assert.Equal(Visits["age"].Values().Count(age => age is <= 20 or > 60), fit.DroppedRows);
        Assert.Contains(
            "outside the breaks",
            Warned(fit.Warnings, WarningCode.Input).Message,
            StringComparison.Ordinal
        );
    }

    [Fact]
    public void The_order_of_a_source_counts_only_when_asked_for()
    {
        var table = new Table(
            Column.Of("size", [Size.Large, Size.Small, Size.Medium, Size.Small]),
            Column.Of("y", [7.0, 1, 4, 3])
        );
        Assert.Equal(["(Intercept)", "sizeMedium", "sizeSmall"], NamesOf(Glm.Fit<Gaussian>(table, "y ~ size")));
        Assert.Equal(
            ["(Intercept)", "sizeMedium", "sizeLarge"],
            NamesOf(Glm.Fit<Gaussian>(table, "y ~ size", new() { SourceOrder = true }).Reloaded())
        );
        Close(5 / Math.Sqrt(2), Glm.Fit<Gaussian>(table, "y ~ ordered(size)").Coefficients["ordered(size).L"].Estimate);

        static IEnumerable<string> NamesOf(GlmFit fit) => fit.Coefficients.Select(row => row.Name);
    }
}
