using Linkfit.Formulas;
using Linkfit.Numerics;

namespace Linkfit.Sql;

/// <summary>
/// The model matrix in SQL. Dense columns are centred and scaled in the query, so the engine's sums are those of
/// coefficients γ, which <see cref="Original"/> turns into the model's own.
/// </summary>
internal sealed class SqlDesign
{
    private readonly List<SqlBlock> blocks = [];
    private readonly List<Grid> grids = [];

    private readonly SqlFrame frame;
    private readonly double[] centres;

    /// <param name="frame">The terms and their variables.</param>
    /// <param name="isCentred">Whether there is an intercept that is free to take up the columns' means.</param>
    /// <param name="batch">The caller's own requests, which are answered by the scan that measures the columns.</param>
    public SqlDesign(SqlFrame frame, bool isCentred, Batch batch)
    {
        this.frame = frame;
        Size = frame.Recipe.Names.Length;
        centres = new double[Size];
        Scales = [.. Enumerable.Repeat(1.0, Size)];

        if (frame.Recipe.Formula.HasIntercept)
            blocks.Add(new(Columns: [0], Factors: [], FirstLevels: [], Multiplier: 1));
        List<Spread> spreads = [];
        foreach (Term term in frame.Recipe.Terms)
            spreads.AddRange(AddTerm(term, isCentred, batch));

        batch.Run(frame.RowsInUse);
        foreach (Spread spread in spreads)
            ChooseUnits(spread);
        // Blocks of the same number share one object for it, and so share their sums.
        Dictionary<string, SqlNumber> multipliers = [];
        blocks = blocks.ConvertAll(block => block with { Multiplier = Shared(Standardised(block)) });

        SqlNumber Shared(SqlNumber value)
        {
            string sql = value.Fragment.Inline(frame.Dialect);
            return multipliers.TryAdd(sql, value) ? value : multipliers[sql];
        }
    }

    public int Size { get; }

    /// <summary>Each column's unit. In those units no value exceeds 1.</summary>
    public double[] Scales { get; }

    public IReadOnlyList<SqlBlock> Blocks => blocks;

    /// <summary>
    /// Grids that cover some sets of factors. If all the model's factors fit in one, it is always that one.
    /// </summary>
    public List<Grid> GridsFor(IEnumerable<SqlFactor[]> sets, double maxCells)
    {
        if (sets.All(set => set.Length == 0))
            return [Grid.Whole];
        SqlFactor[] all = [.. frame.Factors.Values];
        bool fitInOne = all.Length == 1 || Grid.SizeOf(all) <= maxCells;
        return (fitInOne ? [new(all)] : GridCover.Of(sets, maxCells)).ConvertAll(Known);

        // A query computes a row's cell once for each object.
        Grid Known(Grid grid)
        {
            if (grids.Find(known => known.Factors.SequenceEqual(grid.Factors)) is { } known)
                return known;
            grids.Add(grid);
            return grid;
        }
    }

    /// <summary>β from γ.</summary>
    public double[] Original(double[] gamma)
    {
        double[] beta = [.. gamma.Zip(Scales, (value, scale) => value / scale)];
        if (Size > 0)
            beta[0] -= VectorOps.Dot(centres, beta);
        return beta;
    }

    /// <summary>γ from β.</summary>
    public double[] Standardised(double[] beta)
    {
        double[] gamma = new double[beta.Length];
        for (int j = 0; j < gamma.Length; j++)
        {
            double shift = j == 0 ? VectorOps.Dot(centres, beta) : 0;
            gamma[j] = beta[j] * Scales[j] + shift;
        }
        return gamma;
    }

    /// <summary>Xγ, without the terms whose coefficients are zero.</summary>
    public SqlNumber Times(double[] gamma) =>
        SqlNumber.Sum([
            .. blocks
                .Where(block => block.Columns.Any(column => gamma[column] != 0))
                .Select(block => block.Times(gamma, frame.Dialect)),
        ]);

    /// <summary>
    /// Adds a term's columns in their own units, and asks for the spread of those that are not just 0 or 1.
    /// </summary>
    private List<Spread> AddTerm(Term term, bool isCentred, Batch batch)
    {
        List<Spread> spreads = [];
        TermPart[] parts = [.. term.Parts.Where(part => part.Levels is not null)];
        SqlFactor[] factors = Array.ConvertAll(parts, part => frame.Factors[part.Variable]);
        foreach (int[] columns in term.Groups)
        {
            SqlNumber product = NumericProduct(term, columns[0]);
            blocks.Add(new(columns, factors, Array.ConvertAll(parts, part => part.FirstLevel), product));

            if (product.IsOne)
                continue;

            // The columns of factors are not centred, since they must stay zero outside their cells.
            Func<double> centre = factors.Length == 0 && isCentred ? batch.Mean(product) : () => 0;
            spreads.Add(new(columns, centre, batch.Min(product), batch.Max(product)));
        }
        return spreads;
    }

    /// <summary>
    /// The product of the numeric variables in one of a term's columns, which is 1 if there are none.
    /// </summary>
    private SqlNumber NumericProduct(Term term, int column)
    {
        SqlNumber product = 1;
        foreach ((TermPart part, int choice) in term.Parts.Zip(term.Choices(column - term.FirstColumn)))
        {
            if (part.Levels is not null)
                continue;
            Node variable = frame.Recipe.Formula.Variable(part.Variable);
            product *= frame.Translator.Translate(variable).Columns[choice];
        }
        return product;
    }

    private void ChooseUnits(Spread spread)
    {
        double least = spread.Least();
        double greatest = spread.Greatest();
        double centre = spread.Centre();

        // The mean of a constant may be rounded, and its column must come out as exactly zero.
        if (least == greatest && centre != 0)
            centre = least;

        // Dividing by a power of two is exact.
        double reach = Math.Max(greatest - centre, centre - least);
        double scale = reach > 0 ? Math.ScaleB(1, Math.ILogB(reach) + 1) : 1;
        foreach (int column in spread.Columns)
        {
            centres[column] = centre;
            Scales[column] = scale;
        }
    }

    private SqlNumber Standardised(SqlBlock raw)
    {
        int column = raw.Columns[0];
        SqlNumber centred = centres[column] == 0 ? raw.Multiplier : raw.Multiplier - centres[column];
        return centred * (1 / Scales[column]);
    }

    /// <summary>The centre and range of the numbers that some columns share, once the engine has answered.</summary>
    private sealed record Spread(int[] Columns, Func<double> Centre, Func<double> Least, Func<double> Greatest);
}
