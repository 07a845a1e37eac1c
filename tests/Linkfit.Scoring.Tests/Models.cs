using System.Collections.Concurrent;

namespace Linkfit.ScoringTests;

/// <summary>Every function of the formula language, and every kind of model, fitted to <see cref="Policy.Training"/>.</summary>
internal static class Models
{
    public static readonly Table Data = Table.From(Policy.Training);

    private static readonly string[] Grades = ["a", "b", "c", "d"];

    private static readonly string[] RightSides =
    [
        "1",
        "age + region + offset(log(exposure))",
        "age * x * fuel + urban + start - 1",
        "region * fuel + region:age + urban:fuel",
        "x + I(2 * x) + region",
        "exp(x/4) + sqrt(age) + abs(x) + log2(age) + log10(exposure) + log1p(exposure) + sin(x) + cos(x) + log(age + 3, 3)",
        "floor(x) + ceiling(age/7) + round(x) + round(x, 1) + as.numeric(urban) + pmin(x, 0.5) + pmax(age, 30)",
        "I(x^2) + I(age^1.5) + I(2^x) + I(-x^3/5 - 1/exposure + +age) + I(exposure^x)",
        "scale(age) + scale(x, center = FALSE) + I(exposure - mean(exposure)) + I(x^2/sd(x))"
            + " + I(age > median(age)) + I(x > quantile(x, 0.8))",
        "poly(age, 3) * fuel + poly(x, 2, raw = TRUE)",
        "ns(age, 4) + ns(x, knots = c(-1, 1), Boundary.knots = c(-2, 2)):urban + ns(exposure, 1)",
        "bs(age, df = 6) + bs(x, degree = 1, knots = c(0, 1)) + bs(exposure, knots = c(0.5, 0.5), degree = 2)",
        "bs(dose, 3) + bs(as.numeric(urban), 3)",
        "ns(age, 2) * bs(x, df = 3) * urban",
        "cut(age, c(18, 30, 50, 80)) + cut(x, c(-Inf, 0, 1, Inf), right = FALSE) + cut(exposure, 3)",
        "cut(age, c(18, 30, 50, 80), include.lowest = TRUE, labels = c('young', 'other', 'other')) + cut(x, -4:4, labels = FALSE)",
        "cut(age, quantile(age), include.lowest = TRUE, right = FALSE, ordered_result = TRUE) + cut(x, seq(-9, 9, 0.5))",
        "factor(year) + factor(dose) + factor(floor(age/40)) + as.factor(urban)",
        "ordered(year) * x + ordered(region, levels = c('west', 'north', 'south', 'east')) + relevel(fuel, 'petrol')",
        "factor(region, levels = c('north', 'south', 'east')) + factor(fuel, labels = c('d', 'other', 'other'))",
        "interaction(region, fuel) + interaction(urban, year, cut(x, c(-9, 0, 9)), sep = '')",
        "I(region == 'north') + I(fuel != 'gas') + I(year %in% c(2019, 2021)) + I(region %in% c('east', NA)) + I(region == birthplace)",
        "I(x > 0 & age <= 50) + I(!urban | x >= 1) + I(year == 2020) + I(year != 2022)"
            + " + I(start >= '2024-06-01') + I(start < as.Date('2024-03-01'))",
        "is.na(gappy) + ifelse(is.na(gappy), 0, gappy) + I(is.na(gappy) | gappy > 0) + I(!is.na(gappy) & gappy < -1 & x > 0)",
        "ifelse(x > 0, log(x), 0) + ifelse(is.na(region), 'east', region) + ifelse(age < 30, 'young', ifelse(urban, 'town', 'country'))",
        "ifelse(x > 2, NA, x) + is.na(cut(age, c(30, 50))) + ifelse(urban, x > 0, age > 40)"
            + " + I(cut(age, c(-9, 40, 200), labels = c('a', 'b')) == 'a')",
        "ceiling(log2(2^(year - 1991))) + floor(log10(10^(year - 2016))):x",
        "odd + odd:x",
        "firm + x",
    ];

    private static readonly Dictionary<string, Func<ModelFit>> Recipes = ListRecipes();
    private static readonly ConcurrentDictionary<string, ModelFit> Fits = new();

