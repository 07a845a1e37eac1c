using System.Runtime.CompilerServices;
using Linkfit.Numerics;

namespace Linkfit.Matrices;

/// <summary>
/// Up to 256 rows of a design, copied to aligned memory that stays in cache. The copy gathers the rows in use, forms
/// products of columns and pads with zeros, so the kernels meet only one layout.
/// </summary>
/// <remarks>
/// The memory is a run of strips, each <see cref="Stride"/> doubles long with an entry for each row:
/// <code>
/// strips              reached by   hold
/// Design.DenseSlots   Dense        each dense column, then zeros in the padding slots
/// one per factor      Values(f)    each row's value in its level's column; unused for a plain factor
/// one per factor      Slots(f)     each row's slot, as ints in the first half of the strip
/// one                 spare        a multiplier or some codes, while a column is being loaded
/// as many as asked    Buffer(k)    whatever the caller wants, such as y, η and the weights
/// </code>
/// Sparse rows are not copied, but read where they lie. This file loads a block, and DesignBlock.Products.cs uses it.
/// </remarks>
internal sealed unsafe partial class DesignBlock : IDisposable
{
    /// <summary>
    /// The most rows in a block. More would spread the cost of each call, and fewer would need less cache.
    /// </summary>
    public const int Capacity = 256;

    /// <summary>
    /// The length of a strip. Not a power of two, so that strips do not compete for the same cache sets.
    /// </summary>
    public const int Stride = Capacity + Hardware.MaxLanes;

    private const int SpareStrips = 1;

    private readonly RowWindow window;
    private readonly Scratch memory;
    private readonly double* valueStrips;
    private readonly double* slotStrips;
    private readonly double* spare;
    private readonly double* bufferStrips;
    private readonly nint[] ahead;

    /// <param name="design">The matrix.</param>
    /// <param name="buffers">How many strips of working space the caller wants.</param>
    public DesignBlock(Design design, int buffers)
    {
        Design = design;
        window = new(design);
        ahead = new nint[design.Dense.Length];

        int factors = design.Factors.Length;
        int strips = design.DenseSlots + 2 * factors + SpareStrips + buffers;
        memory = new((long)Stride * strips);
        Dense = memory.Start;
        valueStrips = Strip(Dense, design.DenseSlots);
        slotStrips = Strip(valueStrips, factors);
        spare = Strip(slotStrips, factors);
        bufferStrips = Strip(spare, SpareStrips);
    }

    public Design Design { get; }

    /// <summary>The first of the dense strips.</summary>
    public double* Dense { get; }

    /// <summary>The row of the design at which the block begins.</summary>
    public int Start => window.Start;

    /// <summary>How many rows the block holds.</summary>
    public int Count => window.Count;

    /// <summary><see cref="Count"/> rounded up to whole vectors.</summary>
    public int PaddedCount => Hardware.Padded(Count);

    /// <summary>For prefetching: where each dense column's next block lies, or 0 if the column has no array.</summary>
    public ReadOnlySpan<nint> Ahead => ahead;

    /// <summary>
    /// Whether the caller fetches <see cref="Ahead"/> while it sums X′WX, one column in each tile. That hides the wait
    /// better than loading can.
    /// </summary>
    public bool CallerFetchesAhead { get; set; }

    /// <summary>The strip of a dense slot.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public double* DenseStrip(int slot) => Strip(Dense, slot);

    /// <summary>One of the caller's strips of working space.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public double* Buffer(int index) => Strip(bufferStrips, index);

    /// <summary>The slot of each row's level in a factor.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public int* Slots(int factor) => (int*)Strip(slotStrips, factor);

    /// <summary>Each row's value in its level's column, or null for a plain factor, whose values are all 1.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public double* Values(int factor) => Design.Factors[factor].IsPlain ? null : Strip(valueStrips, factor);

