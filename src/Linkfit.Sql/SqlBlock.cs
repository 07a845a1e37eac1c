namespace Linkfit.Sql;

/// <summary>
/// Columns of which at most one is not zero in a row: the cells of some factors, times one number. Without factors it
/// is one column.
/// </summary>
/// <param name="Columns">The column of each cell, with the first factor changing fastest.</param>
/// <param name="Factors">The factors.</param>
/// <param name="FirstLevels">For each, the first level that has columns: 1 if it has a reference level, and otherwise 0.</param>
/// <param name="Multiplier">The value in a row's column.</param>
internal sealed record SqlBlock(int[] Columns, SqlFactor[] Factors, int[] FirstLevels, SqlNumber Multiplier)
{
    /// <summary>
    /// The column of the rows in one cell of a grid that has these factors. Null for a reference level.
    /// </summary>
    public int? ColumnIn(Grid grid, long cell)
    {
        int index = 0;
        for (int k = Factors.Length - 1; k >= 0; k--)
        {
            int level = grid.LevelOf(Factors[k], cell) - FirstLevels[k];
            if (level < 0)
                return null;
            index = index * (Factors[k].Levels.Length - FirstLevels[k]) + level;
        }
        return Columns[index];
    }

    /// <summary>Its part of Xγ.</summary>
    public SqlNumber Times(double[] gamma, Dialect dialect)
    {
        if (Factors.Length == 0)
            return Multiplier * gamma[Columns[0]];

        // The coefficient of each cell is looked up in a list, which counts from 1.
        var grid = new Grid(Factors);
        IEnumerable<double> coefficients = Enumerable
            .Range(0, (int)grid.Size)
            .Select(cell => ColumnIn(grid, cell) is { } j ? gamma[j] : 0);
        SqlNumber place = Factors is [var only] ? only.Place : SqlNumber.Of("({0} + 1)", grid.Cell);
        return Multiplier * SqlNumber.Of(dialect.Element([.. coefficients.Select(SqlNumber.Literal)]), place);
    }
}