    public static IEnumerable<string> Formulas => RightSides;

    public static TheoryData<string> Names => [.. Recipes.Keys];

    public static ModelFit Named(string name) => Fits.GetOrAdd(name, _ => Recipes[name]());

    private static Dictionary<string, Func<ModelFit>> ListRecipes()
    {
        Dictionary<string, Func<ModelFit>> all = [];
        foreach (string side in RightSides)
            all[side] = () => Glm.Fit<Gaussian>(Data, $"amount ~ {side}");

        foreach (string family in (string[])["gaussian", "binomial", "poisson", "gamma", "inverse-gaussian"])
        {
            string response = family switch
            {
                "binomial" => "lapsed",
                "poisson" => "count",
                _ => "amount",
            };
            foreach (string link in Families.LinksOf(family))
                all[$"{family} {link}"] = () => Glm.Fit(Families.Get(family, link), Data, $"{response} ~ x + region");
        }
        foreach (string density in Densities.Names)
        {
            string response = density switch
            {
                "beta" => "share",
                "gaussian" or "gamma" or "inverse-gaussian" or "student-t" => "amount",
                _ => "count",
            };
            all[$"density {density}"] = () =>
                Distributional.Fit(Densities.Get(density), Data, $"{response} ~ x + region | urban");
        }
        foreach (Link link in (Link[])[Link.Logit, Link.Probit, Link.CLogLog, Link.LogLog, Link.Cauchit])
        {
            all[$"ordinal {link}"] = () =>
                Ordinal.Fit(Data, "grade ~ x + region + offset(exposure/4)", Grades, link: link);
        }

        // Nobody in the east claims, lapses or has the last grade.
        Table separated = Table.From(
            Policy.Training.Select(row =>
                row.Region == "east" ? row with { Count = 0, Lapsed = false, Grade = "a" } : row
            )
        );
        Table coded = Table.Parse(
            "amount,gappy\n"
                + string.Join(
                    '\n',
                    Policy.Training.Select(row => FormattableString.Invariant($"{row.Amount},{row.Gappy ?? -99}"))
                ),
            new() { Missing = ["-99"] }
        );
        all["missing codes"] = () => Glm.Fit<Gaussian>(coded, "amount ~ ifelse(is.na(gappy), 3, gappy)");
        all["separated counts"] = () => Glm.Fit<Poisson>(separated, "count ~ x + region");
        all["separated lapses"] = () => Glm.Fit<Binomial>(separated, "lapsed ~ x + region");
        all["separated classes"] = () => Multinomial.Fit(separated, "grade ~ x + region");
        all["separated grades"] = () => Ordinal.Fit(separated, "grade ~ x + region", Grades);
        all["lasso"] = () => Glm.Fit<Poisson>(Data, "count ~ x + age + region", new() { Lasso = 0.1 });
        all["multinomial"] = () => Multinomial.Fit(Data, "grade ~ ns(x, 2) + region * fuel");
        all["odd classes"] = () => Multinomial.Fit(Data, "odd ~ x");
        all["softmax"] = () => Multinomial.Fit(Data, "grade ~ x + region", new() { Ridge = 0.1 });
        all["least squares"] = () => Multinomial.FitLeastSquares(Data, "grade ~ x + region");
        all["separate slopes"] = () => Ordinal.FitSeparateSlopes(Data, "grade ~ x + region", Grades);
        all["aliased density"] = () =>
            Distributional.Fit<ZeroInflatedPoisson>(Data, "count ~ x + offset(log(exposure)) | region * fuel");
        all["truncated"] = () => Glm.Fit<TruncatedPoisson>(Data, "I(count + 1) ~ x + region");
        all["geometric"] = () => Glm.Fit<Geometric>(Data, "count ~ x + region");
        all["cube root"] = () => Glm.Fit<CubeRootPoisson>(Data, "count ~ x + region");
        all["own probit"] = () => Glm.Fit<OwnProbit>(Data, "lapsed ~ x + region");
        all["overdispersed"] = () => Glm.Fit(new Overdispersed(0.5), Data, "count ~ x + region");
        all["weibull"] = () => Distributional.Fit<Weibull>(Data, "amount ~ x | region");
        return all;
    }
}
