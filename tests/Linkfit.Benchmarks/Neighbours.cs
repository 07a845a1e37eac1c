using System.Diagnostics;

namespace Linkfit.Benchmarks;

/// <summary>The models that lie one step from the claims workload, and what its first fit in a process costs.</summary>
internal static class Neighbours
{
    public static void Run(Suite suite)
    {
        Table claims = Table.Read(suite.FileOf("claims"));
        Table postcodes = Table.Read(suite.FileOf("postcodes"));
        string formula = suite.Setting("claims", "formula")!;
        string byPostcode = suite.Setting("postcodes", "formula")!;
        string classes = "pmin(y, 3)" + formula[1..formula.IndexOf(" + offset", StringComparison.Ordinal)];
        var ids = new Table(
            Column.Of("id", Enumerable.Range(0, 4000).Select(i => $"id{i}")),
            Column.Of("y", Enumerable.Range(0, 4000).Select(i => Math.Sin(i)))
        );
        var pairs = new Table(
            Column.Of("pair", Enumerable.Range(0, 400_000).Select(i => $"p{i / 2}")),
            Column.Of("event", Enumerable.Range(0, 400_000).Select(claims["y"].GetNumber).Select(y => Math.Min(y, 1)))
        );
        (string Name, Action Fit)[] models =
        [
            ("claims", () => Glm.Fit<Poisson>(claims, formula)),
            ("negative binomial, size estimated", () => Glm.Fit<NegativeBinomial>(claims, formula)),
            ("multinomial of `pmin(y, 3)`", () => Multinomial.Fit(claims, classes)),
            ("Poisson with `+ f5:f6`, some cells separated", () => Glm.Fit<Poisson>(claims, formula + " + f5:f6")),
            ("postcodes, with its ridge", () => Glm.Fit<Poisson>(postcodes, byPostcode, new() { Ridge = 10 })),
            ("postcodes with no ridge, some separated", () => Glm.Fit<Poisson>(postcodes, byPostcode)),
            ("`y ~ id` with 4,000 levels in 4,000 rows", () => Glm.Fit<Gaussian>(ids, "y ~ id")),
            ("Fisher's test of 200,000 × 2 cells", () => ContingencyTable.From(pairs, ["pair", "event"]).FisherExact()),
        ];

        Time(models);
    }

    /// <summary>Prints each model's time, and its ratio to the first's.</summary>
    public static void Time(params (string Name, Action Fit)[] models)
    {
        Console.WriteLine("\n| Model | Seconds | In claims fits | Allocated (MB) |\n|---|---|---|---|");
        double? plain = null;
        foreach ((string name, Action fit) in models)
        {
            double seconds = Suite.Best(fit);
            plain ??= seconds;
            Console.WriteLine($"| {name} | {seconds:G3} | {seconds / plain:F1} | {Suite.Allocated(fit):F0} |");
        }
    }

    /// <summary>It must be the first thing that its process does.</summary>
    public static void FirstFit(Suite suite)
    {
        Func<double> fit = Workloads.Prepare(suite, "claims", Table.Read(suite.FileOf("claims")), new());
        var clock = Stopwatch.StartNew();
        fit();
        Console.WriteLine($"The first claims fit of a process: {clock.Elapsed.TotalSeconds:F2} s");
    }
}
