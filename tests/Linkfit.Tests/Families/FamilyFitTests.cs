namespace Linkfit.Tests;

public class FamilyFitTests
{
    public static TheoryData<string> BuiltIns =>
        [.. Families.Names.SelectMany(name => Families.LinksOf(name).Select(link => $"{name} {link}"))];

    [Theory]
    [MemberData(nameof(BuiltIns))]
    public void A_built_in_family_fits_as_in_R(string key) =>
        Matches(
            R("families", key),
            Glm.Fit(
                AllFamilies.Get(key.Split(' ')[0], key.Split(' ')[1]),
                Sim,
                R("families", key, "formula")[0].GetString()!
            ),
            // R's family has no likelihood. TweedieTests has one from mgcv.
            except: key.StartsWith("tweedie", StringComparison.Ordinal) ? ["aic", "logLikelihood"] : []
        );

    [Fact]
    public void The_size_and_its_standard_error_are_those_of_MASS()
    {
        GlmFit fit = Glm.Fit<NegativeBinomial>(Sim, "spread ~ x + g");
        Matches(R("size"), fit);
        Close(
            [.. R("size").Numbers("size"), .. R("size").Numbers("sizeError")],
            [fit.Size!.Estimate, fit.Size.StdError]
        );
        Assert.Equal(fit.Deviance, Glm.Fit(Families.Get("negative-binomial"), Sim, "spread ~ x + g").Deviance);
    }

    [Fact]
    public void Counts_that_vary_too_little_have_no_finite_size()
    {
        GlmFit fit = Glm.Fit<NegativeBinomial>(Table.Parse("y\n4\n5\n5\n6\n5\n4\n6"), "y ~ 1");
        Warned(fit.Warnings, WarningCode.InfiniteSize);
        Assert.False(fit.Converged);
        Close(Math.Log(5), fit.Coefficients[0].Estimate);
    }

    [Fact]
    public void Declared_families_fit_to_independent_answers()
    {
        Matches(R("declared", "geometric"), Glm.Fit<Geometric>(Sim, "spread ~ x + z"));
        Matches(R("declared", "truncated"), Glm.Fit<TruncatedPoisson>(Sim, "positive ~ x + z"));
        Matches(R("declared", "cubeRoot"), Glm.Fit<CubeRootPoisson>(Sim, "count ~ x + z"));
        Matches(R("declared", "sqrtGamma"), Glm.Fit<SqrtGamma>(Sim, "amount ~ x + z"));
        Close(
            R("families", "gamma inverse").Numbers("estimate"),
            Glm.Fit<ExponentialRate>(Sim, "amount ~ x + g").Estimates()
        );
    }

    [Fact]
    public void A_quasi_deviance_is_right_in_closed_form_and_by_quadrature()
    {
        Matches(R("declared", "mixed"), Glm.Fit(new MixedVariance(0.4), Sim, "spread ~ x + z"));
        Matches(R("declared", "quadrature"), Glm.Fit<OddVariance>(Sim, "spread ~ x + z"));
        Matches(R("families", "quasipoisson log"), Glm.Fit(new MixedVariance(0), Sim, "spread ~ x + g"));
        Matches(R("families", "quasipoisson log"), Glm.Fit(new Tweedie(1), Sim, "spread ~ x + g"));
        Matches(R("families", "gamma log"), Glm.Fit(new Tweedie(2), Sim, "amount ~ x + g"), "aic");
    }

    [Fact]
    public void A_variance_whose_deviance_is_infinite_at_zero_still_fits()
    {
        GlmFit fit = Glm.Fit<Blotch>(Sim, "blot ~ x + z");
        Matches(R("declared", "blotch"), fit, "deviance", "nullDeviance");
        Assert.Equal(double.PositiveInfinity, fit.Deviance);
        Warned(fit.Warnings, WarningCode.InfiniteDeviance);
    }

    [Fact]
    public void A_constant_can_bound_the_support()
    {
        GlmFit fit = Glm.Fit(new Bounded(20), Textbook("moths"), "dead ~ 1");
        Close(Math.Log(Textbook("moths")["dead"].Values().Average()), fit.Coefficients[0].Estimate);
        Close(71.14, fit.Deviance, 1e-4);
        Refused(() => Glm.Fit(new Bounded(15), Textbook("moths"), "dead ~ 1"), "dead", "cannot produce");
    }

    [Fact]
    public void What_depends_on_a_constant_is_checked_at_first_use()
    {
        Refused(() => new ScaledPoisson(2, 1).MeanAt(0), "rate = 2", "imply a mean");
        Refused(() => Glm.Fit(new NegativeBinomial(-1), Sim, "count ~ x"), "size = -1");
        Refused(() => Glm.Fit(new MixedVariance(-1), Sim, "count ~ x"), "variance");
        Refused(() => new Tweedie(double.NaN).Score(1, 0), "power");
        Assert.Contains(
            "sums to 3",
            Warned(Glm.Fit(new ScaledPoisson(1, 3), Sim, "count ~ x").Warnings, WarningCode.Density).Message
        );
        Assert.All(new[] { 1e-3, 0.3, 5, 1e4, 1e9 }, size =>
            Assert.Empty(Glm.Fit(new NegativeBinomial(size), Sim, "count ~ x").Warnings)
        );
    }

    [Fact]
    public void An_unknown_name_gets_the_known_ones()
    {
        Refused(() => Families.Get("poison"), "Did you mean 'poisson'");
        Refused(() => Families.Get("gamma", "logit"), "inverse, log, identity");
        Refused(() => Families.Get("poisson", size: 2), "takes no size");
    }
}
