namespace Linkfit.Matrices;

/// <summary>Where each parameter's columns lie in a design that holds the designs of several side by side.</summary>
internal sealed class PartLayout
{
    private readonly int[] starts;
    private readonly bool[] intercepts;

    public PartLayout(IEnumerable<(int Width, bool HasIntercept)> parts)
    {
        List<int> ends = [0];
        foreach ((int width, _) in parts)
            ends.Add(ends[^1] + width);
        starts = [.. ends];
        intercepts = [.. parts.Select(part => part.HasIntercept)];
        Owners = [.. All.SelectMany(part => Enumerable.Repeat(part, WidthOf(part)))];
    }

    public int Count => intercepts.Length;

    public IEnumerable<int> All => Enumerable.Range(0, Count);

    /// <summary>The part that each column belongs to.</summary>
    public int[] Owners { get; }

    /// <summary>Some designs of the same rows, side by side.</summary>
    public static Design Join(Design[] parts, RowSet rows)
    {
        List<DenseColumn> dense = [];
        List<FactorBlock> factors = [];
        int start = 0;
        foreach (Design part in parts)
        {
            dense.AddRange(part.Dense.Select(column => Shifted(column, start)));
            factors.AddRange(part.Factors.Select(factor => Shifted(factor, start)));
            start += part.Size;
        }
        string[] names = [.. parts.SelectMany(part => part.Names)];
        return new(
            names,
            parts[0].HasIntercept,
            rows,
            [.. dense],
            [.. factors],
            sparse: null,
            [.. parts.SelectMany(part => part.Bounds)]
        );
    }

    public int StartOf(int part) => starts[part];

    public int WidthOf(int part) => starts[part + 1] - starts[part];

    public Range RangeOf(int part) => starts[part]..starts[part + 1];

    public IEnumerable<int> ColumnsOf(int part) => Enumerable.Range(starts[part], WidthOf(part));

    public bool HasIntercept(int part) => intercepts[part];

    public bool IsConstant(int part) => intercepts[part] && WidthOf(part) == 1;

    /// <summary>One part's own design.</summary>
    public Design DesignOf(int part, Design whole)
    {
        int shift = -starts[part];
        DenseColumn[] dense =
        [
            .. whole.Dense.Where(column => Owners[column.Index] == part).Select(column => Shifted(column, shift)),
        ];
        FactorBlock[] factors =
        [
            .. whole
                .Factors.Where(factor => Owners[factor.Columns[^1]] == part)
                .Select(factor => Shifted(factor, shift)),
        ];
        return new(
            whole.Names[RangeOf(part)],
            intercepts[part],
            whole.Rows,
            dense,
            factors,
            sparse: null,
            whole.Bounds[RangeOf(part)]
        );
    }

    /// <summary>
    /// The whole design, with each row of each part times a factor. Its rows are then the gradients of some function of
    /// the η's, such as the log-density or the mean.
    /// </summary>
    /// <param name="whole">The design.</param>
    /// <param name="factors">For each part, one for each row in use.</param>
    public Design TimesRows(Design whole, double[][] factors)
    {
        double[][] bySourceRow = Array.ConvertAll(factors, own => whole.Rows.Spread(i => own[i]));
        double[] largest = Array.ConvertAll(factors, own => own.Select(Math.Abs).DefaultIfEmpty().Max());
        DenseColumn[] dense = Array.ConvertAll(whole.Dense, column =>
            column with
            {
                Multipliers = [.. column.Multipliers, bySourceRow[Owners[column.Index]]],
            }
        );
        FactorBlock[] blocks = Array.ConvertAll(whole.Factors, block =>
            block with
            {
                Multipliers = [.. block.Multipliers, bySourceRow[Owners[block.Columns[^1]]]],
            }
        );
        double[] bounds = [.. whole.Bounds.Select((bound, j) => bound * largest[Owners[j]])];
        return new(whole.Names, intercept: false, whole.Rows, dense, blocks, sparse: null, bounds);
    }

    /// <summary>A vector for the whole, from one part's.</summary>
    public double[] Spread(int part, ReadOnlySpan<double> values)
    {
        double[] spread = new double[Owners.Length];
        values.CopyTo(spread.AsSpan(starts[part]));
        return spread;
    }

    /// <summary>A vector for the whole, with zeros outside one part.</summary>
    public double[] Only(int part, double[] values) => Spread(part, values.AsSpan(RangeOf(part)));

    private static DenseColumn Shifted(DenseColumn column, int shift) => column with { Index = column.Index + shift };

    private static FactorBlock Shifted(FactorBlock factor, int shift) =>
        factor with
        {
            Columns = Array.ConvertAll(factor.Columns, column =>
                column == SlotLayout.NoColumn ? column : column + shift
            ),
        };
}
