using Linkfit.Fitting;
using Linkfit.Inference;

namespace Linkfit;

/// <summary>
/// Covariances that stay right when the variance function is wrong. Each returns a new fit, whose tests use z.
/// </summary>
public static class RobustCovariances
{
    /// <summary>The fit with a sandwich covariance.</summary>
    public static GlmFit WithCovariance(this GlmFit fit, Sandwich kind) =>
        fit.With(fit.IsStreamed ? new PagedSandwich(fit).ByRow(kind) : EstimatorOf(fit).ByRow(kind));

    /// <summary>The fit with a sandwich covariance, which must be HC0 or HC1.</summary>
    public static DistributionalFit WithCovariance(this DistributionalFit fit, Sandwich kind) =>
        new(EstimatorOf(fit).ByRow(kind), fit.Density, fit.Training);

    /// <summary>
    /// The fit with a covariance that allows any correlation within clusters: HC0 by cluster, times G/(G − 1).
    /// </summary>
    /// <param name="fit">A fit to a table, or to streamed rows.</param>
    /// <param name="column">The table's column that names each row's cluster.</param>
    public static GlmFit WithClusters(this GlmFit fit, string column) =>
        fit.IsStreamed ? fit.With(new PagedSandwich(fit).ByCluster(column)) : fit.WithClusters(ClustersOf(fit, column));

    /// <summary>
    /// The fit with a covariance that allows any correlation between rows that share either of two clusters, such as a
    /// firm or a year: the covariances by each, less that by both.
    /// </summary>
    /// <param name="fit">A fit to a table, or to streamed rows.</param>
    /// <param name="first">One of the table's columns that name clusters.</param>
    /// <param name="second">The other.</param>
    public static GlmFit WithClusters(this GlmFit fit, string first, string second) =>
        fit.With(
            fit.IsStreamed
                ? new PagedSandwich(fit).ByTwoClusters(first, second)
                : EstimatorOf(fit).ByTwoClusters(ClustersOf(fit, first), ClustersOf(fit, second))
        );

    /// <summary>
    /// The fit with a covariance that allows any correlation within clusters: HC0 by cluster, times G/(G − 1).
    /// </summary>
    /// <param name="fit">Any fit.</param>
    /// <param name="clusters">The cluster of each input row.</param>
    public static GlmFit WithClusters(this GlmFit fit, Column clusters) =>
        fit.With(EstimatorOf(fit).ByCluster(clusters));

    /// <inheritdoc cref="WithClusters(GlmFit, string)"/>
    public static DistributionalFit WithClusters(this DistributionalFit fit, string column) =>
        fit.WithClusters(ClustersOf(fit, column));

    /// <inheritdoc cref="WithClusters(GlmFit, string, string)"/>
    public static DistributionalFit WithClusters(this DistributionalFit fit, string first, string second) =>
        new(EstimatorOf(fit).ByTwoClusters(ClustersOf(fit, first), ClustersOf(fit, second)), fit.Density, fit.Training);

    /// <inheritdoc cref="WithClusters(GlmFit, Column)"/>
    public static DistributionalFit WithClusters(this DistributionalFit fit, Column clusters) =>
        new(EstimatorOf(fit).ByCluster(clusters), fit.Density, fit.Training);

    internal static Column ClustersOf(ModelFit fit, string column)
    {
        Table? table = (fit.Sample ?? throw GlmFit.WithoutRows("A clustered covariance")).Table;
        return table?[column] ?? throw Error.Request($"A Design has no named columns. Pass the clusters as a Column.");
    }

    private static GlmFit With(this GlmFit fit, Estimates estimates) => new(estimates, fit.Facts, fit.Training);

    private static SandwichEstimator EstimatorOf(GlmFit fit) => new(fit, RowScores.Of(fit));

    private static SandwichEstimator EstimatorOf(DistributionalFit fit) => new(fit, RowScores.Of(fit));
}
