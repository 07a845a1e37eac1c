namespace Pricing.Fit;

/// <summary>One policy, and what it claimed while it was in force.</summary>
/// <param name="Age">The driver's age.</param>
/// <param name="Region">Where the car is kept.</param>
/// <param name="Power">The engine's power, in kW.</param>
/// <param name="Exposure">The years in force.</param>
/// <param name="Claims">How many claims there were.</param>
/// <param name="Severity">Their mean cost, if there were any.</param>
internal sealed record Policy(int Age, string Region, int Power, double Exposure, int Claims, double? Severity);

/// <summary>Simulates motor policies. A real project would read its own.</summary>
internal static class Portfolio
{
    private static readonly (string Name, double Frequency, double Severity)[] Regions =
    [
        ("city", 1.4, 0.9),
        ("rural", 0.8, 1.2),
        ("town", 1.0, 1.0),
    ];

    public static Policy[] Simulate(int count, int seed)
    {
        var random = new Random(seed);
        return [.. Enumerable.Range(0, count).Select(_ => Draw(random))];
    }

    private static Policy Draw(Random random)
    {
        int age = random.Next(18, 86);
        int power = random.Next(40, 201);
        (string region, double regionalFrequency, double regionalSeverity) = Regions[random.Next(Regions.Length)];
        double exposure = Math.Round(0.1 + 0.9 * random.NextDouble(), 2);

        // Young drivers claim more often, and powerful cars cost more to mend.
        double frequency = 0.1 * regionalFrequency * (1 + 1.5 * Math.Exp(-(age - 18) / 10.0));
        double meanCost = 2000 * regionalSeverity * Math.Sqrt(power / 100.0);

        // The waits between claims are exponential, and each cost is gamma with a shape of 2.
        List<double> costs = [];
        for (double time = Exponential(1 / frequency); time < exposure; time += Exponential(1 / frequency))
            costs.Add(Exponential(meanCost / 2) + Exponential(meanCost / 2));
        return new(age, region, power, exposure, costs.Count, costs.Count > 0 ? Math.Round(costs.Average()) : null);

        double Exponential(double mean) => -mean * Math.Log(1 - random.NextDouble());
    }
}
