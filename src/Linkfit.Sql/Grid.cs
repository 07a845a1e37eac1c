namespace Linkfit.Sql;

/// <summary>The cells of some factors crossed, numbered from 0 with the first factor changing fastest.</summary>
internal sealed class Grid(SqlFactor[] factors)
{
    /// <summary>The grid of no factors, whose one cell has every row.</summary>
    public static Grid Whole { get; } = new([]);

    public SqlFactor[] Factors => factors;

    public long Size { get; } = (long)SizeOf(factors);

    /// <summary>A row's cell.</summary>
    public SqlNumber Cell { get; } = CellOf(factors);

    public static double SizeOf(IEnumerable<SqlFactor> factors) =>
        factors.Aggregate(1.0, (size, factor) => size * factor.Levels.Length);

    public bool Covers(IEnumerable<SqlFactor> others) => others.All(factors.Contains);

    /// <summary>The level that one of the factors has in a cell, from 0.</summary>
    public int LevelOf(SqlFactor factor, long cell)
    {
        for (int k = 0; factors[k] != factor; k++)
            cell /= factors[k].Levels.Length;
        return (int)(cell % factor.Levels.Length);
    }

    // The places count from 1.
    private static SqlNumber CellOf(SqlFactor[] factors)
    {
        long[] strides = [.. factors.Select((_, k) => (long)SizeOf(factors[..k]))];
        IEnumerable<string> addends = strides.Select(
            (stride, k) => k == 0 ? "{0}" : Message.Text($"{{{k}}} * {stride}")
        );
        return factors.Length == 0
            ? SqlNumber.Of("0")
            : SqlNumber.Of(
                Message.Text($"({string.Join(" + ", addends)} - {strides.Sum()})"),
                [.. factors.Select(factor => factor.Place)]
            );
    }
}
