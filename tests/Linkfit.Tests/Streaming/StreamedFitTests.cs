using System.Text.Json;

namespace Linkfit.Tests;

public sealed class StreamedFitTests : IDisposable
{
    private readonly TemporaryFolder folder = new();
    private readonly StreamSource sim = Streams.OfSim();

    public static TheoryData<string> Terms => FormulaTests.Terms;

    public static TheoryData<string> Functions => FormulaFunctionTests.Formulas;

    public void Dispose()
    {
        sim.Dispose();
        folder.Dispose();
    }

    [Theory]
    [MemberData(nameof(Terms))]
    public void Columns_have_Rs_names_order_and_values(string terms) =>
        Matches(R("formulas", terms), Glm.Fit<Gaussian>(sim, $"amount ~ {terms}"));

    [Theory]
    [MemberData(nameof(Functions))]
    public void A_function_learns_from_every_page_what_R_does(string terms)
    {
        using StreamSource rows = Streams.Of(Reference.File("workflow.csv"));
        GlmFit fit = Glm.Fit<Poisson>(rows, $"count ~ {terms}");
        JsonElement expected = WorkflowData.ByR("formulas", terms);
        Matches(expected, fit);
        Close(expected.Numbers("fitted"), fit.Reloaded().Predict(WorkflowData.Visits.Rows([0, 1, 2, 3, 4])).Mean);
    }

    [Theory]
    [InlineData("y ~ . - x", "X")]
    [InlineData("y ~ . - X", "x")]
    public void Removing_a_column_keeps_its_twin_in_another_case(string formula, string kept)
    {
        using var rows = StreamSource.OfText(folder.Write("twins.csv", "X,x,y\n1,5,2\n2,3,4\n3,9,3\n4,1,8\n"));

        Assert.Equal(["(Intercept)", kept], Glm.Fit<Poisson>(rows, formula).Coefficients.Select(c => c.Name));
    }

    [Fact]
    public void A_subset_is_Rs()
    {
        using StreamSource rows = Streams.Of(Reference.File("workflow.csv"));
        const string Condition = "age > 30 & g != 'a' & (gappy < 1 | h == 'yes')";
        Matches(
            WorkflowData.ByR("subset"),
            Glm.Fit<Poisson>(rows, "count ~ g + ns(age, 3)", new() { Subset = Condition })
        );
    }

    [Fact]
    public void The_size_is_that_of_MASS_and_the_lasso_that_of_glmnet()
    {
        GlmFit fit = Glm.Fit<NegativeBinomial>(sim, "spread ~ x + g");
        Matches(R("size"), fit);
        Close(
            [.. R("size").Numbers("size"), .. R("size").Numbers("sizeError")],
            [fit.Size!.Estimate, fit.Size.StdError]
        );

        double[] lambdas = [12, 4, 0.5];
        Close(
            R("lasso").Numbers(),
            Glm.FitPath(new Binomial(), sim, "binary ~ x + z + g", lambdas).SelectMany(step => step.Fit.Estimates())
        );
        Close(
            R("elasticNet").Numbers(),
            Glm.FitPath(new Poisson(), sim, "count ~ x + z + g", lambdas, 0.4, new() { Standardize = true })
                .SelectMany(step => step.Fit.Estimates())
        );
    }

    [Theory]
    [InlineData("rates")]
    [InlineData("costs")]
    public void Sandwich_covariances_and_the_analysis_of_deviance_are_Rs(string key)
    {
        GlmFit fit =
            key == "rates"
                ? Glm.Fit<Poisson>(sim, "count ~ x * h + g + offset(log(exposure))")
                : Glm.Fit<Gamma>(sim, "amount ~ x * h + g", new() { Weights = "w" });
        Close(R(key).Numbers("clustered"), fit.WithClusters("set").CovarianceMatrix().Cast<double>());
        Assert.All(Enum.GetValues<Sandwich>(), kind =>
            Close(R(key).GetProperty("hc")[(int)kind].Numbers(), fit.WithCovariance(kind).Errors())
        );
        Close(R(key).Numbers("dropP"), fit.Anova(AnovaKind.Drop).Select(row => row.Test.PValue));
    }

    [Fact]
    public void Every_option_gives_the_fit_of_memory() =>
        Assert.All(
            new (IFamily Family, string Formula, FitOptions? Options)[]
            {
                (new Probit(), "cbind(hits, trials - hits) ~ poly(z, 2):h + ns(x, 3)", new() { Frequency = "f" }),
                (new Binomial(), "h ~ I(x > 0 & g != 'b') + z", new() { Weights = "f" }),
                (new CLogLog(), "I(2 * binary - 1) ~ 0 + g:h + sqrt(z)", null),
                (new Binomial(), "binary ~ x + g", new() { Firth = true }),
                (new Binomial(), "I(x > 0) ~ x + g", null),
                (new Poisson(), "I(count * (g != 'c')) ~ x + g", null),
                (new Poisson(), "count ~ x + z + I(x - 2 * z) + g", new() { Weights = "w" }),
                (new Poisson(), "count ~ I(set + 2000) + I((set + 2000)^2) + I((set + 2000)^3)", null),
                (
                    new Poisson(),
                    "count ~ x + z + g",
                    new()
                    {
                        Lasso = 3,
                        Ridge = 1,
                        Standardize = true,
                        Unpenalized = ["z"],
                    }
                ),
                (
                    new Poisson(),
                    "count ~ x + g",
                    new() { Monotone = new Dictionary<string, Monotonicity> { ["g"] = Monotonicity.Increasing } }
                ),
                (new Poisson(), "count ~ x + g", new() { Solver = Solver.LBfgs }),
                (new Poisson(), "count ~ x + g", new() { Solver = Solver.SteepestAscent }),
                (Families.Get("binomial", "log"), "binary ~ x + z", null),
                (new Tweedie(1.5), "loss ~ x + relevel(g, 'c')", new() { Ridge = 3 }),
                (new Tweedie(), "loss ~ x + g", null),
                (
                    new Gaussian(),
                    "amount ~ .",
                    new() { ReferenceLevels = new Dictionary<string, string> { ["g"] = "d" } }
                ),
            },
            model =>
                Streams.Same(
                    Glm.Fit(model.Family, Sim, model.Formula, model.Options),
                    Glm.Fit(model.Family, sim, model.Formula, model.Options),
                    1e-6
                )
        );

