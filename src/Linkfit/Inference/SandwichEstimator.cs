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
    /// <summary>With fewer clusters than this, the usual rule of thumb, their tests reject too often.</summary>
    private const int LeastSoundClusters = 30;

    /// <summary>
    /// A variance below this share of the model's own is zero. The scores' sums miss zero by up to 1e-7 standard errors,
    /// which is where the fit stops.
    /// </summary>
    private const double ZeroVarianceShare = 1e-13;

    private readonly Sample sample = source.Sample;
    private readonly Factorisation information = source.Information;
    private readonly double[] scores = source.Scores;

    /// <summary>The estimates with a covariance that takes the rows as independent.</summary>
    public Estimates ByRow(Sandwich kind)
    {
        double[] squares = AdjustedSquaredScores(kind);
        string name = $"sandwich ({kind})";
        if (information is Triangle whole)
            return WithSandwich(CovarianceRoot.Of(RootByRow(whole, squares), whole.Size), name);

        IEnumerable<int[]> rows = Enumerable.Range(0, squares.Length).Select(i => new[] { i });
        return WithSandwich(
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

        CovarianceRoot covariance = information is Triangle whole
            ? CovarianceRoot.Of(RootByCluster(whole, clusters, inflated), whole.Size)
            : Absorbed(clusters, inflated, root => RootByCluster(root, clusters, inflated));

        return WithSandwich(covariance, $"clustered by {Describe(labels, clusters)}", WarningsOf(labels, clusters));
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
        double[][] meat =
        [
            .. MeatBy(rows)
                .Zip(MeatBy(columns), MeatBy(cells))
                .Select(row => row.First.Plus(row.Second).Minus(row.Third)),
        ];
        (double[][] vectors, bool isRepaired) = TwoWayMeat.Root(
            inverse.Vectors,
            meat,
            ZeroVarianceShare * source.Dispersion
        );
        FitWarning[] warnings =
        [
            .. WarningsOf(first, rows),
            .. WarningsOf(second, columns),
            .. isRepaired ? [Repaired] : Array.Empty<FitWarning>(),
        ];
        return WithSandwich(
            CovarianceRoot.Of(vectors, information.Size),
            $"clustered by {Describe(first, rows)} and by {Describe(second, columns)}",
            warnings
        );

        double[][] MeatBy(int[][] clusters)
        {
            var sums = new ClusterMeat(sample.Design, inverse);
            sums.Sum(clusters, InflatedFor(clusters));
            return sums.Meat;
        }
    }

    private static FitWarning Repaired =>
        FitWarning.Of(
            WarningCode.Accuracy,
            $"The two-way covariance had negative eigenvalues, as it may with few clusters. They were set to "
                + $"zero, as by vcovCL(fix = TRUE)."
        );

    private static string Describe(Column labels, int[][] clusters) =>
        Message.Text($"{labels.Name} ({clusters.Length} clusters)");

    private static FitWarning[] WarningsOf(Column labels, int[][] clusters) =>
        clusters.Length < LeastSoundClusters
            ? [.. FitWarning.OfLabels(labels), FewClusters(labels.Name, clusters.Length)]
            : FitWarning.OfLabels(labels);

    private static FitWarning FewClusters(string column, int count) =>
        FitWarning.Of(
            WarningCode.Accuracy,
            $"Column '{column}' has only {count} clusters. With fewer than about {LeastSoundClusters}, clustered standard "
                + $"errors tend to be too small."
        );

    private static FitWarning NoVariance(string[] names) =>
        FitWarning.Of(
            WarningCode.Accuracy,
            $"No standard error for {Spelling.List(names)}: the scores cancel within every cluster or row, as when a "
                + $"level is a cluster of its own, so the sandwich variance is zero.",
            names
        );

    private int[][] ClustersBy(Column labels)
    {
        int[][] clusters = sample.GroupsBy(labels, "cluster");
        if (clusters.Length < 2)
        {
            throw Error.Request(
                $"Column '{labels.Name}' puts every row in one cluster. A clustered covariance needs at least two."
            );
        }
        return clusters;
    }

    private double[] InflatedFor(int[][] clusters) =>
        scores.Times(Math.Sqrt(clusters.Length / (clusters.Length - 1.0)));

    private double[][] RootByRow(Triangle whole, double[] squares)
    {
        Design design = sample.Design.WithoutAbsorbing();
        Evaluation gram = RowObjective.Gram(design, i => squares[i], byQr: !whole.IsWellConditioned, Resources.All);
        double[][] basis = whole.InverseRoot();
        return RootOf(basis, InBasis(gram, basis));
    }

    private double[][] RootByCluster(Triangle whole, int[][] clusters, double[] rowScores)
    {
        InverseParts inverse = whole.Inverse();
        var sums = new ClusterMeat(sample.Design, inverse);
        sums.Sum(clusters, rowScores);
        return RootOf(inverse.Vectors, sums.Meat);
    }

    private double[][] RootOf(double[][] basis, double[][] meat) =>
        SandwichAlgebra.Root(basis, meat, leastPivot: ZeroVarianceShare * source.Dispersion);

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
        double[][] vectors = RootOf(inverse.Vectors, sums.Meat);
        double[] variances = CovarianceRoot.Of(vectors, information.Size).Variances.Plus(sums.LevelVariances);
        if (information.Size <= Limits.Coefficients)
            return new(variances, () => new(wholeRoot(information.AsTriangle("A sandwich covariance"))));

        double[] unknownAtLevels = Array.ConvertAll(inverse.Diagonal!, value => value == 0 ? 0 : double.NaN);
        return new(variances, () => new(vectors, unknownAtLevels));
    }

    // Each repeat of a row counts as a row of its own, with its share of the score and of the leverage.
    private double[] AdjustedSquaredScores(Sandwich kind)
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

    // B′MB, as (MB)′B from the matrix itself, or as (RB)′(RB) from its root R.
    private static double[][] InBasis(Evaluation gram, double[][] basis)
    {
        double[] matrixOrRoot = gram.Matrix ?? gram.Upper!;
        double[][] left = Array.ConvertAll(basis, vector => SandwichAlgebra.Multiply(matrixOrRoot, vector));
        double[][] right = gram.Matrix is null ? left : basis;
        return Array.ConvertAll(left, InnerProducts);

        double[] InnerProducts(double[] vector) => Array.ConvertAll(right, other => VectorOps.Dot(vector, other));
    }

    private Estimates WithSandwich(CovarianceRoot covariance, string name, params FitWarning[] warnings)
    {
        double[] variances = covariance.Variances;
        int[] withoutVariance =
        [
            .. information.Columns.Where(j => double.IsFinite(fit.Estimates.Values[j]) && IsZero(j)),
        ];
        foreach (int j in withoutVariance)
            variances[j] = double.NaN;
        if (withoutVariance.Length > 0)
            warnings = [.. warnings, NoVariance(Array.ConvertAll(withoutVariance, fit.Estimates.NameOf))];

        FitWarning[] earlier = [.. fit.Warnings.Except(fit.Estimates.CovarianceWarnings)];
        FitWarning[] added =
        [
            .. warnings.ExceptBy(earlier.Select(warning => warning.Message), warning => warning.Message),
        ];
        return fit.Estimates with
        {
            Covariance = covariance,
            CovarianceName = name,
            TestDf = double.PositiveInfinity,
            Warnings = [.. earlier, .. added],
            CovarianceWarnings = added,
        };
        bool IsZero(int j) => variances[j] <= ZeroVarianceShare * source.Dispersion * information.Variances[j];
    }
}
