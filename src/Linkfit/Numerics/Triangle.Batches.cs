using System.Runtime.CompilerServices;

namespace Linkfit.Numerics;

// Forward substitution for many vectors at once. A large L does not fit in cache, and is then read once for them all.
internal sealed partial class Triangle
{
    /// <summary>The vectors in a batch. It is a multiple of a tile's width and of <see cref="StepRows"/>.</summary>
    private const int BatchSize = 32;

    /// <summary>The rows of L that one step takes: two tiles, and a whole vector of the widest kind.</summary>
    private const int StepRows = Hardware.MaxLanes;

    private const int TileRows = StepRows / 2;

    private static int WholeSteps(int rows) => rows - rows % StepRows;

    /// <summary>Replaces some places of each vector in a batch by those of L⁻¹ times it.</summary>
    /// <param name="lower">L, by rows.</param>
    /// <param name="stride">How far apart the rows of L lie, and the vectors.</param>
    /// <param name="batch">The vectors, which are taken as zero before the first place.</param>
    /// <param name="first">The first place, in whole steps.</param>
    /// <param name="end">The place after the last, in whole steps.</param>
    private static unsafe void SubstituteBatch(double[] lower, int stride, double[] batch, int first, int end)
    {
        if (first >= end)
            return;

        // Not on the stack: .NET 10 clears a stackalloc before it clears the pins, and a collection just then crashes.
        fixed (double* explained = new double[StepRows * BatchSize])
        fixed (double* vectors = batch)
        fixed (double* allRows = lower)
        {
            for (int j = first; j < end; j += StepRows)
            {
                double* rows = allRows + (long)j * stride;
                new Span<double>(explained, StepRows * BatchSize).Clear();
                for (int i = 0; i < StepRows; i += TileRows)
                {
                    double* tile = rows + i * stride + first;
                    double* sums = explained + i * BatchSize;
                    VectorOps.Best.AddCrossProducts(
                        tile,
                        vectors + first,
                        stride,
                        BatchSize,
                        sums,
                        BatchSize,
                        j - first
                    );
                }
                FinishStep(rows + j, stride, explained, vectors + j);
            }
        }
    }

    // Solves with the small triangle on the diagonal. Until the end, row i of the work holds place i of every vector.
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static unsafe void FinishStep(double* corner, int stride, double* work, double* vectors)
    {
        for (int i = 0; i < StepRows; i++)
        {
            double* row = corner + i * stride;
            double* places = work + i * BatchSize;
            for (int k = 0; k < i; k++)
                VectorOps.Best.AddScaled(row[k], work + k * BatchSize, places, BatchSize);
            for (int v = 0; v < BatchSize; v++)
                places[v] = vectors[v * stride + i] = (vectors[v * stride + i] - places[v]) / row[i];
        }
    }

    /// <summary>Gives each column of L⁻¹ in turn, from its diagonal down, with its place.</summary>
    private void ForEachInverseColumn(Action<int, ReadOnlySpan<double>> action)
    {
        int rank = Rank;
        int batchedRows = rank > BatchSize ? WholeSteps(rank) : 0;
        double[] batch = new double[Math.Min(rank, BatchSize) * stride];
        for (int first = 0; first < rank; first += BatchSize)
        {
            int count = Math.Min(BatchSize, rank - first);
            Array.Clear(batch);
            for (int v = 0; v < count; v++)
                batch[v * stride + first + v] = 1;
            SubstituteBatch(lower, stride, batch, first, batchedRows);

            for (int j = first; j < first + count; j++)
            {
                Span<double> column = batch.AsSpan((j - first) * stride, rank);
                for (int i = Math.Max(j, batchedRows); i < rank; i++)
                    column[i] = (column[i] - VectorOps.Dot(RowBeforePivot(i)[j..], column[j..])) / Pivot(i);
                action(j, column[j..]);
            }
        }
    }
}