    [Fact]
    public void A_large_sorted_file_within_a_small_budget_gives_the_fit_and_clusters_of_memory()
    {
        const int Rows = 120_000;
        const string Formula = "y ~ ns(x, 4) + g + offset(log(t))";
        var random = new Random(1);
        double[] x = Draws.Many(Rows, _ => random.Normal());
        var table = new Table([
            Column.Of("x", x.Select((value, i) => i % 1000 == 7 ? double.NaN : value)),
            Column.Of("g", x.Select((_, i) => i == Rows - 1 ? "last" : $"g{i / 9000}")),
            Column.Of("t", x.Select(_ => 1 + random.Next(300) / 100.0)),
            Column.Of("y", x.Select(value => 1 + Math.Floor(2 * random.NextDouble() * Math.Exp(value / 2)))),
            Column.Of("id", x.Select(_ => (double)random.Next(3000))),
            Column.Of("year", x.Select((_, i) => (double)(i % 40))),
        ]);
        string path = folder.Write("large.csv", Streams.Csv(table));
        using var rows = StreamSource.OfText(path, options: new() { MemoryBudget = 1 << 20 });

        (GlmFit memory, GlmFit streamed) = (
            Glm.Fit<Poisson>(Table.Read(path), Formula),
            Glm.Fit<Poisson>(rows, Formula)
        );

        Streams.Same(memory, streamed);
        Streams.Same(memory.WithClusters("id"), streamed.WithClusters("id"));
        Streams.Same(memory.WithClusters("id", "year"), streamed.WithClusters("id", "year"));
        Refused(() => Glm.Fit<Poisson>(rows, "y ~ x", new() { Firth = true }), "memory budget");
    }

    [Fact]
    public void Random_problems_end_as_they_do_in_memory() => Assert.All(Enumerable.Range(0, 100), seed =>
        {
            (IFamily family, var x, double[] y, double[] weights) = RandomProblemTests.Problem(new(seed));
            var table = new Table([
                Column.Of("y", y),
                Column.Of("w", weights),
                .. x.EnumerateColumns().Skip(1).Select((column, j) => Column.Of($"x{j}", column)),
            ]);
            string path = folder.Write($"{seed}.csv", Streams.Csv(table));
            using StreamSource rows = Streams.Of(path, pageRows: 1 + seed % 40);

            GlmFit memory = Glm.Fit(family, Table.Read(path), "y ~ .", new() { Weights = "w" });
            GlmFit streamed = Glm.Fit(family, rows, "y ~ .", new() { Weights = "w" });

            Assert.Equal(
                memory.Warnings.Select(w => (w.Code, string.Join(' ', w.Terms))),
                streamed.Warnings.Select(w => (w.Code, string.Join(' ', w.Terms)))
            );
            Close(memory.Deviance, streamed.Deviance, 1e-6, floor: 1e-3 * memory.NullDeviance);
        });

    [Fact]
    public void Random_files_give_the_fit_or_the_refusal_of_memory() => Assert.All(Enumerable.Range(0, 600), seed =>
        {
            var file = new RandomFile(seed);
            string path = folder.File($"{seed}.csv");
            System.IO.File.WriteAllBytes(path, file.BytesOf(file.Rows));
            using StreamSource rows = Streams.Of(path, pageRows: 3 + seed % 11, file.Reading);

            (GlmFit? memory, string? refusal) = Streams.Try(() =>
                Glm.Fit<Gaussian>(Table.Read(path, file.Reading), file.Formula)
            );
            (GlmFit? streamed, string? streamRefusal) = Streams.Try(() => Glm.Fit<Gaussian>(rows, file.Formula));

            Assert.True(refusal == streamRefusal, $"{file.Formula}\n{refusal}\n{streamRefusal}");
            if (memory is null)
                return;
            Streams.Same(memory, streamed!);
            // A short batch may lack the cells that show a column's decimal mark, which is then asked for.
            double[] means = [];
            Exception? failure = Record.Exception(() =>
                means = [.. rows.Batches().SelectMany(batch => streamed!.Predict(batch).Mean)]
            );
            if (failure is null)
                Close(memory.Predict(Table.Read(path, file.Reading)).Mean, means, 1e-7);
            else
                Assert.Contains("--decimal", failure.Message, StringComparison.Ordinal);
        });

    [Fact]
    public void A_bad_row_is_named_by_its_place_in_the_file_and_tools_that_need_memory_say_so()
    {
        string path = folder.Write(
            "bad.csv",
            "y,x\n" + string.Concat(Enumerable.Range(1, 100).Select(i => $"{(i == 77 ? -1 : i)},{i}\n"))
        );
        using StreamSource rows = Streams.Of(path);

        Refused(() => Glm.Fit<Poisson>(rows, "y ~ x"), "row 77");
        Refused(() => Glm.Fit<Gaussian>(rows, "y ~ log(abs(x - 90))"), "row 90");
        Refused(() => Glm.Fit<Gaussian>(rows, "y ~ x").Diagnostics(), "stream");
        Refused(() => Glm.Fit<Gaussian>(rows, "y ~ x").CrossValidate(), "stream");
    }
}
