using System.Text.Json;
using static Linkfit.Tests.WorkflowData;

namespace Linkfit.Tests;

public class RatingTableTests
{
    private const string Crossed = "count ~ g * h + x + g:x + offset(log(exposure))";

    private static readonly JsonElement Answers = JsonElement.Parse(
        System.IO.File.ReadAllText(Reference.File("reports.json"))
    );

    private static GlmFit Weighted => Glm.Fit<Poisson>(Sim, Crossed, new() { Weights = "w" });

    [Fact]
    public void A_code_keeps_its_leading_zeros()
    {
        GlmFit fit = Glm.Fit<Poisson>(Table.Parse("y,zip\n1,00501\n2,00501\n5,10001\n7,10001"), "y ~ factor(zip)");

        Assert.Equal(["00501", "10001"], fit.RatingTable().Rows.Select(row => row.Level));
    }

    [Fact]
    public void Levels_cells_and_slopes_are_those_of_R()
    {
        RatingTable table = Weighted.RatingTable();
        AgreesWithR("rating_crossed", table);
        Assert.Equal(
            ["a", "b", "c", "d", "no", "yes", "", "a:no", "a:yes", "b:no"],
            table.Rows.Take(10).Select(row => row.Level)
        );
        Assert.Equal(["x", "g:x"], table.Rows.Where(row => row.PerUnitOf == "x").Select(row => row.Term).Distinct());
        Assert.Equal(("log(exposure)", "weight times exp(offset)"), (table.Offset, table.ExposureBasis));
        Assert.Empty(table.Warnings);
    }

    [Fact]
    public void The_intervals_follow_a_robust_covariance() =>
        AgreesWithR("rating_robust", Weighted.WithCovariance(Sandwich.HC0).RatingTable());

    [Fact]
    public void An_estimated_dispersion_gives_t_intervals() =>
        AgreesWithR(
            "rating_severity",
            Glm.Fit(Families.Get("gamma", "log"), Sim, "amount ~ g + I(x > 0)", new() { Weights = "w" })
                .RatingTable(level: 0.9)
        );

    [Fact]
    public void A_spline_is_listed_at_each_value_of_its_column() =>
        AgreesWithR("rating_curve", Glm.Fit<Poisson>(Sim, "count ~ ns(set, 3)").RatingTable());

    [Theory]
    [InlineData("count ~ ordered(g) * ordered(h) + x + ordered(g):x + offset(log(exposure))")]
    [InlineData("count ~ 0 + g * h + x + g:x + offset(log(exposure))")]
    [InlineData("count ~ 0 + ordered(g) * ordered(h) + x + ordered(g):x + offset(log(exposure))")]
    public void The_table_is_the_same_however_the_factors_are_coded(string formula) =>
        AgreesWithR("rating_crossed", Glm.Fit<Poisson>(Sim, formula, new() { Weights = "w" }).RatingTable());

    [Fact]
    public void Data_are_weighted_as_the_fitted_rows_were()
    {
        AgreesWithR("rating_crossed", Weighted.RatingTable(Sim));

        GlmFit risks = Glm.Fit(
            Families.Get("binomial", "log"),
            Sim,
            "cbind(hits, trials - hits) ~ h",
            new() { Frequency = "f" }
        );
        double trials = Sim["trials"].Values().Zip(Sim["f"].Values(), (each, times) => each * times).Sum();
        Close([trials, trials], [risks.RatingTable().Exposure, risks.RatingTable(Sim).Exposure]);
        Close(trials, risks.Reloaded().RatingTable(Sim).Exposure);
    }

    [Fact]
    public void A_saved_model_weights_data_as_it_was_fitted()
    {
        RatingTable table = Weighted.Reloaded().RatingTable(Sim);
        AgreesWithR("rating_crossed", table);
        Assert.Empty(table.Warnings);

        var unweighted = new Table([.. Sim.Columns.Where(column => column.Name != "w")]);
        Refused(() => Weighted.Reloaded().RatingTable(unweighted), "weighted by 'w'", "name another column");
    }

