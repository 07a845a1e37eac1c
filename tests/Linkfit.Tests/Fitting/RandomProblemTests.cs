using MathNet.Numerics.LinearAlgebra;

namespace Linkfit.Tests;

/// <summary>
/// Each outcome is checked against its own certificate, computed here from the per-row members and Math.NET.
/// </summary>
public class RandomProblemTests
{
    [Fact]
    public void Every_problem_ends_at_a_zero_score_or_with_a_true_diagnosis()
    {
        int count = int.TryParse(Environment.GetEnvironmentVariable("LINKFIT_RANDOM_PROBLEMS"), out int asked)
            ? asked
            : 2000;
        var outcomes = new List<string>();
        Assert.All(Enumerable.Range(0, count), seed => outcomes.Add(Check(seed)));
        Assert.Subset(outcomes.ToHashSet(), new HashSet<string> { "optimum", "aliased", "separation", "boundary" });
    }

    [Fact]
    public void Too_few_rows_of_positive_curvature_do_not_stop_a_fit() =>
        Assert.Equal(["boundary", "optimum"], [Check(1380), Check(8994)]);

    [Fact]
    public void Rows_within_rounding_of_the_edge_do_not_stop_a_fit_short() =>
        Assert.Equal(
            ["boundary", "optimum", "boundary", "boundary", "aliased"],
            [Check(6196), Check(15208), Check(21781), Check(47736), Check(96013)]
        );

    [Fact]
    public void A_concave_likelihood_that_is_almost_flat_still_converges() =>
        Assert.Equal(["aliased", "optimum"], [Check(64444), Check(85379)]);

    private static string Check(int seed)
    {
        (IFamily family, Matrix<double> x, double[] y, double[] weights) = Problem(new(seed));
        GlmFit fit = Glm.Fit(
            family,
            Design.FromMatrix(x.SubMatrix(0, x.RowCount, 1, x.ColumnCount - 1)),
            y,
            weights: weights
        );
        string story = $"{family.Name} {family.Link}\n{fit.Summary()}";
        Assert.False(fit.Warnings.Any(w => w.Code == WarningCode.NotConverged), story);

        Solvers.Solution solution = fit.Training!.Solution;
        Matrix<double> kept = Matrix<double>.Build.DenseOfColumnVectors(
                Enumerable.Range(0, x.ColumnCount).Except(solution.Aliased).Select(x.Column)
            ),
            basis = kept.NormalizeColumns(2).QR().Q;
        foreach (Vector<double> column in solution.Aliased.Select(x.Column))
        {
            Assert.True(
                (column - basis * basis.TransposeThisAndMultiply(column)).L2Norm() <= 1e-8 * column.L2Norm(),
                story
            );
        }

        // A row may run off only the way that raises its likelihood for ever.
        double[] eta = [.. fit.Diagnostics().Eta];
        Assert.All(Enumerable.Range(0, y.Length).Where(i => double.IsInfinity(eta[i])), i =>
            Assert.True(Math.Abs(family.MeanAt(eta[i]) - y[i]) < 1e-100, story)
        );
        Assert.True(fit.Converged != eta.Any(double.IsInfinity), story);

        // On the boundary the score must be a sum of the touching rows, each pushing outward.
        (double low, double high) = (family.Kernel.Domain.Low, family.Kernel.Domain.High);
        double spread = eta.Where(double.IsFinite).Select(Math.Abs).DefaultIfEmpty().Max();
        int[] touching =
        [
            .. Enumerable
                .Range(0, y.Length)
                .Where(i =>
                    solution.OnBoundary
                    && Math.Min(eta[i] - low, high - eta[i])
                        < 1e-5 * (y.Max() == 0 || family.Support == Support.Proportion ? 1 : spread)
                ),
        ];
        Assert.True(solution.OnBoundary == touching.Length > 0, story);
        double Inside(int i) => Math.Clamp(eta[i], low + 1e-100, high - 1e-15);
        Vector<double> scores = Vector<double>.Build.Dense(y.Length, i =>
                double.IsFinite(eta[i]) ? weights[i] * family.Score(y[i], Inside(i)) : 0
            ),
            gap = LeastGap(
                basis.TransposeThisAndMultiply(scores),
                [.. touching.Select(i => basis.Row(i) * (eta[i] - low < high - eta[i] ? 1 : -1))]
            );
        double size =
            scores.L2Norm()
            + 1e-3
                * Math.Sqrt(
                    Enumerable
                        .Range(0, y.Length)
                        .Except(touching)
                        .Where(i => double.IsFinite(eta[i]))
                        .Sum(i => Math.Pow(weights[i] * family.FisherInformation(eta[i]) * spread, 2))
                );

        // Where the terms of η cancel, the last bit of a coefficient moves the score this much.
        Vector<double> ulps = 4e-16 * x.PointwiseAbs() * Vector<double>.Build.Dense(solution.Beta).PointwiseAbs();
        double rounding = Enumerable
            .Range(0, y.Length)
            .Except(touching)
            .Where(i => double.IsFinite(eta[i]))
            .Sum(i => Math.Abs(weights[i] * family.Score(y[i], eta[i] + ulps[i]) - scores[i]));
        Assert.True(
            gap.L2Norm() <= (solution.OnBoundary ? 1e-4 * (size + 1) : 1e-5 * size) + rounding,
            $"score {gap.L2Norm()} of {size}, {story}"
        );
        return !fit.Converged ? "separation"
            : solution.OnBoundary ? "boundary"
            : solution.Aliased.Length > 0 ? "aliased"
            : "optimum";
    }