    /// <summary>
    /// Whether a factor and the two after it are all plain, and all come before <paramref name="end"/>. Loops take
    /// three such at a time, so that their reads and writes overlap instead of waiting on each other.
    /// </summary>
    public bool StartsThreePlainFactors(int factor, int end)
    {
        if (factor + 3 > end)
            return false;
        FactorBlock[] factors = Design.Factors;
        return factors[factor].IsPlain && factors[factor + 1].IsPlain && factors[factor + 2].IsPlain;
    }

    /// <summary>Where a row of the block lies in the design's arrays.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public int SourceRow(int i) => window.SourceRow(i);

    /// <summary>Fills the block from a row of the design onwards, unless it holds those rows already.</summary>
    public void Load(int start)
    {
        if (start == Start)
            return;
        window.MoveTo(start);
        LoadDenseColumns();
        LoadFactors();
    }

    /// <summary>Copies the block's rows of an array, or a constant when it is null, and pads with zeros.</summary>
    public void Gather(double[]? source, double* target, double constant = 0)
    {
        if (source is null)
            FillPadded(target, constant);
        else
            CopyPadded(source, target, prefetch: true);
    }

    /// <summary>
    /// Repeats the first row in the padding, which is then as valid an input to a family as that row.
    /// </summary>
    public void PadWithFirst(double* values)
    {
        for (int i = Count; i < PaddedCount; i++)
            values[i] = values[0];
    }

    public void Dispose()
    {
        memory.Dispose();
        expanded?.Dispose();
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static double* Strip(double* first, int index) => first + (long)Stride * index;

    private void LoadDenseColumns()
    {
        int fetchedByCaller = CallerFetchesAhead ? Tile.CountInTriangle(Design.DenseSlots) : 0;
        for (int j = 0; j < Design.Dense.Length; j++)
        {
            DenseColumn column = Design.Dense[j];
            double* strip = DenseStrip(j);
            ahead[j] = column.Multipliers.Length > 0 ? window.AddressOfNextBlock(column.Multipliers[0]) : 0;
            LoadProduct(column.Multipliers, strip, prefetch: j >= fetchedByCaller);
            if (column.Codes is not null)
                ApplyIndicator(column.Codes, column.Code, strip);
        }
    }

    private void LoadFactors()
    {
        int firstSlot = Design.DenseSlots;
        for (int f = 0; f < Design.Factors.Length; f++)
        {
            FactorBlock factor = Design.Factors[f];
            window.CopyCodes(factor.Codes, Slots(f), shift: firstSlot);
            if (!factor.IsPlain)
                LoadProduct(factor.Multipliers, Values(f), prefetch: true);
            firstSlot += factor.Columns.Length;
        }
    }

    private void LoadProduct(double[][] multipliers, double* target, bool prefetch)
    {
        if (multipliers.Length == 0)
        {
            FillPadded(target, 1);
            return;
        }

        CopyPadded(multipliers[0], target, prefetch);
        for (int k = 1; k < multipliers.Length; k++)
        {
            CopyPadded(multipliers[k], spare, prefetch);
            VectorOps.Best.Multiply(target, spare, target, PaddedCount);
        }
    }

    /// <summary>Zeroes the values of the rows that have another code than the wanted one.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void ApplyIndicator(int[] sourceCodes, int wanted, double* values)
    {
        int* codes = (int*)spare;
        window.CopyCodes(sourceCodes, codes, shift: 0);

        // A mask, since a branch on the level cannot be predicted. Only a difference of 0 goes negative when 1 is taken
        // from it, and the shift then spreads the sign over all 64 bits.
        long* bits = (long*)values;
        int count = Count;
        for (int i = 0; i < count; i++)
        {
            long difference = (uint)(codes[i] ^ wanted);
            long onesIfWanted = (difference - 1) >> 63;
            bits[i] &= onesIfWanted;
        }
    }

    private void FillPadded(double* target, double constant)
    {
        new Span<double>(target, Count).Fill(constant);
        PadWithZeros(target);
    }

    private void CopyPadded(double[] source, double* target, bool prefetch)
    {
        window.Copy(source, target, prefetch);
        PadWithZeros(target);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void PadWithZeros(double* values)
    {
        for (int i = Count; i < PaddedCount; i++)
            values[i] = 0;
    }
}
