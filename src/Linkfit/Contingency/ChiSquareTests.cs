namespace Linkfit;

/// <summary>The chi-square tests of a table.</summary>
public static class ChiSquareTests
{
    /// <summary>
    /// Cochran's rule, which R warns by too. An expected count of 5 that was rounded down still passes.
    /// </summary>
    private const double LeastSoundExpected = 5 - 1e-9;

    /// <summary>Tests that all dimensions are independent. A level with no counts adds no degrees of freedom.</summary>
    public static IndependenceTest Independence(this ContingencyTable table)
    {
        CellValues counts = table.Counts;
        double[][] shares = table.MarginalShares();
        int[] levels = [.. shares.Select(margin => margin.Count(share => share > 0))];
        double df = levels.Aggregate(1.0, (cells, count) => cells * count) - 1 - levels.Sum(count => count - 1);
        if (df == 0)
            throw Error.Data($"A test of independence needs counts in at least two levels of two dimensions.");
        CellValues expected = table.ExpectedCounts();
        CellValues residuals = counts.Map((count, cell) => (count - expected[cell]) / Math.Sqrt(expected[cell]));
        CellValues adjusted = residuals.Map((residual, cell) => residual / Math.Sqrt(1 - Leverage(cell)));
        (TestResult pearson, TestResult ratio) = Compare(counts, expected, df);
        return new(expected, residuals, adjusted, pearson, ratio, SmallExpected(expected));

        IEnumerable<double> SharesOf(int cell) => shares.Select((margin, d) => margin[counts.Level(cell, d)]);

        double Leverage(int cell) => expected[cell] / table.Total * (1 + SharesOf(cell).Sum(share => 1 / share - 1));
    }

    /// <summary>
    /// McNemar's test of a square table of pairs, without a continuity correction. Past 2 × 2 it is Bowker's test of
    /// symmetry.
    /// </summary>
    public static TestResult McNemar(this ContingencyTable table)
    {
        table = table.Squared();
        int[] rowOf = table.RowOfColumn("McNemar's test");
        double statistic = 0;
        int discordantPairs = 0;
        for (int j = 0; j < rowOf.Length; j++)
        {
            for (int k = 0; k < j; k++)
            {
                double above = table.Counts[rowOf[k], j];
                double below = table.Counts[rowOf[j], k];
                if (above + below == 0)
                    continue;
                statistic += Math.Pow(above - below, 2) / (above + below);
                discordantPairs++;
            }
        }
        if (discordantPairs == 0)
            throw Error.Data($"McNemar's test needs a discordant pair, and every count is on the diagonal.");
        return TestResult.Of(statistic, df: discordantPairs);
    }

    /// <summary>X² and G² over the cells whose expected count is not zero.</summary>
    internal static (TestResult Pearson, TestResult LikelihoodRatio) Compare(
        IEnumerable<double> counts,
        IEnumerable<double> expected,
        double df
    )
    {
        var poisson = new Poisson();
        double pearson = 0;
        double deviance = 0;
        foreach ((double count, double mean) in counts.Zip(expected).Where(cell => cell.Second > 0))
        {
            pearson += Math.Pow(count - mean, 2) / mean;
            deviance += poisson.Deviance(count, Math.Log(mean));
        }
        return (TestResult.Of(pearson, df), TestResult.Of(deviance, df));
    }

    internal static FitWarning[] SmallExpected(IReadOnlyList<double> expected)
    {
        double[] small = [.. expected.Where(value => value is > 0 and < LeastSoundExpected)];
        if (small.Length == 0)
            return [];
        FitWarning warning = FitWarning.Of(
            WarningCode.SmallExpected,
            $"{small.Length} of the {expected.Count} expected counts are below 5, the least being {small.Min():G3}, "
                + $"so the chi-square p-values are rough. Prefer an exact test."
        );
        return [warning];
    }
}
