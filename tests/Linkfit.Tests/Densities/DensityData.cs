using System.Text.Json;

namespace Linkfit.Tests;

/// <summary>The rows of densities.csv, R's answers for them, and the model that each answer is for.</summary>
internal static class DensityData
{
    public const string ZipFormula = "visits ~ x + g + offset(log(exposure)) | z";

    public static readonly Table Data = Table.Read(Reference.File("densities.csv"));
    public static readonly Table FirstRows = Data.Rows(Enumerable.Range(0, 8));

    private static readonly JsonElement Answers = JsonElement.Parse(
        System.IO.File.ReadAllText(Reference.File("densities.json"))
    );

    public static DistributionalFit Zip => field ??= Fit("zero-inflated-poisson");

    public static JsonElement InR(params string[] path) =>
        path.Aggregate(Answers, (node, key) => node.GetProperty(key));

    public static DistributionalFit Fit(string name) =>
        name switch
        {
            "zero-inflated-poisson" => Distributional.Fit<ZeroInflatedPoisson>(Data, ZipFormula),
            "weighted" => Distributional.Fit<ZeroInflatedPoisson>(
                Data,
                "visits ~ x + g | z",
                new() { Weights = "w", Frequency = "f" }
            ),
            "weibull" => Distributional.Fit<Weibull>(Data, "life ~ x + g | z"),
            "betaBinomial" => Distributional.Fit(new BetaBinomial(12), Data, "hits ~ x + g | z"),
            "discreteWeibull" => Distributional.Fit<DiscreteWeibull>(Data, "spread ~ x + g | z"),
            "mixture" => Distributional.Fit<TwoNormals>(Data, "twin ~ x | 1 | 1 | z"),
            "gamma" or "inverse-gaussian" => Distributional.Fit(Densities.Get(name, "log"), Data, "amount ~ x + g | z"),
            _ => Distributional.Fit(Densities.Get(name), Data, $"{ResponseOf(name)} ~ x + g | z"),
        };

    private static string ResponseOf(string name) =>
        name switch
        {
            "hurdle-poisson" => "visits",
            "negative-binomial" => "spread",
            "beta" => "share",
            "student-t" or "gaussian" => "wild",
            "tobit" => "censored",
            _ => "bursts",
        };
}
