using System.Text;
using System.Text.RegularExpressions;
using System.Xml.Linq;

namespace Linkfit.Reports.Tests;

public partial class ReportTests
{
    [Fact]
    public void A_binary_fit_gets_every_plot_and_a_page_that_needs_nothing_else()
    {
        GlmFit fit = Glm.Fit<Binomial>(Sim, "binary ~ ns(z, 3) + x * h + factor(k)");
        Assert.Equal(
            [
                "coefficients",
                "effect-z",
                "effect-x",
                "effect-h",
                "effect-k",
                "effect-x by h",
                "residuals",
                "qq",
                "leverage",
                "roc",
                "calibration",
                "lift",
                "actual-z",
                "actual-x",
                "actual-h",
                "actual-k",
                "partial-z",
            ],
            fit.Plots().Select(plot => plot.Name)
        );
        string page = fit.ReportHtml();
        Assert.All(fit.Plots(), plot => Assert.Contains(plot.Svg, page));
        Assert.Contains("Residual deviance", page);
        Assert.DoesNotMatch("<script|<link|<img|src=|href=|@import|NaN", page);
        Assert.Distinct(Ids().Matches(page).Select(match => match.Value));
    }

    [Fact]
    public void A_density_gets_the_effects_of_every_part_and_its_quantile_residuals()
    {
        DistributionalFit fit = Distributional.Fit<HurdlePoisson>(
            Table.Read(Reference.File("densities.csv")),
            "visits ~ x | g"
        );
        Assert.Equal(
            ["coefficients", "effect-x", "effect-g", "residuals", "qq"],
            fit.Plots().Select(plot => plot.Name)
        );
        Assert.Contains("zero: gb", fit.ReportHtml());
        Assert.DoesNotContain("NaN", fit.ReportHtml());
    }

    [Fact]
    public void A_factor_of_many_levels_gets_one_line_for_its_coefficients()
    {
        var random = new Random(1);
        var table = new Table(
            Column.Of("y", Draws.Many(3000, _ => random.Normal())),
            Column.Of("g", Enumerable.Range(0, 3000).Select(row => $"L{row % 1000}"))
        );

        string page = Glm.Fit<Gaussian>(table, "y ~ g").ReportHtml();

        Assert.Contains("<p>g: 999 coefficients, not listed here", page);
        Assert.DoesNotContain("<td>gL999</td>", page);
    }

    [Fact]
    public void The_Q_Q_plot_of_a_right_binary_model_is_straight()
    {
        XElement plot = XElement.Parse(
            Glm.Fit<Binomial>(Sim, "binary ~ x + z + g").Plots().Single(plot => plot.Name == "qq").Svg
        );
        (double X, double Y)[] points =
        [
            .. plot.Descendants()
                .Where(e => e.Name.LocalName == "ellipse")
                .Select(e => ((double)e.Attribute("cx")!, (double)e.Attribute("cy")!)),
        ];
        (double x, double y) = (points.Average(p => p.X), points.Average(p => p.Y));
        double products = points.Sum(p => (p.X - x) * (p.Y - y));
        Assert.InRange(
            products * products / points.Sum(p => Math.Pow(p.X - x, 2)) / points.Sum(p => Math.Pow(p.Y - y, 2)),
            0.98,
            1
        );
    }

    [Fact]
    public void The_points_drawn_are_the_residuals()
    {
        GlmFit fit = Glm.Fit<Poisson>(Sim, "count ~ x");
        double[] heights =
        [
            .. XElement
                .Parse(fit.Plots().Single(plot => plot.Name == "residuals").Svg)
                .Descendants()
                .Where(e => e.Name.LocalName == "ellipse")
                .Select(e => (double)e.Attribute("cy")!),
        ];
        Close(-1, MathNet.Numerics.Statistics.Correlation.Pearson(fit.Diagnostics().Deviance, heights), 1e-5);
    }

    [Fact]
    public void A_column_whose_gaps_are_fitted_is_drawn_from_its_values()
    {
        GlmFit fit = Glm.Fit<Poisson>(
            Table.Read(Reference.File("workflow.csv")),
            "count ~ is.na(gappy) + ifelse(is.na(gappy), 0, gappy)"
        );

        Assert.Contains("effect-gappy", fit.Plots().Select(plot => plot.Name));
        Assert.Contains(
            "rows that lack it are not drawn",
            fit.Plots().Single(plot => plot.Name == "actual-gappy").Caption
        );
        Assert.DoesNotContain("NaN", fit.ReportHtml());
    }

    [Fact]
    public void A_users_text_stays_text()
    {
        const string Evil = "</svg><script>alert(1)</script>&\"\u0001";
        Table table = Sim.With(
            Column.Of(Evil, Enumerable.Range(0, 160).Select(i => i % 2 == 0 ? "<b>_{x}" : "]]><img>"))
        );
        GlmFit fit = Glm.Fit<Poisson>(table, $"count * (set > 1) ~ `{Evil}` * x + I(set > 1)");
        Assert.DoesNotMatch("<script|<b>|<img|\u0001", fit.ReportHtml());
        Assert.Contains(fit.Plots(), plot => XElement.Parse(plot.Svg).Value.Contains("]]><img>"));
    }

    [Fact]
    public void Every_kind_of_fit_has_a_report_of_well_formed_plots() =>
        Assert.All(
            new ModelFit[]
            {
                Glm.Fit<Gamma>(Sim, "amount ~ 1"),
                Glm.Fit<Gaussian>(Sim, "amount ~ 0"),
                Glm.Fit<Binomial>(Sim, "x > 0 ~ x"),
                Glm.Fit<Poisson>(Sim, "count ~ x + g", new() { Lasso = 20 }),
                Glm.Fit<Binomial>(Textbook("egat"), "cbind(died, survived) ~ smoker"),
                Glm.Fit<Poisson>(
                    Design.FromRows([
                        [1],
                        [2],
                        [3],
                    ]),
                    [1, 1, 4]
                ),
                Multinomial.Fit(Sim, "grade ~ x + h"),
                Ordinal.Fit(Sim, "f ~ x + g"),
                ConditionalLogit.Fit(Sim, "binary ~ x", "set"),
                SavedModels.Load(Reference.File("version-1/glm.json")),
            },
            fit =>
            {
                Assert.Contains("<h2>Summary</h2>", fit.ReportHtml());
                Assert.All(fit.Plots(), plot =>
                    Assert.DoesNotContain("OxyPlot exception", XElement.Parse(plot.Svg).Value)
                );
            }
        );

    [Fact]
    public void A_million_rows_give_a_page_under_two_megabytes()
    {
        var random = new Random(1);
        double[] x = Draws.Many(1_000_000, _ => random.Normal()),
            z = Draws.Many(x.Length, _ => random.Normal());
        var table = new Table(
            Column.Of("x", x),
            Column.Of("z", z),
            Column.Of("n", x.Select(_ => 20.0)),
            Column.Of("y", x.Select(v => Math.Round(20 / (1 + Math.Exp(random.Normal() - v))) / 20))
        );
        Assert.InRange(
            Encoding.UTF8.GetByteCount(Glm.Fit<Binomial>(table, "y ~ x * z", new() { Weights = "n" }).ReportHtml()),
            50_000,
            2_000_000
        );
    }

    [GeneratedRegex(" id=\"[^\"]*\"")]
    private static partial Regex Ids();
}