    [Fact]
    public void A_file_that_does_not_record_its_weights_is_warned_of()
    {
        GlmFit old = SavedModels.Load<GlmFit>(Reference.File("version-1/glm.json"));

        Assert.Contains("not weighted", old.RatingTable(Sim).ToString(), StringComparison.Ordinal);
        Assert.Contains("not weighted", old.Reloaded().RatingTable(Sim).ToString(), StringComparison.Ordinal);
        Assert.DoesNotContain("not weighted", old.RatingTable(Sim, "exposure").ToString(), StringComparison.Ordinal);
    }

    // With two years the fit is exact, and the later one's rate is its mean count.
    [Fact]
    public void The_printed_figures_of_a_calendar_year_multiply_to_the_rate()
    {
        Table years = Table.Parse("y,year\n299,2022\n301,2022\n309,2023\n311,2023");
        string printed = Glm.Fit<Poisson>(years, "y ~ year").RatingTable().ToString();

        Close(310, NumberAfter("Base rate:", printed) * Math.Pow(NumberAfter("per unit", printed), 2023), 3e-4);
    }

    [Fact]
    public void A_saved_model_has_exposures_only_from_data()
    {
        GlmFit loaded = Weighted.Reloaded();
        RatingTable bare = loaded.RatingTable();
        Assert.Equal(
            Weighted.RatingTable().Rows.Select(row => row.Relativity),
            bare.Rows.Select(row => row.Relativity)
        );
        Assert.All(bare.Rows, row => Assert.Equal(double.NaN, row.Exposure));
        Assert.Contains(
            "no exposures",
            Warned(bare.Warnings, WarningCode.Uninformative).Message,
            StringComparison.Ordinal
        );
        Assert.DoesNotContain("Exposure", bare.ToString(), StringComparison.Ordinal);

        IEnumerable<double> earned = Sim["w"].Values().Zip(Sim["exposure"].Values(), (weight, years) => weight * years);
        AgreesWithR("rating_crossed", loaded.RatingTable(new([.. Sim.Columns, Column.Of("earned", earned)]), "earned"));
        Refused(() => loaded.RatingTable(exposure: "w"), "'w'", "needs data");
    }

    [Fact]
    public void A_streamed_fit_has_exposures_only_from_data()
    {
        using StreamSource rows = StreamSource.OfText(Reference.File("sim.csv"));
        GlmFit streamed = Glm.Fit<Poisson>(rows, Crossed, new() { Weights = "w" });
        Assert.Equal(double.NaN, streamed.RatingTable().Exposure);
        AgreesWithR("rating_crossed", streamed.RatingTable(Sim));
    }

    [Fact]
    public void Rows_that_the_exposure_leaves_out_are_counted()
    {
        GlmFit fit = Glm.Fit<Poisson>(Sim, "count ~ g + x", new() { Subset = "g != 'd'" }).Reloaded();
        RatingTable table = fit.RatingTable(Table.Parse("g,x\na,1\na,2\nc,0\nd,1\nd,2\nb,NA"));
        Assert.Equal([2, 0, 1, 3], table.Rows.Select(row => row.Exposure));
        Assert.All(["1 rows that lack", "2 rows with a level", "fitted where g != 'd'"], words =>
            Assert.Contains(words, table.ToString(), StringComparison.Ordinal)
        );
    }

    [Fact]
    public void A_penalised_fit_has_no_intervals()
    {
        RatingTable table = Glm.Fit<Poisson>(Sim, "count ~ g + x", new() { Lasso = 5 }).RatingTable();
        Assert.All(table.Rows, row => Assert.Equal((double.NaN, double.NaN), (row.Lower, row.Upper)));
        Assert.Contains("no intervals", Warned(table.Warnings, WarningCode.Accuracy).Message, StringComparison.Ordinal);
    }

    [Fact]
    public void An_absorbed_factor_has_every_level_with_the_fits_own_interval()
    {
        GlmFit fit = Glm.Fit(Families.Get("gamma", "log"), Panel.Of(6000, 600, 10), "amount ~ x + factor(firm)");
        GlmFit noIntercept = Glm.Fit(fit.Family, Panel.Of(6000, 600, 10), "amount ~ 0 + x + factor(firm)");
        foreach (GlmFit coded in new[] { fit, noIntercept })
        {
            RatingRow[] firms = [.. coded.RatingTable().Rows.Skip(1)];
            Close(
                [1, .. fit.Coefficients.Skip(2).Select(level => Math.Exp(level.Upper))],
                firms.Select(row => row.Upper)
            );
            Assert.All(firms, row => Assert.Equal(10, row.Exposure));
        }
    }

