using Linkfit.Fitting;
using Linkfit.Numerics;
using Linkfit.Solvers;

namespace Linkfit.Inference;

/// <summary>
/// Gives a fit the covariance I⁻¹·M·I⁻¹, whose meat M sums the outer products of the scores of rows or clusters. The
/// meat is in coordinates in which the information I is the identity, so that units and conditioning do not matter.
/// </summary>
internal sealed class SandwichEstimator(ModelFit fit, RowScores source)
{
    private readonly SandwichCovariance covariance = new(fit, source.Information, source.Dispersion);

    private readonly Sample sample = source.Sample;
    private readonly Factorisation information = source.Information;
    private readonly double[] scores = source.Scores;

    /// <summary>The estimates with a covariance that takes the rows as independent.</summary>
    public Estimates ByRow(Sandwich kind)
    {
        double[] squares = AdjustedSquaredScores(kind);
        string name = $"sandwich ({kind})";
        if (information is Triangle whole)
            return covariance.Of(CovarianceRoot.Of(RootByRow(whole, squares), whole.Size), name);

        IEnumerable<int[]> rows = Enumerable.Range(0, squares.Length).Select(i => new[] { i });
        return covariance.Of(
            Absorbed(rows, Array.ConvertAll(squares, Math.Sqrt), root => RootByRow(root, squares)),
            name
        );
    }

    /// <summary>The estimates with a covariance that takes the clusters as independent.</summary>
    /// <param name="labels">Each input row's cluster.</param>
    /// <param name="correctsForCount">Whether to multiply it by G/(G − 1).</param>
    public Estimates ByCluster(Column labels, bool correctsForCount = true)
    {
        int[][] clusters = ClustersBy(labels);
        double[] inflated = correctsForCount ? InflatedFor(clusters) : scores;

        CovarianceRoot root = information is Triangle whole
            ? CovarianceRoot.Of(RootByCluster(whole, clusters, inflated), whole.Size)
            : Absorbed(clusters, inflated, own => RootByCluster(own, clusters, inflated));
        return covariance.ByCluster(root, new(labels.Name, clusters.Length, Meat: [], FitWarning.OfLabels(labels)));
    }

    /// <summary>The same for two ways of clustering: the covariances by each, less that by their cells.</summary>
    public Estimates ByTwoClusters(Column first, Column second)
    {
        (int[][] rows, int[][] columns) = (ClustersBy(first), ClustersBy(second));
        int[] columnOf = new int[scores.Length];
        foreach ((int column, int[] members) in columns.Index())
            Array.ForEach(members, i => columnOf[i] = column);
        int[][] cells = [.. rows.SelectMany(members => members.GroupBy(i => columnOf[i]), (_, cell) => cell.ToArray())];

        InverseParts inverse = information.AsTriangle("Two-way clustering").Inverse();
        return covariance.ByTwoClusters(inverse.Vectors, Of(first, rows), Of(second, columns), MeatBy(cells));

        ClusteredMeat Of(Column labels, int[][] clusters) =>
            new(labels.Name, clusters.Length, MeatBy(clusters), FitWarning.OfLabels(labels));

        double[][] MeatBy(int[][] clusters)
        {
            var sums = new ClusterMeat(sample.Design, inverse);
            sums.Sum(clusters, InflatedFor(clusters));
            return sums.Meat;
        }
    }

    private int[][] ClustersBy(Column labels)
    {
        int[][] clusters = sample.GroupsBy(labels, "cluster");
        SandwichCovariance.RequireClusters(labels.Name, clusters.Length);

        return clusters;
    }

    private double[] InflatedFor(int[][] clusters) =>
        scores.Times(Math.Sqrt(clusters.Length / (clusters.Length - 1.0)));

    private double[][] RootByRow(Triangle whole, double[] squares)
    {
        Design design = sample.Design.WithoutAbsorbing();
        Evaluation gram = RowObjective.Gram(design, i => squares[i], byQr: !whole.IsWellConditioned, Resources.All);
        double[][] basis = whole.InverseRoot();
        return covariance.RootOf(
            basis,
            SandwichAlgebra.InBasis(gram.Matrix ?? gram.Upper!, isRoot: gram.Matrix is null, basis)
        );
    }

    private double[][] RootByCluster(Triangle whole, int[][] clusters, double[] rowScores)
    {
        InverseParts inverse = whole.Inverse();
        var sums = new ClusterMeat(sample.Design, inverse);
        sums.Sum(clusters, rowScores);
        return covariance.RootOf(inverse.Vectors, sums.Meat);
    }

    // The levels' covariances with each other take a matrix over them all. It is formed if asked for, and if it can be.
    private CovarianceRoot Absorbed(
        IEnumerable<int[]> clusters,
        double[] rowScores,
        Func<Triangle, double[][]> wholeRoot
    )
    {
        InverseParts inverse = information.Inverse();
        var sums = new ClusterMeat(sample.Design, inverse);
        sums.Sum(clusters, rowScores);
        double[][] vectors = covariance.RootOf(inverse.Vectors, sums.Meat);
        double[] variances = CovarianceRoot.Of(vectors, information.Size).Variances.Plus(sums.LevelVariances);
        if (information.Size <= Limits.Coefficients)
            return new(variances, () => new(wholeRoot(information.AsTriangle("A sandwich covariance"))));

        double[] unknownAtLevels = Array.ConvertAll(inverse.Diagonal!, value => value == 0 ? 0 : double.NaN);
        return new(variances, () => new(vectors, unknownAtLevels));
    }

    // Each repeat of a row counts as a row of its own, with its share of the score and of the leverage.
    public double[] AdjustedSquaredScores(Sandwich kind)
    {
        double[] leverages = kind >= Sandwich.HC2 ? source.Leverages() : new double[scores.Length];
        double smallSampleFactor = kind == Sandwich.HC1 ? fit.Observations / source.DfResidual : 1;
        double[] squares = new double[scores.Length];
        for (int i = 0; i < squares.Length; i++)
        {
            int row = sample.Rows[i];
            double repeats = sample.FrequencyOf(row);
            double complement = 1 - leverages[i] / repeats;
            if (complement < Diagnostics.MinLeverageComplement)
            {
                throw Error.Request(
                    $"{sample.PlaceOf(row)} has a leverage of 1, so {kind} divides by zero. Use HC0 or HC1."
                );
            }

            double divisor = kind == Sandwich.HC3 ? complement * complement : complement;
            squares[i] = scores[i] * scores[i] / repeats / divisor * smallSampleFactor;
        }
        return squares;
    }
}
