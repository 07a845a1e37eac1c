using Linkfit.Numerics;

namespace Linkfit.Matrices;

/// <summary>
/// Many vectors of coefficients, laid out so that a row of the design meets them all at once. Each of its few entries
/// then costs one vector operation, where taking the vectors in turn would look up a level for each.
/// </summary>
internal sealed unsafe class VectorsByRow
{
    /// <summary>With fewer vectors, the calls for each row cost more than they save.</summary>
    private const int LeastVectors = 32;

    private readonly Design design;
    private readonly int count;

    // For each slot, its entry in every vector.
    private readonly double[] table;

    public VectorsByRow(Design design, double[][] vectors)
    {
        this.design = design;
        count = vectors.Length;
        table = new double[design.SlotColumns.Length * count];
        foreach ((int slot, int column) in design.SlotColumns.Index())
        {
            for (int k = 0; k < count && column != SlotLayout.NoColumn; k++)
                table[slot * count + k] = vectors[k][column];
        }
    }

    public static bool Suits(Design design, int vectors) =>
        vectors >= LeastVectors && design.Sparse is null && 2 * design.Dense.Length < design.Size;

    /// <summary>Σ (x·v)² over the vectors, for each row.</summary>
    public double[] SquaredLengths(Resources resources)
    {
        double[] result = new double[design.RowCount];
        RowPass.ForEach(design, resources, buffers: 0, block =>
            FillBlock(block, result.AsSpan(block.Start, block.Count))
        );
        return result;
    }

    private void FillBlock(DesignBlock block, Span<double> lengths)
    {
        int dense = design.Dense.Length;
        int entries = dense + design.Factors.Length;
        fixed (double* bySlot = table)
        fixed (double* values = new double[entries])
        fixed (nint* rows = new nint[entries])
        {
            for (int j = 0; j < dense; j++)
                rows[j] = (nint)(bySlot + (long)j * count);
            for (int i = 0; i < lengths.Length; i++)
            {
                for (int j = 0; j < dense; j++)
                    values[j] = block.DenseStrip(j)[i];
                for (int f = 0; f < design.Factors.Length; f++)
                {
                    rows[dense + f] = (nint)(bySlot + (long)block.Slots(f)[i] * count);
                    values[dense + f] = block.Values(f) == null ? 1 : block.Values(f)[i];
                }
                lengths[i] = VectorOps.Best.SquaredLengthOfSum((double**)rows, values, entries, count);
            }
        }
    }
}
