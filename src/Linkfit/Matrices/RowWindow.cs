using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics.X86;
using Linkfit.Numerics;

namespace Linkfit.Matrices;

/// <summary>The rows that a block holds at present, and the loops that copy them out of the source arrays.</summary>
internal sealed unsafe class RowWindow(Design design)
{
    private readonly bool readsArrays = design.Rows.Paged is not null && design.ReadsArrays;

    // The rows of the page that the window is in, and the window's place among them.
    private RowSet rows = design.Rows;
    private int startInPage;
    private int firstSourceRow;

    // Where the following block begins. The last block names its own beginning, which is safe to prefetch.
    private int nextSourceRow;

    // Whether the source rows follow each other, so that they can be copied as vectors.
    private bool isConsecutive;

    /// <summary>The place of the first row among the rows in use, or −1 before the first move.</summary>
    public int Start { get; private set; } = -1;

    public int Count { get; private set; }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public int SourceRow(int i) => rows[startInPage + i];

    public void MoveTo(int start)
    {
        Start = start;
        startInPage = start;
        if (design.Rows.Paged?.PageAt(start, readsArrays) is { } page)
            (rows, startInPage) = (page.Rows, start - page.Start);

        Count = Math.Min(DesignBlock.Capacity, rows.Count - startInPage);
        firstSourceRow = SourceRow(0);
        bool hasNextBlock = startInPage + DesignBlock.Capacity < rows.Count;
        nextSourceRow = hasNextBlock ? SourceRow(DesignBlock.Capacity) : firstSourceRow;
        isConsecutive = rows.List is null || AreConsecutive(rows.List.AsSpan(startInPage, Count));
    }

    /// <summary>
    /// Where the following block begins in an array. It is not pinned, which does no harm to a prefetch.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public nint AddressOfNextBlock(double[] source) => (nint)Unsafe.AsPointer(ref source[nextSourceRow]);

    /// <summary>
    /// Copies these rows of an array, and if asked, meanwhile brings the following block's into cache.
    /// </summary>
    public void Copy(double[] source, double* target, bool prefetch)
    {
        if (isConsecutive)
        {
            fixed (double* values = source.AsSpan(firstSourceRow, Count))
            {
                // The kernel always prefetches. Pointing it at what it is already reading makes that do nothing.
                double* ahead = prefetch ? values + (nextSourceRow - firstSourceRow) : values;
                VectorOps.Best.Copy(values, target, Count, ahead);
            }
            return;
        }

        ReadOnlySpan<int> sourceRows = rows.List.AsSpan(startInPage, Count);
        for (int i = 0; i < sourceRows.Length; i++)
            target[i] = source[sourceRows[i]];
    }

    /// <summary>Copies these rows' codes, adding <paramref name="shift"/> to each.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void CopyCodes(int[] source, int* target, int shift)
    {
        int count = Count;
        int i = 0;
        if (isConsecutive)
        {
            for (; i + Vector<int>.Count <= count; i += Vector<int>.Count)
            {
                if (Sse.IsSupported)
                    Sse.Prefetch1((int*)Unsafe.AsPointer(ref source[nextSourceRow]) + i);
                Vector<int> shifted = new Vector<int>(source, firstSourceRow + i) + new Vector<int>(shift);
                shifted.Store(target + i);
            }
        }
        for (; i < count; i++)
            target[i] = source[SourceRow(i)] + shift;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static bool AreConsecutive(ReadOnlySpan<int> sourceRows)
    {
        for (int i = 1; i < sourceRows.Length; i++)
        {
            if (sourceRows[i] != sourceRows[0] + i)
                return false;
        }
        return true;
    }
}