    [Fact]
    public void A_small_change_per_unit_keeps_its_digits_or_is_warned_of()
    {
        GlmFit fit = Glm.Fit<Poisson>(Sim, "count ~ I(1e5 * x)");
        Close(fit.Coefficients[1].Estimate, Math.Log(NumberAfter("per unit", fit.RatingTable().ToString())), 1e-3);
        Warned(Glm.Fit<Poisson>(Sim, "count ~ I(1e20 * x)").RatingTable().Warnings, WarningCode.Accuracy);
    }

    [Fact]
    public void A_model_that_no_table_can_give_is_refused()
    {
        Refused(() => Glm.Fit<Binomial>(Sim, "binary ~ g").RatingTable(), "log link", "logit");
        Refused(() => Glm.Fit<TruncatedPoisson>(Sim, "positive ~ g").RatingTable(), "not the response's mean");
        Refused(() => Glm.Fit(new Pareto(0.01), Sim, "amount ~ g").RatingTable(), "not the response's mean");
        Refused(
            () =>
                Glm.Fit<Poisson>(
                        Design.FromRows(
                            [
                                [1.0],
                                [2.0],
                                [3.0],
                            ],
                            intercept: true
                        ),
                        [1, 3, 2]
                    )
                    .RatingTable(),
            "Design"
        );
        Refused(() => Glm.Fit<Poisson>(Visits, "count ~ ns(x, 3)").RatingTable(), "ns(x, 3)", "cut()");
        Refused(() => Glm.Fit<Poisson>(Sim, "count ~ poly(x + z, 2)").RatingTable(), "reads several");
        Refused(
            () => Glm.Fit<Poisson>(Sim, "count ~ ns(set, 3)").Reloaded().RatingTable(),
            "ns(set, 3)",
            "Give it data"
        );
        Refused(() => Glm.Fit<Poisson>(Sim, "count ~ I(x + 10000)").RatingTable(), "base rate", "Centre");
        Refused(
            () => Glm.Fit<Poisson>(Table.Parse("g,y\na,0\na,0\nb,1\nb,3"), "y ~ g").RatingTable(),
            "separated",
            "reference"
        );
        Refused(
            () => Glm.Fit<Poisson>(Table.Parse("x,y\n0,2\n0,1\n900,0\n1000,0"), "y ~ x").RatingTable(),
            "separated",
            "for x"
        );
    }

    [Theory]
    [InlineData("g,e\na,1\nb,-2", "the exposure is -2")]
    [InlineData("g,e\na,1\nb,much", "'much' is not a number")]
    [InlineData("g,e\na,true\nb,false", "plain numbers")]
    [InlineData("g,years\na,1", "'e'")]
    [InlineData("h,e\na,1", "'g'")]
    [InlineData("g,e\nq,1", "no row")]
    public void Data_that_give_no_exposure_are_refused(string data, string words) =>
        Refused(() => Glm.Fit<Poisson>(Sim, "count ~ g").RatingTable(Table.Parse(data), "e"), words);

    [Fact]
    public void A_gap_in_the_exposure_of_a_fitted_row_is_refused() =>
        Refused(
            () => Glm.Fit<Poisson>(Table.Parse("y,e\n1,2\n3,NA"), "y ~ 1").RatingTable(exposure: "e"),
            "is missing"
        );

    private static double NumberAfter(string words, string printed) =>
        double.Parse(
            printed.Split(words)[1].Split(' ', StringSplitOptions.RemoveEmptyEntries)[0],
            System.Globalization.CultureInfo.InvariantCulture
        );

    private static void AgreesWithR(string name, RatingTable table)
    {
        JsonElement expected = Answers.GetProperty(name);
        Close(expected.Numbers("relativity"), [table.BaseRate, .. table.Rows.Select(row => row.Relativity)]);
        Close(expected.Numbers("lower"), [table.BaseLower, .. table.Rows.Select(row => row.Lower)]);
        Close(expected.Numbers("upper"), [table.BaseUpper, .. table.Rows.Select(row => row.Upper)]);
        Close(expected.Numbers("exposure"), [table.Exposure, .. table.Rows.Select(row => row.Exposure)]);
    }
}
