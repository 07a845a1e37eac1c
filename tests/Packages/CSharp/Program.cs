using System.Text.Json;
using Some.Where;

// The argument is tests/Reference, whose expected.json holds R's answers.
Table sim = Table.Read(Path.Combine(args[0], "sim.csv"));
JsonElement r = JsonElement.Parse(File.ReadAllText(Path.Combine(args[0], "expected.json")));
(string Group, string Key, GlmFit Fit)[] cases =
[
    ("declared", "truncated", Glm.Fit<AtLeastOne>(sim, "positive ~ x + z")),
    ("declared", "cubeRoot", Glm.Fit<Outer.CubeRoot>(sim, "count ~ x + z")),
    ("declared", "sqrtGamma", Glm.Fit<Outer.RootGamma>(sim, "amount ~ x + z")),
    ("declared", "mixed", Glm.Fit<Outer.Overdispersed>(sim, "spread ~ x + z")),
    ("families", "negative-binomial log", Glm.Fit(new Polya(2), sim, "spread ~ x + g")),
    ("families", "poisson log", Glm.Fit(Families.Get("poisson"), sim, "count ~ x + g")),
];
int failures = 0;
foreach ((string group, string key, GlmFit fit) in cases)
{
    JsonElement expected = r.GetProperty(group).GetProperty(key);
    fit.Save("model.json");
    bool right =
        fit.Converged
        && Agree(expected.GetProperty("estimate"), fit.Coefficients.Select(c => c.Estimate))
        && Agree(expected.GetProperty("stdError"), fit.Coefficients.Select(c => c.StdError))
        && SavedModels.Load<GlmFit>("model.json", fit.Family).Predict(sim).Mean.SequenceEqual(fit.Predict(sim).Mean);
    Console.WriteLine(right ? $"{key}: as in R" : $"{key}: WRONG\n{fit.Summary()}");
    failures += right ? 0 : 1;
}
Table rows = Table.Read(Path.Combine(args[0], "densities.csv"));
JsonElement fits = JsonElement.Parse(File.ReadAllText(Path.Combine(args[0], "densities.json"))).GetProperty("fits");
(string Key, DistributionalFit Fit)[] densities =
[
    ("weibull", Distributional.Fit<Lifetime>(rows, "life ~ x + g | z")),
    ("betaBinomial", Distributional.Fit(new ClumpedTrials(12), rows, "hits ~ x + g | z")),
    ("gamma", Distributional.Fit<Costs>(rows, "amount ~ x + g | z")),
];
foreach ((string key, DistributionalFit fit) in densities)
{
    fit.Save("model.json");
    bool right =
        fit.Converged
        && Agree(fits.GetProperty(key).GetProperty("estimate"), fit.Coefficients.Select(c => c.Estimate))
        && Agree(fits.GetProperty(key).GetProperty("stdError"), fit.Coefficients.Select(c => c.StdError))
        && SavedModels
            .LoadDistributional("model.json", fit.Density)
            .Predict(rows)
            .Mean.SequenceEqual(fit.Predict(rows).Mean);
    Console.WriteLine(right ? $"{key}: as in R" : $"{key}: WRONG\n{fit.Summary()}");
    failures += right ? 0 : 1;
}

double slope = Glm.Fit<Poisson>(Table.From<Row>([new(0, 2), new(1, 6)]), "Y ~ X").Coefficients["X"].Estimate;
return failures + (Math.Abs(slope - Math.Log(3)) < 1e-8 ? 0 : 1);

static bool Agree(JsonElement expected, IEnumerable<double> actual) =>
    expected.GetArrayLength() == actual.Count()
    && expected.EnumerateArray().Zip(actual).All(pair => Math.Abs(pair.Second / pair.First.GetDouble() - 1) < 1e-6);

internal sealed record Row(double X, int Y);
