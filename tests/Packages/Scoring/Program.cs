using System.Text.Json;
using Linkfit;

// The argument is tests/Reference, whose expected.json holds R's answers. The models are its files of version 1.
JsonElement r = JsonElement.Parse(File.ReadAllText(Path.Combine(args[0], "expected.json")));
double[] rates = [Rates.Mean(x: -1, h: "yes", g: "d", exposure: 1), Rates.Mean(x: 2, h: "no", g: "a", exposure: 3)];
double[] amounts = [Amounts.Mean(z: 0, x: 3, k: 1), Amounts.Mean(z: 2.2, x: 0, k: 5), Amounts.Mean(z: 6, x: -1, k: 40)];

long before = GC.GetAllocatedBytesForCurrentThread();
bool repeats =
    Amounts.Mean(z: 0, x: 3, k: 1) == amounts[0] && Rates.Mean(x: -1, h: "yes", g: "d", exposure: 1) == rates[0];
bool allocates = GC.GetAllocatedBytesForCurrentThread() != before;

bool isRight =
    repeats
    && Agree(r.GetProperty("rates").GetProperty("mean"), rates)
    && Agree(r.GetProperty("splinePrediction"), amounts);
Console.WriteLine(isRight && !allocates ? "scores: as in R" : $"scores: WRONG, or they allocate ({allocates})");
return isRight && !allocates ? 0 : 1;

static bool Agree(JsonElement expected, double[] actual) =>
    expected.EnumerateArray().Zip(actual).All(pair => Math.Abs(pair.Second / pair.First.GetDouble() - 1) < 1e-6);

[GlmModel("glm.json")]
internal static partial class Rates;

[GlmModel("splines.json")]
internal static partial class Amounts;
