namespace Linkfit.Sql;

/// <summary>
/// X′u, and X′WX if there are weights. A product of two blocks is a sum by the cells of their factors, and any grid
/// that has those factors serves. So products of the same numbers share their sums, and small factors share a grid.
/// </summary>
internal sealed class SqlCrossProducts
{
    private readonly SqlDesign design;
    private readonly List<Product> products = [];
    private readonly bool hasMatrix;

    /// <summary>Adds its requests to some sums, which the caller runs.</summary>
    /// <param name="design">X.</param>
    /// <param name="u">Each row's score.</param>
    /// <param name="weight">W, if the information is wanted.</param>
    /// <param name="sums">Takes the requests.</param>
    /// <param name="maxCells">The most cells that it pays to have in one grid.</param>
    public SqlCrossProducts(SqlDesign design, SqlNumber u, SqlNumber? weight, CellSums sums, double maxCells)
    {
        this.design = design;
        hasMatrix = weight is not null;
        SqlBlock[] blocks = [.. design.Blocks];
        SqlNumber[] multipliers = [.. blocks.Select(block => block.Multiplier).Distinct()];

        foreach (IGrouping<SqlNumber, SqlBlock> alike in blocks.GroupBy(block => block.Multiplier))
            Ask(u * alike.Key, [.. alike.Select(block => new Pair(block, Second: null))]);
        if (weight is not { } w)
            return;
        IEnumerable<Pair> pairs = blocks.SelectMany(
            (first, a) => blocks.Take(a + 1).Select(second => new Pair(first, second))
        );
        foreach (IGrouping<(int Low, int High), Pair> alike in pairs.GroupBy(MultipliersOf))
            Ask(w * multipliers[alike.Key.Low] * multipliers[alike.Key.High], [.. alike]);

        (int, int) MultipliersOf(Pair pair)
        {
            int a = Array.IndexOf(multipliers, pair.First.Multiplier);
            int b = Array.IndexOf(multipliers, pair.Second!.Multiplier);

            return (Math.Min(a, b), Math.Max(a, b));
        }

        void Ask(SqlNumber term, Pair[] served)
        {
            List<Grid> grids = design.GridsFor(served.Select(pair => pair.Factors), maxCells);
            ILookup<Grid, Pair> byGrid = served.ToLookup(pair => grids.First(grid => grid.Covers(pair.Factors)));
            foreach (IGrouping<Grid, Pair> ofGrid in byGrid)
            {
                List<(long Cell, double Sum)> byCell = sums.By(ofGrid.Key, term);
                products.AddRange(ofGrid.Select(pair => new Product(pair, ofGrid.Key, byCell)));
            }
        }
    }

    /// <summary>Gathers the answers, once the sums have been run.</summary>
    public (double[] Score, double[]? Matrix) Read()
    {
        int size = design.Size;
        double[] score = new double[size];
        double[] matrix = new double[hasMatrix ? size * size : 0];
        foreach (((SqlBlock first, SqlBlock? second), Grid grid, List<(long Cell, double Sum)> byCell) in products)
        {
            foreach ((long cell, double sum) in byCell)
            {
                if (first.ColumnIn(grid, cell) is not { } i)
                    continue;
                if (second is null)
                {
                    score[i] += sum;
                }
                else if (second.ColumnIn(grid, cell) is { } j)
                {
                    matrix[i * size + j] += sum;
                    matrix[j * size + i] = matrix[i * size + j];
                }
            }
        }
        return (score, hasMatrix ? matrix : null);
    }

    /// <summary>Two blocks, or for a score just one.</summary>
    private sealed record Pair(SqlBlock First, SqlBlock? Second)
    {
        public SqlFactor[] Factors { get; } = [.. First.Factors.Union(Second?.Factors ?? [])];
    }

    private sealed record Product(Pair Pair, Grid Grid, List<(long Cell, double Sum)> ByCell);
}
