namespace Linkfit.Sql.Tests;

/// <summary>Models whose factors cross in too many cells for one grid, or whose numbers are many.</summary>
internal static class ManyFactors
{
    public const int Numbers = 40;

    public static void MatchMemory(Func<Table, SqlSource> load)
    {
        Table rows = Rows(4000, numbers: 12);
        SqlSource source = load(rows);
        Assert.All(
            [
                "count ~ a + b + c + d + x0 + x1",
                "count ~ a + b + c * d + gaps + d:x0",
                $"count ~ a + b + c + {SumOfNumbers(12)}",
            ],
            formula => EngineChecks.Same(Glm.Fit<Poisson>(rows, formula), Glm.Fit<Poisson>(source, formula), rows)
        );
    }

    public static string SumOfNumbers(int count) => string.Join(" + ", Enumerable.Range(0, count).Select(j => $"x{j}"));

    public static Table Rows(int count, int numbers)
    {
        var random = new Random(19);
        Column[] xs =
        [
            .. Enumerable
                .Range(0, numbers)
                .Select(j => Column.Of($"x{j}", Draws.Many(count, _ => Math.Round(random.NextDouble(), 3)))),
        ];
        double[] first = [.. xs[0].Values()];
        return new([
            .. xs,
            Factor("a", 30),
            Factor("b", 25),
            Factor("c", 9),
            Factor("d", 3),
            Column.Of("gaps", Draws.Many(count, i => i % 13 == 0 ? double.NaN : random.Next(100))),
            Column.Of("count", Draws.Many(count, i => random.Next(3 + (int)(4 * first[i])))),
        ]);

        Column Factor(string name, int levels) =>
            Column.Of(name, Enumerable.Range(0, count).Select(_ => $"{name}{random.Next(levels):D2}").ToArray());
    }
}
