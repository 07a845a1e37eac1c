using System.Runtime.CompilerServices;

namespace Linkfit.Matrices;

/// <summary>
/// Adds an amount from each row of a block to the slot of its level, in each of the first few factors.
/// </summary>
internal static unsafe class LevelSums
{
    /// <summary>sums[slot] += amount × value, for every factor: their part of X′u.</summary>
    public static void Tabulate(DesignBlock block, double* amounts, double* sums)
    {
        // A vector is a table whose rows all lie in one place, so any readable strip will do for choosing among them.
        CrossTabulate(block, block.Design.Factors.Length, amounts, sums, tableRows: block.Slots(0), rowLength: 0);
    }

    /// <summary>table[tableRows[i], slot] += amount × value, for each row i of the block.</summary>
    /// <param name="block">The rows.</param>
    /// <param name="factors">How many of the factors to take, from the first.</param>
    /// <param name="amounts">Each row's amount.</param>
    /// <param name="table">The sums, with a column for each slot.</param>
    /// <param name="tableRows">The row of the table that each row adds to.</param>
    /// <param name="rowLength">How far apart the table's rows lie.</param>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static void CrossTabulate(
        DesignBlock block,
        int factors,
        double* amounts,
        double* table,
        int* tableRows,
        nint rowLength
    )
    {
        int f = 0;
        while (f < factors)
        {
            if (block.StartsThreePlainFactors(f, end: factors))
            {
                AddThreePlainFactors(block, f, amounts, table, tableRows, rowLength);
                f += 3;
            }
            else
            {
                AddFactor(block, f, amounts, table, tableRows, rowLength);
                f++;
            }
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void AddThreePlainFactors(
        DesignBlock block,
        int factor,
        double* amounts,
        double* table,
        int* tableRows,
        nint rowLength
    )
    {
        int* first = block.Slots(factor);
        int* second = block.Slots(factor + 1);
        int* third = block.Slots(factor + 2);
        nint count = block.Count;
        for (nint i = 0; i < count; i++)
        {
            double* sums = table + tableRows[i] * rowLength;
            double amount = amounts[i];
            sums[first[i]] += amount;
            sums[second[i]] += amount;
            sums[third[i]] += amount;
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void AddFactor(
        DesignBlock block,
        int factor,
        double* amounts,
        double* table,
        int* tableRows,
        nint rowLength
    )
    {
        int* slots = block.Slots(factor);
        double* values = block.Values(factor);
        nint count = block.Count;
        for (nint i = 0; i < count; i++)
            table[tableRows[i] * rowLength + slots[i]] += values == null ? amounts[i] : amounts[i] * values[i];
    }
}
