using Linkfit.Matrices;
using Linkfit.Numerics;

namespace Linkfit.Inference;

/// <summary>
/// The meat of a sandwich, from each cluster's score s. The inverse information is D + BB′, where the diagonal D is zero
/// but at absorbed levels. A cluster then moves the estimates by Ds + B(B′s), and s touches only a few levels.
/// </summary>
internal sealed class ClusterMeat
{
    private readonly Design design;
    private readonly double[] diagonal;
    private readonly int width;

    // B, with a row for each column of the design.
    private readonly double[] basisRows;

    // The cluster in hand: its score, the columns where that is not zero, and B′s.
    private readonly double[] score;
    private readonly List<int> touched = [];
    private readonly double[] whitened;

    public ClusterMeat(Design design, InverseParts inverse)
    {
        this.design = design;
        diagonal = inverse.Diagonal ?? new double[design.Size];
        width = inverse.Vectors.Length;
        basisRows = new double[design.Size * width];
        foreach ((int k, double[] vector) in inverse.Vectors.Index())
        {
            for (int j = 0; j < vector.Length; j++)
                basisRows[j * width + k] = vector[j];
        }
        score = new double[design.Size];
        whitened = new double[width];

        LevelVariances = new double[design.Size];
    }

    /// <summary>Σ (B′s)(B′s)′.</summary>
    public double[][] Meat { get; private set; } = [];

    /// <summary>What D adds to each level's variance.</summary>
    public double[] LevelVariances { get; }

    /// <param name="clusters">The places of each cluster's rows among those in use.</param>
    /// <param name="rowScores">For the rows in use.</param>
    public void Sum(IEnumerable<int[]> clusters, double[] rowScores)
    {
        int[] rowsInOrder = [.. clusters.SelectMany(cluster => cluster).Select(i => design.Rows[i])];
        using var block = new DesignBlock(design.On(design.Rows with { List = rowsInOrder }), buffers: 0);
        using var products = new OuterProducts(width);
        double rowScore = 0;
        Action<int, double> addEntry = (column, value) => AddToScore(column, rowScore * value);
        int place = 0;
        foreach (int[] cluster in clusters)
        {
            foreach (int i in cluster)
            {
                int placeInBlock = place++ % DesignBlock.Capacity;
                block.Load(place - 1 - placeInBlock);
                rowScore = rowScores[i];
                block.ForEachEntry(placeInBlock, addEntry);
            }
            FinishCluster(products);
        }
        Meat = products.ToRows();
    }

    private void AddToScore(int column, double amount)
    {
        if (score[column] == 0)
            touched.Add(column);
        score[column] += amount;
    }

    // A column may have been noted twice, if its score passed through zero.
    private void FinishCluster(OuterProducts products)
    {
        Array.Clear(whitened);
        touched.Sort();
        int[] columns = [.. touched.Where((column, k) => k == 0 || touched[k - 1] != column)];
        foreach (int j in columns)
            VectorOps.AddScaled(score[j], basisRows.AsSpan(j * width, width), whitened);
        products.Add(whitened);

        foreach (int j in columns)
        {
            double own = diagonal[j] * score[j];
            if (own != 0)
                LevelVariances[j] += own * (own + 2 * VectorOps.Dot(whitened, basisRows.AsSpan(j * width)));
            score[j] = 0;
        }
        touched.Clear();
    }
}
