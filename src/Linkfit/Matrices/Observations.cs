namespace Linkfit.Matrices;

/// <summary>
/// The numbers that a likelihood sums over. The arrays are indexed by source row, and the design says which rows are in
/// use.
/// </summary>
internal record Observations(Design Design, double[] Y)
{
    /// <summary>Prior weight × trials × frequency, which is positive in every row in use.</summary>
    public double[]? Weights { get; init; }

    public double[]? Frequency { get; init; }

    public double[]? Offset { get; init; }

    /// <summary>Under a density of several parameters, the offsets of those after the first.</summary>
    public double[]?[] LaterOffsets { get; init; } = [];

    public RowSet Rows => Design.Rows;

    /// <summary>The rows in use, each counted by its frequency.</summary>
    public long Count => Rows.Paged is { } paged ? paged.Observations ??= CountRows() : CountRows();

    public double TotalWeight => Rows.All.Sum(WeightOf);

    public double[]? OffsetOf(int part) => part == 0 ? Offset : LaterOffsets[part - 1];

    public double WeightOf(int row) => Weights?[row] ?? 1;

    public double FrequencyOf(int row) => Frequency?[row] ?? 1;

    /// <summary>The weight of one of the row's repeats.</summary>
    public double PriorOf(int row) => WeightOf(row) / FrequencyOf(row);

    /// <summary>The same arrays, with other rows in use.</summary>
    public virtual Observations On(RowSet rows) => this with { Design = Design.On(rows) };

    private long CountRows() => Frequency is { } frequency ? Rows.All.Sum(row => (long)frequency[row]) : Rows.Count;
}
