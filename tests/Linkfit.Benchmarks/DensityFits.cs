namespace Linkfit.Benchmarks;

/// <summary>Densities of several parameters, and the Tweedie's likelihood, on the claims rows.</summary>
internal static class DensityFits
{
    public const string ZeroTerms = "x0 + f0 + f1";

    public static void Run(Suite suite)
    {
        Table claims = Table.Read(suite.FileOf("claims"));
        claims = claims.With(WithExtraZeros(claims));
        Table premiums = Table.Read(suite.FileOf("premium"));
        string formula = suite.Setting("claims", "formula")!;
        string thinned = $"thinned{formula[1..]} | {ZeroTerms}";
        string amounts = suite.Setting("premium", "formula")!;
        var weighted = new FitOptions { Weights = suite.Setting("premium", "weights") };
        Neighbours.Time(
            ("claims", () => Glm.Fit<Poisson>(claims, formula)),
            ("zero-inflated Poisson, with extra zeros", () => Distributional.Fit<ZeroInflatedPoisson>(claims, thinned)),
            ("zero-inflated Poisson of the claims themselves", () =>
                Distributional.Fit<ZeroInflatedPoisson>(claims, formula)
            ),
            ("hurdle Poisson", () => Distributional.Fit<HurdlePoisson>(claims, thinned)),
            ("hurdle negative binomial, its size at the edge", () =>
                Distributional.Fit<HurdleNegativeBinomial>(claims, thinned)
            ),
            ("premium with its AIC", () => _ = Glm.Fit(new Tweedie(1.5), premiums, amounts, weighted).Aic),
            ("premium, power estimated", () => Glm.Fit<Tweedie>(premiums, amounts, weighted))
        );
    }

    /// <summary>
    /// The claims, with two rows in ten set to 0, or four where x0 is positive. pscl.R makes the same.
    /// </summary>
    public static Column WithExtraZeros(Table claims) =>
        Column.Of(
            "thinned",
            Enumerable
                .Range(0, claims.RowCount)
                .Select(i => i % 10 < (claims["x0"].GetNumber(i) > 0 ? 4 : 2) ? 0 : claims["y"].GetNumber(i))
        );
}
