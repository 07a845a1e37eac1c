using Linkfit.Numerics;

namespace Linkfit.Matrices;

/// <summary>The lower triangle of X′WZ·A⁻¹·Z′WX: the part of X′WX that the absorbed levels explain.</summary>
internal sealed class ExplainedByLevels(BlockInformation blocks, LevelBlock levels)
{
    /// <summary>The entries of Z′WX in a chunk that is worth a thread.</summary>
    private const int EntriesPerChunk = 200_000;

    /// <summary>Each chunk has a whole matrix to clear and merge, so there are no more than this.</summary>
    private const int MaxChunks = 8;

    /// <summary>A level is summed entry by entry if fewer than one in this many of its entries are not zero.</summary>
    private const int SparseRatio = 8;

    private readonly int width = blocks.Absorption.Width;

    public void SubtractFrom(double[] matrix, Resources resources)
    {
        int count = blocks.Absorption.Levels;
        int leastLevels = Math.Max(width / 2, EntriesPerChunk / Math.Max(1, width));
        int levelsPerChunk = Math.Max(leastLevels, (count + MaxChunks - 1) / MaxChunks);
        var parts = new double[resources.Threads][];
        Chunks.Run((count + levelsPerChunk - 1) / levelsPerChunk, resources, SumChunk, Subtract);

        void SumChunk(int thread, int chunk)
        {
            double[] part = parts[thread] ??= LargeArrays.Uninitialised<double>(matrix.Length);
            Array.Clear(part);
            int first = chunk * levelsPerChunk;
            int end = Math.Min(count, first + levelsPerChunk);
            if (blocks.Absorption.IsIterative)
                AddByRegression(first, end, part);
            else
                AddOuterProducts(first, end, part);
        }

        void Subtract(int thread) => VectorOps.AddScaled(-1, parts[thread], matrix);
    }

    private void AddByRegression(int first, int end, double[] sums)
    {
        for (int level = first; level < end; level++)
        {
            ReadOnlySpan<double> cross = blocks.CrossRow(level);
            ReadOnlySpan<double> slopes = levels.RegressionRow(level);
            for (int j = 0; j < width; j++)
            {
                if (cross[j] != 0)
                    VectorOps.AddScaled(cross[j], slopes[..(j + 1)], sums.AsSpan(j * width));
            }
        }
    }

    // With one factor A is diagonal, and each level gives the outer product of its row.
    private void AddOuterProducts(int first, int end, double[] sums)
    {
        using var ofFullRows = new OuterProducts(width);
        double[] scaled = new double[width];
        int[] places = new int[width];
        for (int level = first; level < end; level++)
        {
            ReadOnlySpan<double> cross = blocks.CrossRow(level);
            int count = ArrayMath.PlacesOfNonZeros(cross, places);
            if (count * SparseRatio < width)
            {
                AddSparse(cross, places.AsSpan(0, count), levels.InverseDiagonal[level], sums);
                continue;
            }
            Array.Clear(scaled);
            VectorOps.AddScaled(Math.Sqrt(levels.InverseDiagonal[level]), cross, scaled);
            ofFullRows.Add(scaled);
        }
        ofFullRows.AddLowerTriangleTo(sums);
    }

    private void AddSparse(ReadOnlySpan<double> cross, ReadOnlySpan<int> places, double scale, double[] sums)
    {
        for (int a = 0; a < places.Length; a++)
        {
            Span<double> row = sums.AsSpan(places[a] * width, width);
            double factor = scale * cross[places[a]];
            foreach (int place in places[..(a + 1)])
                row[place] += factor * cross[place];
        }
    }
}
