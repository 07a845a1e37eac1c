using System.Diagnostics;

namespace Linkfit.Benchmarks;

/// <summary>
/// Times every kind of model and inference once on rows like those of the claims workload, then on ten times the rows,
/// and on ten times the levels. It is there to show what stands out.
/// </summary>
internal static class Sweep
{
    private const int Rows = 500_000;
    private const string Terms = "x0 + x1 + x2 + x3 + x4 + f0 + f1 + f2 + f3 + f4 + f5 + f6 + f7";
    private const string Counts = $"y ~ {Terms} + offset(log(exposure))";
    private const string Classes = $"pmin(y, 3) ~ {Terms}";

    private static readonly int[] Levels = [2, 6, 11, 12, 22, 40, 50, 149];

    // Each is given the rows and their Poisson fit.
    private static readonly (string Name, Func<Table, GlmFit, object> Run)[] Tasks =
    [
        ("poisson", (rows, _) => Glm.Fit<Poisson>(rows, Counts)),
        ("logit", (rows, _) => Glm.Fit<Binomial>(rows, $"y > 0 ~ {Terms}")),
        ("gamma, log link", (rows, _) => Glm.Fit(Families.Get("gamma", "log"), rows, $"cost ~ {Terms}")),
        ("gaussian, log link", (rows, _) => Glm.Fit(Families.Get("gaussian", "log"), rows, $"cost ~ {Terms}")),
        ("negative binomial", (rows, _) => Glm.Fit<NegativeBinomial>(rows, Counts)),
        ("splines", (rows, _) => Glm.Fit<Poisson>(rows, Counts + " + ns(age, 8)")),
        ("aliased column", (rows, _) => Glm.Fit<Poisson>(rows, Counts + " + I(x0 + x1)")),
        ("interaction", (rows, _) => Glm.Fit<Poisson>(rows, Counts + " + f2:f5")),
        ("ridge", (rows, _) => Glm.Fit<Poisson>(rows, Counts, new() { Ridge = 25 })),
        ("elastic net", (rows, _) => Glm.Fit<Poisson>(rows, Counts, new() { Ridge = 25, Lasso = 25 })),
        ("lasso path of 10", (rows, _) =>
            Glm.FitPath(new Poisson(), rows, Counts, [.. Enumerable.Range(0, 10).Select(k => 20.0 * (1 << k))])
        ),
        ("Firth", (rows, _) => Glm.Fit<Poisson>(rows, Counts, new() { Firth = true })),
        ("multinomial", (rows, _) => Multinomial.Fit(rows, Classes)),
        ("ordinal", (rows, _) => Ordinal.Fit(rows, Classes)),
        ("conditional logit", (rows, _) => ConditionalLogit.Fit(rows, $"y > 0 ~ {Terms}", "set")),
        ("summary", (_, fit) => fit.Summary()),
        ("prediction with intervals", (rows, fit) => fit.Predict(rows).Upper),
        ("diagnostics", (_, fit) => fit.Diagnostics().Studentized),
        ("goodness of fit", (_, fit) => fit.GoodnessOfFit()),
        ("HC3", (_, fit) => fit.WithCovariance(Sandwich.HC3)),
        ("clustered", (_, fit) => fit.WithClusters("set")),
        ("anova, dropping each term", (_, fit) => fit.Anova(AnovaKind.Drop)),
        ("comparison", (rows, fit) => Glm.Fit<Poisson>(rows, Counts.Replace("x4 + ", "")).CompareWith(fit)),
        ("simulation", (_, fit) => fit.Simulate()),
        ("5-fold cross-validation", (_, fit) => fit.CrossValidate(Folds.Of(5))),
        ("10 bootstrap fits", (_, fit) => fit.Bootstrap(10)),
        ("saving", (_, fit) => Save(fit)),
    ];

    /// <param name="only">Words of which a task's name must have one, or none for every task.</param>
    public static void Run(string[] only)
    {
        var tasks = Tasks.Where(task => only.Length == 0 || only.Any(task.Name.Contains)).ToArray();
        string[][] columns =
        [
            Times(tasks, Rows / 100, levelFactor: 1),
            Times(tasks, Rows, levelFactor: 1),
            Times(tasks, 10 * Rows, levelFactor: 1),
            Times(tasks, Rows, levelFactor: 10),
        ];

        // The first size only warms the code up.
        Console.WriteLine(
            "\n| Seconds | 500,000 rows, 290 coefficients | Ten times the rows | Ten times the levels |\n|---|---|---|---|"
        );
        foreach ((int k, var task) in tasks.Index())
            Console.WriteLine($"| {task.Name} | {string.Join(" | ", columns.Skip(1).Select(column => column[k]))} |");
    }

    private static string[] Times((string Name, Func<Table, GlmFit, object> Run)[] tasks, int rows, int levelFactor)
    {
        Table table = Simulate(rows, levelFactor);
        GlmFit fit = Glm.Fit<Poisson>(table, Counts);
        return Array.ConvertAll(tasks, task =>
        {
            var clock = Stopwatch.StartNew();
            string result;
            try
            {
                task.Run(table, fit);
                result = $"{clock.Elapsed.TotalSeconds:F2}";
            }
            catch (LinkfitException)
            {
                result = "refused";
            }
            Console.Error.WriteLine($"{rows} rows, levels × {levelFactor}, {task.Name}: {result}");
            return result;
        });
    }

    private static long Save(GlmFit fit)
    {
        string path = Path.GetTempFileName();
        fit.Save(path);
        long length = new FileInfo(path).Length;
        File.Delete(path);
        return length;
    }

    private static Table Simulate(int rows, int levelFactor)
    {
        var random = new Random(1);
        double[] Draw(Func<int, double> value) => [.. Enumerable.Range(0, rows).Select(value)];

        double[] eta = Draw(_ => -1.2);
        List<Column> columns = [];
        for (int j = 0; j < 5; j++)
        {
            double[] x = Draw(_ => 4 * random.NextDouble() - 2);
            eta = Draw(i => eta[i] + 0.1 * x[i]);
            columns.Add(Column.Of($"x{j}", x));
        }
        foreach ((int j, int count) in Levels.Index())
        {
            // Low levels are the commonest.
            string[] labels = [.. Enumerable.Range(0, count * levelFactor).Select(k => $"L{k:0000}")];
            double[] codes = Draw(_ => Math.Floor(labels.Length * Math.Pow(random.NextDouble(), 2)));
            eta = Draw(i => eta[i] + 0.2 * Math.Sin(codes[i] + j));
            columns.Add(Column.Of($"f{j}", codes.Select(code => labels[(int)code])));
        }

        double[] exposure = Draw(_ => 0.05 + 0.95 * random.NextDouble());
        double Exponential() => -Math.Log(1 - random.NextDouble());
        return new([
            .. columns,
            Column.Of("exposure", exposure),
            Column.Of("age", Draw(_ => 18 + 60 * random.NextDouble())),
            Column.Of("set", Draw(i => i / 5)),
            Column.Of("cost", Draw(i => Math.Exp(eta[i]) * (Exponential() + Exponential()))),
            Column.Of("y", Draw(i => Math.Floor(Exponential() / Math.Log(1 + Math.Exp(-eta[i]) / exposure[i])))),
        ]);
    }
}
