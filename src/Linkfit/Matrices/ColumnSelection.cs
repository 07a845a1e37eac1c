namespace Linkfit.Matrices;

/// <summary>Some of a design's columns as a design of their own, which shares its arrays where it can.</summary>
internal sealed class ColumnSelection
{
    private readonly Design whole;

    // Each column's place among those selected, or NoColumn.
    private readonly int[] places;

    /// <param name="whole">The design to select from.</param>
    /// <param name="columns">Its columns, in rising order.</param>
    public ColumnSelection(Design whole, int[] columns)
    {
        this.whole = whole;
        Columns = columns;
        places = new int[whole.Size];
        Array.Fill(places, SlotLayout.NoColumn);
        for (int k = 0; k < columns.Length; k++)
            places[columns[k]] = k;

        DenseColumn[] dense =
        [
            .. whole
                .Dense.Where(column => Has(column.Index))
                .Select(column => column with { Index = places[column.Index] }),
        ];
        FactorBlock[] factors = [.. whole.Factors.Where(factor => factor.Columns.Any(Has)).Select(Select)];
        bool hasIntercept = whole.HasIntercept && Has(0);
        SparseRows? sparse = whole.Sparse is { } rows ? Select(rows, firstPlace: dense.Length) : null;
        Design = new(Pick(whole.Names), hasIntercept, whole.Rows, dense, factors, sparse, Pick(whole.Bounds));
    }

    public Design Design { get; }

    /// <summary>The whole's column for each of the selection's.</summary>
    public int[] Columns { get; }

    public bool Has(int column) => column != SlotLayout.NoColumn && places[column] != SlotLayout.NoColumn;

    /// <summary>The places of those of some columns that are selected.</summary>
    public int[] PlacesOf(IEnumerable<int> columns) => [.. columns.Where(Has).Select(column => places[column])];

    /// <summary>The selected entries of a vector for the whole.</summary>
    public T[] Pick<T>(T[] values) => Array.ConvertAll(Columns, column => values[column]);

    /// <summary>A vector for the whole, with zeros at the columns not selected.</summary>
    public double[] Spread(ReadOnlySpan<double> values)
    {
        double[] spread = new double[whole.Size];
        for (int k = 0; k < Columns.Length; k++)
            spread[Columns[k]] = values[k];
        return spread;
    }

    // The levels that are not selected share the code 0, so that they take no room in X′WX.
    private FactorBlock Select(FactorBlock factor)
    {
        int[] columns = [SlotLayout.NoColumn, .. PlacesOf(factor.Columns)];
        if (columns.Length == factor.Columns.Length)
            return factor with { Columns = columns };

        // Streamed rows have no room for other codes.
        if (whole.Rows.Paged is not null)
        {
            return factor with
            {
                Columns = Array.ConvertAll(factor.Columns, column =>
                    Has(column) ? places[column] : SlotLayout.NoColumn
                ),
            };
        }

        int selected = 0;
        int[] newCodes = Array.ConvertAll(factor.Columns, column => Has(column) ? ++selected : 0);
        int[] codes = new int[whole.Rows.Total];
        for (int i = 0; i < whole.RowCount; i++)
        {
            int row = whole.Rows[i];
            codes[row] = newCodes[factor.Codes[row]];
        }
        return factor with { Codes = codes, Columns = columns };
    }

    private SparseRows Select(SparseRows sparse, int firstPlace)
    {
        int firstColumn = whole.Dense.Length;
        int[] starts = new int[sparse.Starts.Length];
        List<int> indices = [];
        List<double> values = [];
        for (int row = 0; row < sparse.RowCount; row++)
        {
            for (int k = sparse.Starts[row]; k < sparse.Starts[row + 1]; k++)
            {
                int column = firstColumn + sparse.Indices[k];
                if (!Has(column))
                    continue;
                indices.Add(places[column] - firstPlace);
                values.Add(sparse.Values[k]);
            }
            starts[row + 1] = indices.Count;
        }
        return new(starts, [.. indices], [.. values], Width: Columns.Length - firstPlace);
    }
}
