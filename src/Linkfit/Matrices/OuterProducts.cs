using Linkfit.Numerics;

namespace Linkfit.Matrices;

/// <summary>
/// Σ vv′ over vectors that come one at a time. They are held back until there are enough for the tiles.
/// </summary>
internal sealed unsafe class OuterProducts(int width) : IDisposable
{
    private const int Stride = DesignBlock.Stride;

    private readonly int paddedWidth = Tile.Padded(width);

    // A strip for each place in the vectors.
    private readonly Scratch waiting = new((long)Stride * Tile.Padded(width));
    private readonly Scratch sums = new((long)Tile.Padded(width) * Tile.Padded(width));
    private int waitingCount;
    private bool hasSums;

    public void Add(ReadOnlySpan<double> vector)
    {
        for (int j = 0; j < width; j++)
            waiting.Start[j * Stride + waitingCount] = vector[j];
        if (++waitingCount == DesignBlock.Capacity)
            Flush();
    }

    /// <summary>The whole symmetric sum, by rows.</summary>
    public double[][] ToRows()
    {
        Flush();
        double[][] rows = new double[width][];
        for (int i = 0; i < width; i++)
        {
            rows[i] = new double[width];
            for (int j = 0; j <= i; j++)
                rows[i][j] = rows[j][i] = sums.Start[(long)i * paddedWidth + j];
        }
        return rows;
    }

    public void AddLowerTriangleTo(Span<double> matrix)
    {
        Flush();
        for (int i = 0; i < width && hasSums; i++)
            VectorOps.AddScaled(1, new(sums.Start + (long)i * paddedWidth, i + 1), matrix[(i * width)..]);
    }

    public void Dispose()
    {
        waiting.Dispose();
        sums.Dispose();
    }

    private void Flush()
    {
        if (waitingCount == 0)
            return;
        hasSums = true;
        int count = Hardware.Padded(waitingCount);
        for (int first = 0; first < paddedWidth; first += Tile.Width)
        {
            double* tileStrips = waiting.Start + first * Stride;
            double* tileSums = sums.Start + (long)first * paddedWidth;
            int toDiagonal = first + Tile.Width;
            VectorOps.Best.AddCrossProducts(
                tileStrips,
                waiting.Start,
                Stride,
                toDiagonal,
                tileSums,
                paddedWidth,
                count
            );
        }
        new Span<double>(waiting.Start, Stride * paddedWidth).Clear();
        waitingCount = 0;
    }
}
