using System.Diagnostics;
using System.Globalization;
using Microsoft.ML;
using Microsoft.ML.Data;

namespace Linkfit.Benchmarks;

/// <summary>The comparisons with ML.NET, glmnet, boot and pscl.</summary>
internal static class OtherPeers
{
    public static void MlNet(Suite suite)
    {
        Table table = Table.Read(suite.FileOf("logit"));
        var context = new MLContext(seed: 0);
        Row[] rows =
        [
            .. Enumerable
                .Range(0, table.RowCount)
                .Select(i => new Row(
                    table["y"].GetNumber(i) == 1,
                    [.. table.Columns.SkipLast(1).Select(column => (float)column.GetNumber(i))]
                )),
        ];
        IDataView data = context.Data.Cache(
            context.Data.LoadFromEnumerable(rows),
            nameof(Row.Label),
            nameof(Row.Features)
        );
        var trainer = context.BinaryClassification.Trainers.LbfgsLogisticRegression(
            l1Regularization: 0,
            l2Regularization: 0
        );
        double seconds = Suite.Best(() => trainer.Fit(data)),
            bits = context.BinaryClassification.Evaluate(trainer.Fit(data).Transform(data)).LogLoss;
        Console.WriteLine(
            $"\nlogit with ML.NET's L-BFGS, in single precision and without standard errors: {seconds:G3} s, "
                + $"deviance {2 * Math.Log(2) * bits * rows.Length:G9}"
        );
    }

    public static void Path(Suite suite)
    {
        const int Rows = 200_000;
        Table table = Suite.Rows(Table.Read(suite.FileOf("logit")), Rows);
        double[] theirs = R("glmnet.R", suite.FileOf("logit"));
        double[] lambdas = [.. theirs[2..].Select(lambda => lambda * Rows)];
        IReadOnlyList<PathStep> Fit() =>
            Glm.FitPath(new Binomial(), table, "y ~ .", lambdas, options: new() { Standardize = true });
        double seconds = Suite.Best(() => Fit());
        Console.WriteLine(
            $"\nlasso path of {lambdas.Length} penalties: {seconds:G3} s, glmnet {theirs[0]:G3} s "
                + $"({theirs[0] / seconds:F1} times); last deviance {Fit()[^1].Fit.Deviance:G9}, glmnet {theirs[1]:G9}"
        );
    }

    public static void Bootstrap(Suite suite)
    {
        string small = suite.FileOf("small");
        GlmFit fit = Glm.Fit<Binomial>(Table.Read(small), "y ~ .");
        var cold = Stopwatch.StartNew();
        double error = Math.Sqrt(fit.Bootstrap(10_000).Coefficients[2].Variance),
            first = cold.Elapsed.TotalSeconds,
            seconds = Suite.Best(() => fit.Bootstrap(10_000));
        double[] theirs = R("boot.R", small);
        Console.WriteLine(
            $"\n10,000 bootstrap fits: {seconds:G3} s ({first:G3} s the first time), boot {theirs[0]:G3} s "
                + $"({theirs[0] / seconds:F0} times); standard error of x1 {error:G3}, boot {theirs[1]:G3}"
        );
    }

    public static void ZeroInflated(Suite suite)
    {
        Table tenth = Suite.Rows(Table.Read(suite.FileOf("claims")), 50_000);
        tenth = tenth.With(DensityFits.WithExtraZeros(tenth));
        string formula = $"thinned{suite.Setting("claims", "formula")![1..]} | {DensityFits.ZeroTerms}";
        double seconds = Suite.Best(() => Distributional.Fit<ZeroInflatedPoisson>(tenth, formula));
        double[] theirs = R("pscl.R", suite.FileOf("claims"), formula);
        Console.WriteLine(
            $"\nzero-inflated Poisson on 50,000 rows: {seconds:G3} s, pscl {theirs[0]:G3} s ({theirs[0] / seconds:F0} times); "
                + $"log-likelihood {Distributional.Fit<ZeroInflatedPoisson>(tenth, formula).LogLikelihood:F4}, pscl {theirs[1]:F4}"
        );
    }

    private static double[] R(string script, params string[] arguments) =>
        [
            .. Suite
                .Output("Rscript", [System.IO.Path.Combine(AppContext.BaseDirectory, script), .. arguments])
                .Select(line => double.Parse(line, CultureInfo.InvariantCulture)),
        ];

    private sealed record Row(bool Label, [property: VectorType(50)] float[] Features);
}