    // What is left of a score when the edges push back as best they can: Lawson and Hanson's non-negative least squares.
    private static Vector<double> LeastGap(Vector<double> score, Vector<double>[] inward)
    {
        Dictionary<int, double> pushes = [];
        Vector<double> gap = score;
        for (int round = 0; round < 10 * inward.Length; round++)
        {
            int steepest = Enumerable.Range(0, inward.Length).MinBy(k => gap.DotProduct(inward[k].Normalize(2)));
            if (gap.L2Norm() < 1e-9 * score.L2Norm() || !pushes.TryAdd(steepest, 0))
                break;
            while (pushes.Count > 0)
            {
                int[] active = [.. pushes.Keys];
                var rows = Matrix<double>.Build.DenseOfColumnVectors(active.Select(k => inward[k]));
                Vector<double> best = -rows.PseudoInverse() * score;
                double ShareToZero(int j) =>
                    best[j] > 0 ? 1 : pushes[active[j]] / (pushes[active[j]] - best[j] + 1e-300);
                int first = Enumerable.Range(0, active.Length).MinBy(ShareToZero);
                double share = ShareToZero(first);
                foreach ((int j, int k) in active.Index())
                    pushes[k] += share * (best[j] - pushes[k]);
                if (best[first] > 0)
                    break;
                pushes.Remove(active[first]);
            }
            gap = pushes.Aggregate(score, (sum, push) => sum + push.Value * inward[push.Key]);
        }
        return gap;
    }

    internal static (IFamily, Matrix<double>, double[], double[]) Problem(Random random)
    {
        IFamily family = AllFamilies.BuiltIn[random.Next(AllFamilies.BuiltIn.Length)];
        int p = random.Next(1, 7),
            n = p + 3 + random.Next(random.Next(2) == 0 ? 15 : 200);
        List<double[]> plain = [],
            columns = [Draws.Many(n, _ => 1)];
        for (int j = 0; j < p; j++)
        {
            double closeness = random.Next(3) == 0 ? 0 : Math.Pow(10, -random.Next(2, 6));
            int kind = random.Next(j == 0 ? 4 : 5);
            plain.Add(Draws.Many(n, i => kind switch
                    {
                        0 => random.Next(6) == 0 ? 1 : 0,
                        1 => Math.Exp(random.Normal()) / 2,
                        4 => plain[j - 1][i] + closeness * random.Normal(),
                        _ => random.Normal(),
                    }));
            (double unit, double origin) = (
                Math.ScaleB(1, random.Next(-40, 41)),
                kind == 2 ? Math.Pow(10, random.Next(4)) : 0
            );
            columns.Add([.. plain[j].Select(value => unit * (value + origin))]);
        }
        double strength = Math.Pow(3, random.Next(-2, 2)),
            level = Math.Pow(10, family.Support == Support.Counts ? random.Next(-1, 5) : random.Next(-6, 7));
        double[] slopes = Draws.Many(p, _ => strength * random.Normal() / Math.Sqrt(p));
        int trials = random.Next(2) == 0 ? 1 : random.Next(2, 30);
        double[] y = Draws.Many(n, i => Math.Clamp(plain.Zip(slopes, (column, slope) => column[i] * slope).Sum(), -4, 4)
                is var signal
                ? family.Support switch
                {
                    Support.Proportion => Draws
                        .Many(trials, _ => random.NextDouble() < 1 / (1 + Math.Exp(-2 * signal)) ? 1 : 0)
                        .Average(),
                    Support.Counts => Math.Floor(
                        level * Math.Exp(signal + 0.3 * random.Normal()) + random.NextDouble()
                    ),
                    Support.NonNegative when random.Next(4) == 0 => 0,
                    _ => level * Math.Exp(signal + 0.4 * random.Normal()),
                }
                : 0);
        bool weighted = random.Next(3) == 0;
        return (family, Matrix<double>.Build.DenseOfColumnArrays(columns), y, Draws.Many(n, _ => family.Support
                == Support.Proportion
                    ? trials
                : weighted ? Math.Exp(random.Normal())
                : 1));
    }
}
