using System.Text.Json;
using System.Xml.Linq;

namespace Linkfit.Reports.Tests;

/// <summary>The plots that a reviewer asks for first, held to the numbers of tests/Reference/reports.R.</summary>
public class ReviewTests
{
    private static readonly JsonElement ByR = JsonElement.Parse(
        System.IO.File.ReadAllText(Reference.File("reports.json"))
    );

    private static readonly GlmFit Fit = Glm.Fit<Poisson>(
        Sim,
        "count ~ poly(x, 2) + z + g + offset(log(exposure))",
        new() { Weights = "w" }
    );

    private static Experience Experience => new(Fit, Fit.Sample!);

    [Fact]
    public void Rates_and_exposures_by_level_are_Rs()
    {
        (string Level, Totals Totals)[] levels = new ActualFittedPlots(Experience).LevelsOf(
            Predictor.Of(Sim["k"], Experience.Rows, isMadeFactor: true)
        );

        Matches(ByR.GetProperty("levels"), levels.Select(level => level.Totals));
        Assert.Equal(Sim["k"].Values().Distinct().Order().Select(k => $"{k}"), levels.Select(level => level.Level));
    }

    [Fact]
    public void So_are_those_by_band() =>
        Matches(
            ByR.GetProperty("bands"),
            new ActualFittedPlots(Experience).BandsOf(Sim["x"]).Select(band => band.Totals)
        );

    [Fact]
    public void A_bands_rates_stand_at_the_mean_of_its_values()
    {
        double[] ages = [.. Enumerable.Range(0, 610).Select(i => 20.0 + i % 61)];
        GlmFit fit = Glm.Fit<Poisson>(
            new Table(Column.Of("age", ages), Column.Of("y", ages.Select(age => age % 3))),
            "y ~ age"
        );

        Band[] bands = new ActualFittedPlots(new(fit, fit.Sample!)).BandsOf(fit.Sample!.Table!["age"]);

        Close([22, 77, 80], [bands[0].Mean, bands[^2].Mean, bands[^1].Mean]);
    }

    [Fact]
    public void A_far_value_is_left_out_of_the_partial_residuals_and_owned_up_to()
    {
        double[] x = [.. Enumerable.Range(0, 300).Select(i => i / 100.0), 10000];
        var table = new Table(Column.Of("x", x), Column.Of("y", x.Select((_, i) => i % 7 * 1.0)));

        Plot plot = Glm.Fit<Gaussian>(table, "y ~ x").Plots().Single(plot => plot.Name == "partial-x");

        Assert.Contains("1 in all", plot.Caption, StringComparison.Ordinal);
        Assert.Contains("from 0 to 10000", plot.Caption, StringComparison.Ordinal);
        Assert.DoesNotContain(">10000<", plot.Svg, StringComparison.Ordinal);
    }

    [Fact]
    public void The_lift_and_its_Gini_are_Rs()
    {
        var lift = new LiftPlot(Experience);

        Matches(ByR.GetProperty("lift"), lift.Groups());
        Close(ByR.Numbers("gini"), [lift.Gini()]);
    }

    [Fact]
    public void Rows_of_one_rate_are_tied_whatever_their_exposures()
    {
        GlmFit coarse = Glm.Fit<Poisson>(Sim, "count ~ g + offset(log(exposure))");

        Close(ByR.Numbers("tied_gini"), [new LiftPlot(new(coarse, coarse.Sample!)).Gini()]);
    }

    // The Rayleigh's θ is the mean of y², and its mean is √(πθ)/2.
    [Fact]
    public void A_family_with_a_statistic_sets_the_response_itself_against_its_mean()
    {
        GlmFit fit = Glm.Fit<Rayleigh>(new Table(Column.Of("y", [1.0, 2, 3, 6])), "y ~ 1");

        Totals all = new Experience(fit, fit.Sample!).By(_ => 0)[0];

        Close([3, Math.Sqrt(Math.PI * 12.5) / 2], [all.ActualRate, all.FittedRate]);
    }

    [Fact]
    public void Partial_residuals_are_Rs() =>
        Close(
            ByR.Numbers("partial"),
            new PartialResidualPlots(Fit, Fit.Sample!, Fit.Sample!.Recipe!, Sim)
                .Of(Sim["x"])
                .Select(point => point.Residual)
        );

