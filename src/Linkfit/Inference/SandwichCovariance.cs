using Linkfit.Fitting;
using Linkfit.Numerics;

namespace Linkfit.Inference;

/// <summary>The meat of a sandwich by the clusters of one column, with any factor for their number.</summary>
internal sealed record ClusteredMeat(string Column, int Count, double[][] Meat, FitWarning[] LabelWarnings);

/// <summary>Turns a meat into a fit's covariance, with its name and its warnings.</summary>
/// <param name="fit">The fit.</param>
/// <param name="information">That of its coefficients, for a dispersion of 1.</param>
/// <param name="dispersion">The scale of its own covariance.</param>
internal sealed class SandwichCovariance(ModelFit fit, Factorisation information, double dispersion)
{
    /// <summary>With fewer clusters than this, the usual rule of thumb, their tests reject too often.</summary>
    private const int LeastSoundClusters = 30;

    /// <summary>
    /// A variance below this share of the model's own is zero. The scores' sums miss zero by up to 1e-7 standard errors,
    /// which is where the fit stops.
    /// </summary>
    private const double ZeroVarianceShare = 1e-13;

    private static FitWarning Repaired =>
        FitWarning.Of(
            WarningCode.Accuracy,
            $"The two-way covariance had negative eigenvalues, as it may with few clusters. They were set to "
                + $"zero, as by vcovCL(fix = TRUE)."
        );

    public static void RequireClusters(string column, int count)
    {
        if (count < 2)
        {
            throw Error.Request(
                $"Column '{column}' puts every row in one cluster. A clustered covariance needs at least two."
            );
        }
    }

    /// <summary>The root of B·M·B′.</summary>
    public double[][] RootOf(double[][] basis, double[][] meat) =>
        SandwichAlgebra.Root(basis, meat, leastPivot: ZeroVarianceShare * dispersion);

    public Estimates Of(double[][] basis, double[][] meat, string name) =>
        Of(CovarianceRoot.Of(RootOf(basis, meat), information.Size), name);

    public Estimates ByCluster(double[][] basis, ClusteredMeat clusters) =>
        ByCluster(CovarianceRoot.Of(RootOf(basis, clusters.Meat), information.Size), clusters);

    /// <summary>For a covariance that is formed already, so that the clusters' own meat is not read.</summary>
    public Estimates ByCluster(CovarianceRoot covariance, ClusteredMeat clusters) =>
        Of(covariance, $"clustered by {Describe(clusters)}", WarningsOf(clusters));

    /// <summary>The covariances by each of two ways of clustering, less that by their cells.</summary>
    public Estimates ByTwoClusters(double[][] basis, ClusteredMeat first, ClusteredMeat second, double[][] ofCells)
    {
        double[][] meat =
        [
            .. first.Meat.Zip(second.Meat, ofCells).Select(row => row.First.Plus(row.Second).Minus(row.Third)),
        ];
        (double[][] vectors, bool isRepaired) = TwoWayMeat.Root(basis, meat, ZeroVarianceShare * dispersion);
        FitWarning[] warnings =
        [
            .. WarningsOf(first),
            .. WarningsOf(second),
            .. isRepaired ? [Repaired] : Array.Empty<FitWarning>(),
        ];
        return Of(
            CovarianceRoot.Of(vectors, information.Size),
            $"clustered by {Describe(first)} and by {Describe(second)}",
            warnings
        );
    }

    public Estimates Of(CovarianceRoot covariance, string name, params FitWarning[] warnings)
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

        bool IsZero(int j) => variances[j] <= ZeroVarianceShare * dispersion * information.Variances[j];
    }

    private static string Describe(ClusteredMeat clusters) =>
        Message.Text($"{clusters.Column} ({clusters.Count} clusters)");

    private static FitWarning[] WarningsOf(ClusteredMeat clusters) =>
        clusters.Count < LeastSoundClusters
            ? [.. clusters.LabelWarnings, FewClusters(clusters.Column, clusters.Count)]
            : clusters.LabelWarnings;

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
}
