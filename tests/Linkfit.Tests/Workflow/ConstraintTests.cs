using static Linkfit.Tests.WorkflowData;

namespace Linkfit.Tests;

public class ConstraintTests
{
    private static FitOptions Monotone(string term, Monotonicity way = Monotonicity.Increasing) =>
        new() { Monotone = new Dictionary<string, Monotonicity> { [term] = way } };

    private static FitOptions Within(params (string Name, Bound Range)[] bounds) =>
        new() { Bounds = bounds.ToDictionary() };

    [Theory]
    [InlineData("bounds")]
    [InlineData("factor")]
    [InlineData("spline")]
    [InlineData("ridge")]
    public void A_constrained_fit_is_quadprogs(string kind)
    {
        GlmFit fit = kind switch
        {
            "bounds" => Glm.Fit<Poisson>(
                Visits,
                "count ~ x + z + g",
                Within(("x", Bound.AtMost(0.2)), ("z", Bound.AtLeast(-5)), ("gc", Bound.AtLeast(-0.1)))
            ),
            "factor" => Glm.Fit(Families.Get("gamma", "log"), Visits, "amount ~ factor(band) + x", Monotone("band")),
            "spline" => Glm.Fit<Gaussian>(
                Visits,
                "score ~ bs(age, df = 6) + x",
                Monotone("bs(age,df=6)", Monotonicity.Decreasing)
            ),
            _ => Glm.Fit<Poisson>(Visits, "count ~ factor(band) + x", Monotone("factor(band)") with { Ridge = 20 }),
        };
        Matches(ByR("constrained", kind), fit);
        Assert.Contains(fit.Reloaded().Constraints, constraint => constraint.Binds);
        Assert.All(fit.Coefficients, row => Assert.Equal(double.NaN, row.PValue));
    }

    [Fact]
    public void A_lasso_with_bounds_or_a_free_term_is_glmnets()
    {
        const string Model = "event ~ x + near + z + g";
        FitOptions bounded = Within(
            ("x", Bound.AtMost(0.1)),
            ("near", Bound.AtLeast(0)),
            ("z", Bound.AtLeast(0)),
            ("gc", Bound.AtLeast(0))
        );
        Close(
            ByR("lasso").Numbers("bounded"),
            Glm.Fit<Binomial>(Visits, Model, bounded with { Lasso = 4 }).Estimates()
        );
        Close(
            ByR("lasso").Numbers("unpenalized"),
            Glm.Fit<Binomial>(Visits, Model, new() { Lasso = 4, Unpenalized = ["g"] }).Estimates()
        );
    }

    [Fact]
    public void A_penalty_is_chosen_within_the_constraints_and_its_fit_is_saved()
    {
        FitOptions options = Monotone("band") with { Unpenalized = ["x"] };
        GlmFit best = Glm.FitPath(
                new Poisson(),
                Visits,
                "count ~ factor(band) + x + z",
                [30, 10, 3, 1],
                options: options
            )
            .ChoosePenalty(Folds.Of(4))
            .Best.Reloaded();
        double[] levels = [0, .. best.Estimates()[1..5]];
        Assert.Equal(levels.Order(), levels);
    }

    [Fact]
    public void A_constraint_that_does_not_bind_changes_nothing()
    {
        GlmFit fit = Glm.Fit<Poisson>(Visits, "count ~ x + g", Within(("x", new(0, 1))));
        Assert.Equal(Glm.Fit<Poisson>(Visits, "count ~ x + g").Errors(), fit.Errors());
        Assert.Contains("x from 0 to 1: does not bind", fit.Summary(), StringComparison.Ordinal);
    }

    [Fact]
    public void No_test_is_given_where_a_constraint_binds()
    {
        GlmFit fit = Glm.Fit<Poisson>(Visits, "count ~ x + g", Within(("x", Bound.AtMost(0))));
        Assert.Contains("x at most 0: binds at x = 0", fit.Summary(), StringComparison.Ordinal);
        Refused(() => fit.Anova(), "binds");
        Refused(() => fit.WithClusters("id"), "binds");
        Refused(() => fit.Intervals(0.95, IntervalMethod.Profile), "binds");
        Refused(() => Glm.Fit<Poisson>(Visits, "count ~ x", Within(("x", Bound.AtMost(0)))).CompareWith(fit), "binds");
        Assert.All(fit.Margins().Estimates, row => Assert.Equal(double.NaN, row.PValue));
        Assert.Equal(0, fit.Bootstrap(20).Coefficients[1].Upper);
    }

    [Theory]
    [InlineData("ns(age, 5)")]
    [InlineData("bs(age, df = 7)")]
    [InlineData("cut(age, 6)")]
    [InlineData("ordered(cut(age, 6))")]
    public void A_monotone_term_never_falls(string term)
    {
        GlmFit fit = Glm.Fit<Poisson>(Visits, $"count ~ {term}", Monotone("age"));
        IReadOnlyList<double> curve = fit.Predict(new Table(Column.Of("age", Draws.Many(621, k => 18 + k / 10.0)))).Eta;
        Assert.True(fit.Constraints[0].Binds);
        Assert.All(curve.Zip(curve.Skip(1)), pair => Assert.True(pair.Second >= pair.First - 1e-12));
    }

    [Fact]
    public void A_monotone_factor_keeps_its_order_under_another_reference()
    {
        FitOptions options = Monotone("band") with
        {
            ReferenceLevels = new Dictionary<string, string> { ["band"] = "4" },
        };
        GlmFit fit = Glm.Fit(Families.Get("gamma", "log"), Visits, "amount ~ factor(band) + x", options);
        Close(ByR("constrained", "factor").Numbers("deviance"), [fit.Deviance]);
    }

    [Theory]
    [InlineData("I(1/dose)")]
    [InlineData("I(dose < 2)")]
    [InlineData("cut(-log(dose), 2)")]
    public void A_direction_given_for_a_column_is_in_that_column(string term)
    {
        Assert.False(Glm.Fit<Binomial>(Visits, $"event ~ {term}", Monotone("dose")).Constraints[0].Binds);
        Assert.True(Glm.Fit<Binomial>(Visits, $"event ~ {term}", Monotone(term)).Constraints[0].Binds);
    }

    [Fact]
    public void A_constraint_that_cannot_hold_is_refused()
    {
        Refused(() => Glm.Fit<Poisson>(Visits, "count ~ x", Within(("xx", Bound.AtMost(0)))), "'xx'");
        Refused(() => Glm.Fit<Poisson>(Visits, "count ~ x", Within(("x", new(1, 0)))), "no value");
        Refused(() => Glm.Fit<Poisson>(Visits, "count ~ x * g", Monotone("g")), "x:g");
        Refused(() => Glm.Fit<Poisson>(Visits, "count ~ poly(x, 2)", Monotone("x")), "bs()");
        Refused(() => Glm.Fit<Poisson>(Visits, "count ~ I(x^2)", Monotone("x")), "rises and falls");
        Refused(() => Glm.Fit<Poisson>(Visits, "count ~ x + offset(2 * x)", Monotone("x")), "offset(2 * x)");
        Refused(
            () =>
                Glm.Fit<Poisson>(
                    Visits,
                    "count ~ g",
                    Monotone("g") with
                    {
                        Bounds = Within(("gb", Bound.AtMost(-1))).Bounds,
                    }
                ),
            "contradict"
        );
    }
}
