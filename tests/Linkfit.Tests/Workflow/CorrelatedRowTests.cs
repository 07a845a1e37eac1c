using static Linkfit.Tests.WorkflowData;

namespace Linkfit.Tests;

public class CorrelatedRowTests
{
    [Theory]
    [InlineData("poisson", WorkingCorrelation.Independence)]
    [InlineData("poisson", WorkingCorrelation.Exchangeable)]
    [InlineData("poisson", WorkingCorrelation.AR1)]
    [InlineData("binomial", WorkingCorrelation.Exchangeable)]
    [InlineData("gamma", WorkingCorrelation.AR1)]
    [InlineData("gaussian", WorkingCorrelation.Exchangeable)]
    [InlineData("gaussian", WorkingCorrelation.AR1)]
    public void Shuffled_rows_with_gaps_in_time_give_geepacks_fit(string family, WorkingCorrelation kind)
    {
        GlmFit plain = family switch
        {
            "poisson" => Glm.Fit<Poisson>(Visits, "count ~ x + g + offset(log(exposure))"),
            "binomial" => Glm.Fit<Binomial>(Visits, "event ~ x + g"),
            "gamma" => Glm.Fit(Families.Get("gamma", "log"), Visits, "amount ~ x + g"),
            _ => Glm.Fit<Gaussian>(Visits, "score ~ x + g", new() { Weights = "w" }),
        };
        GlmFit fit = plain.WithCorrelation("id", kind, kind == WorkingCorrelation.AR1 ? "visit" : null).Reloaded();
        Matches(ByR("gee", $"{family} {kind}"), fit);
        Close(ByR("gee", $"{family} {kind}").Numbers("correlation"), [fit.Correlation!.Value]);
        // geepack's dispersion is that of a row of average weight.
        double meanWeight = family == "gaussian" ? Visits["w"].Values().Average() : 1;
        Close(ByR("gee", $"{family} {kind}").Numbers("dispersion"), [fit.Dispersion / meanWeight]);
    }

    [Fact]
    public void Without_a_time_the_rows_of_a_cluster_are_in_order()
    {
        Table byVisit = Visits.Rows([.. Enumerable.Range(0, Visits.RowCount).OrderBy(Visits["visit"].GetNumber)]);
        Matches(
            ByR("gee", "inOrder"),
            Glm.Fit<Gaussian>(byVisit, "score ~ x + g").WithCorrelation("id", WorkingCorrelation.AR1)
        );
    }

    [Fact]
    public void A_declared_family_has_the_fit_of_its_built_in_twin()
    {
        GlmFit own = Glm.Fit<OwnCounts>(Visits, "count ~ x + g + offset(log(exposure))");
        Matches(ByR("gee", "poisson Exchangeable"), own.WithCorrelation("id", WorkingCorrelation.Exchangeable));
    }

    // The correlation matrix of one such cluster would take 20 GB.
    [Theory]
    [InlineData(WorkingCorrelation.Exchangeable)]
    [InlineData(WorkingCorrelation.AR1)]
    public void Clusters_of_fifty_thousand_rows_are_fitted(WorkingCorrelation kind)
    {
        var random = new Random(1);
        double[] x = Draws.Many(200_000, _ => random.Normal());
        var table = new Table(
            Column.Of("x", x),
            Column.Of("id", x.Select((_, i) => i % 4.0)),
            Column.Of("y", x.Select((value, i) => 2 * value + i % 4 + random.Normal()))
        );
        Close(
            2,
            Glm.Fit<Gaussian>(table, "y ~ x").WithCorrelation("id", kind).Coefficients["x"].Estimate,
            tolerance: 0.01
        );
    }

    [Fact]
    public void A_fit_without_a_likelihood_has_only_Wald_tests()
    {
        GlmFit fit = Glm.Fit<Poisson>(Visits, "count ~ x + g").WithCorrelation("id", WorkingCorrelation.Exchangeable);
        Close(fit.WaldTest("gb", "gc").PValue, fit.Anova(AnovaKind.Drop)[1].Test.PValue);
        Assert.Equal(double.NaN, fit.Aic);
        Refused(() => fit.Step(), "working correlation");
        Refused(() => fit.WithClusters("site"), "working correlation");
        Refused(() => fit.CrossValidate(), "working correlation");
    }

    [Fact]
    public void Two_way_clusters_are_sandwichs() =>
        Close(ByR().Numbers("twoWay"), Glm.Fit<Poisson>(Visits, "count ~ x + g").WithClusters("id", "site").Errors());
}

[GlmFamily(Link.Log, Support.Counts)]
internal sealed partial class OwnCounts
{
    private static double A(double theta) => Math.Exp(-theta);

    private static double B(double y) => 1 / Special.Factorial(y);

    private static double Q(double theta) => Math.Log(theta);
}
