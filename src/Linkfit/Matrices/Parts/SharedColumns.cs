namespace Linkfit.Matrices;

/// <summary>
/// The distinct columns of several parts. The parts of a formula often repeat each other's terms, and a pass then reads
/// each once.
/// </summary>
internal sealed class SharedColumns
{
    public SharedColumns(Design whole)
    {
        Places = new int[whole.Size];
        int size = 0;
        List<DenseColumn> dense = [];
        foreach (DenseColumn column in whole.Dense.OrderByDescending(IsIntercept))
        {
            DenseColumn? same = dense.Find(other => AreSame(column, other));
            if (same is null)
                dense.Add(same = column with { Index = size++ });
            Places[column.Index] = same.Index;
        }

        List<FactorBlock> factors = [];
        foreach (FactorBlock factor in whole.Factors)
        {
            FactorBlock? same = factors.Find(other => AreSame(factor, other));
            if (same is null)
            {
                factors.Add(
                    same = factor with
                    {
                        Columns = [.. factor.Columns.Select(j => j == SlotLayout.NoColumn ? j : size++)],
                    }
                );
            }
            foreach (
                (int own, int shared) in factor
                    .Columns.Zip(same.Columns)
                    .Where(pair => pair.First != SlotLayout.NoColumn)
            )
            {
                Places[own] = shared;
            }
        }

        bool hasIntercept = dense.Count > 0 && IsIntercept(dense[0]);
        Design = new(
            new string[size],
            hasIntercept,
            whole.Rows,
            [.. dense],
            [.. factors],
            sparse: null,
            new double[size]
        );
    }

    /// <summary>It has neither names nor bounds.</summary>
    public Design Design { get; }

    /// <summary>The place here of each of the whole's columns.</summary>
    public int[] Places { get; }

    private static bool IsIntercept(DenseColumn column) => column is { Multipliers: [], Codes: null };

    private static bool AreSame(DenseColumn a, DenseColumn b) =>
        a.Code == b.Code && a.Codes.AsSpan().SequenceEqual(b.Codes) && AreSame(a.Multipliers, b.Multipliers);

    private static bool AreSame(FactorBlock a, FactorBlock b) =>
        a.Columns.Length == b.Columns.Length
        && a.Codes.AsSpan().SequenceEqual(b.Codes)
        && AreSame(a.Multipliers, b.Multipliers);

    private static bool AreSame(double[][] a, double[][] b) =>
        a.Length == b.Length
        && a.Zip(b).All(pair => pair.First == pair.Second || pair.First.AsSpan().SequenceEqual(pair.Second));
}
