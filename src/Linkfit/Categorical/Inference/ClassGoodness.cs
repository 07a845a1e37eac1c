using Linkfit.Fitting;
using Linkfit.Inference;
using Linkfit.Matrices;
using Linkfit.Numerics;

namespace Linkfit.Categorical;

/// <summary>Sets the classes that were seen against those that a fit expects, in groups of rows.</summary>
internal sealed class ClassGoodness(CategoricalFit fit, Sample sample)
{
    /// <summary>
    /// With fewer observations for each class of each pattern, on average, the statistics are not chi-square.
    /// </summary>
    private const int LeastPerCell = 3;

    private readonly int classes = fit.Classes.Count;
    private readonly double[][] chances = ClassPredictions.Probabilities(
        fit,
        sample.Design,
        sample.Offset,
        Resources.All
    );

    public GoodnessOfFit Test()
    {
        int[][] patterns = Patterns();
        double df = patterns.Length * (classes - 1.0) - fit.Estimates.Parameters;
        if (sample.TotalWeight < (double)LeastPerCell * classes * patterns.Length)
        {
            const string Reason =
                "Too few rows share their predictors for the deviance and Pearson statistics to be chi-square.";
            return new(Deviance: null, Pearson: null, HosmerLemeshow(), Reason);
        }
        if (df <= 0)
        {
            return new(
                Deviance: null,
                Pearson: null,
                HosmerLemeshow: null,
                "The model is saturated, which leaves no degrees of freedom."
            );
        }

        (double Seen, double Expected)[] cells = [.. patterns.SelectMany(CellsOf)];
        double deviance =
            2 * cells.Where(cell => cell.Seen > 0).Sum(cell => cell.Seen * Math.Log(cell.Seen / cell.Expected));
        return new(
            TestResult.Of(deviance, df),
            TestResult.Of(Pearson(cells), df),
            HosmerLemeshow: null,
            Withheld: null
        );
    }

    private static double Pearson(IEnumerable<(double Seen, double Expected)> cells) =>
        cells
            .Where(cell => cell.Seen != cell.Expected)
            .Sum(cell => Math.Pow(cell.Seen - cell.Expected, 2) / cell.Expected);

    // Fagerland and Hosmer's forms: the rows are ranked by their expected class if the classes have an order, and otherwise
    // by their chance of any class but the first.
    private TestResult? HosmerLemeshow()
    {
        (double, double)[] ranked = [.. chances.Select((own, i) => (RankOf(own), sample.WeightOf(sample.Rows[i])))];
        int[][] groups = Percentile.Groups(ranked, HosmerLemeshowTest.DefaultGroups);
        if (groups.Length < HosmerLemeshowTest.MinGroups)
            return null;

        int df = (groups.Length - 2) * (classes - 1) + (fit.IsCumulative ? classes - 2 : 0);
        return TestResult.Of(Pearson(groups.SelectMany(CellsOf)), df);

        double RankOf(double[] own) => fit.IsCumulative ? own.Select((chance, c) => c * chance).Sum() : 1 - own[0];
    }

    private (double Seen, double Expected)[] CellsOf(int[] group)
    {
        var cells = new (double Seen, double Expected)[classes];
        foreach (int i in group)
        {
            int row = sample.Rows[i];
            cells[(int)sample.Y[row]].Seen += sample.WeightOf(row);
            for (int c = 0; c < classes; c++)
                cells[c].Expected += sample.WeightOf(row) * chances[i][c];
        }
        return cells;
    }

    // The rows that have the same predictors and offset. Two mixtures of the columns tell any others apart.
    private int[][] Patterns()
    {
        double[] first = Mixture(j => Math.Sin(j + 1));
        double[] second = Mixture(j => Math.Cos(j + 1));
        return
        [
            .. Enumerable
                .Range(0, first.Length)
                .GroupBy(i => (first[i], second[i], sample.Offset?[sample.Rows[i]]))
                .Select(group => group.ToArray()),
        ];

        double[] Mixture(Func<int, double> share) =>
            RowPass.Multiply(
                sample.Design,
                [.. sample.Design.Bounds.Select((bound, j) => bound > 0 ? share(j) / bound : 0)],
                offset: null,
                Resources.All
            );
    }
}