    [Fact]
    public void A_mosaic_has_Rs_residuals_and_areas_that_follow_the_counts()
    {
        var table = ContingencyTable.Of(
            [68, 20, 15, 5, 119, 84, 54, 29, 26, 17, 14, 14, 7, 94, 10, 16],
            Levels("hair"),
            Levels("<eye>")
        );
        var mosaic = new Mosaic(table, fitted: null);
        double[] areas =
        [
            .. mosaic
                .TilesIn(new(0, 0, 400, 300))
                .Where(tile => tile.Levels.Length == 2)
                .Select(tile => tile.Area.Width * tile.Area.Height),
        ];

        Close(ByR.Numbers("mosaic"), Enumerable.Range(0, 16).Select(mosaic.ResidualOf));
        Close(table.Counts.Select(count => count / table.Total), areas.Select(area => area / areas.Sum()));
        XElement blondAndBlue = XElement
            .Parse(table.MosaicPlot().Svg)
            .Descendants()
            .Single(e => e.Name.LocalName == "rect" && e.Value.StartsWith("d, b:", StringComparison.Ordinal));
        Assert.Equal(
            ("d, b: 94, residual 7.05", "#1f5fa8"),
            (blondAndBlue.Value, (string?)blondAndBlue.Attribute("fill"))
        );

        static Dimension Levels(string name) => new(name, ["a", "b", "c", "d"]);
    }

    [Fact]
    public void The_names_of_rows_that_coincide_do_not_overlap()
    {
        double[] x = [.. Enumerable.Range(0, 200).Select(i => i % 10 / 10.0), 3, 3, 3];
        var table = new Table(Column.Of("x", x), Column.Of("y", x.Select((value, i) => i < 200 ? value + i % 3 : 20)));
        XElement plot = XElement.Parse(
            Glm.Fit<Gaussian>(table, "y ~ x").Plots().Single(plot => plot.Name == "leverage").Svg
        );

        (double X, double Y)[] places =
        [
            .. plot.Descendants()
                .Where(e => e.Name.LocalName == "text" && e.Value is "201" or "202" or "203")
                .Select(PlaceOf),
        ];

        Assert.Equal(3, places.Length);
        Assert.All(places, place =>
            Assert.Single(places, other => Math.Abs(other.X - place.X) < 20 && Math.Abs(other.Y - place.Y) < 11)
        );

        static (double, double) PlaceOf(XElement text)
        {
            string[] parts = ((string)text.Attribute("transform")!).Split('(', ',', ')');
            return (
                double.Parse(parts[1], System.Globalization.CultureInfo.InvariantCulture),
                double.Parse(parts[2], System.Globalization.CultureInfo.InvariantCulture)
            );
        }
    }

    [Fact]
    public void A_linear_model_has_Rs_R_squared_and_no_iterations()
    {
        string[] expected = [.. ByR.GetProperty("r_squared").EnumerateArray().Select(line => line.GetString()!)];

        Assert.Contains(expected[0], Glm.Fit<Gaussian>(Sim, "amount ~ x + g", new() { Weights = "w" }).Summary());
        Assert.Contains(expected[1], Glm.Fit<Gaussian>(Sim, "amount ~ 0 + z").Summary());
        Assert.Contains("160 observations; solved by least squares", Glm.Fit<Gaussian>(Sim, "amount ~ x").Summary());
        Assert.DoesNotContain("R-squared", Fit.Summary());
    }

    private static void Matches(JsonElement expected, IEnumerable<Totals> groups)
    {
        Close(expected.Numbers("exposure"), groups.Select(group => group.Exposure));
        Close(expected.Numbers("actual"), groups.Select(group => group.ActualRate));
        Close(expected.Numbers("fitted"), groups.Select(group => group.FittedRate));
    }
}

[GlmFamily(Link.Log, Support.Positive)]
internal sealed partial class Rayleigh
{
    static double A(double theta) => 1 / theta;

    static double B(double y) => 2 * y;

    static double Q(double theta) => -1 / theta;

    static double T(double y) => y * y;
}
