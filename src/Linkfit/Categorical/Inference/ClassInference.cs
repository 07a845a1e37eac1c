using Linkfit.Categorical;
using Linkfit.Fitting;
using Linkfit.Inference;
using Linkfit.Numerics;

namespace Linkfit;

/// <summary>The tests and covariances of a GLM, for unpenalised multinomial and ordinal fits.</summary>
public static class ClassInference
{
    /// <summary>
    /// Tests each term, in all its classes together, by refitting without it. The deviances are −2 times the log-
    /// likelihood. Under a sandwich covariance, the tests are Wald's with that covariance.
    /// </summary>
    public static IReadOnlyList<AnovaRow> Anova(
        this CategoricalFit fit,
        AnovaKind kind = AnovaKind.Sequential,
        CancellationToken cancellationToken = default
    )
    {
        var refits = new ClassRefits(fit, TermTests.Purpose, cancellationToken);
        return new TermTests(fit, kind).ByRefits(
            refits,
            fit.Estimates.CovarianceName is null ? null : fit.Training!.Information()
        );
    }

    /// <summary>The fit with a sandwich covariance, which must be HC0 or HC1.</summary>
    public static CategoricalFit WithCovariance(this CategoricalFit fit, Sandwich kind) =>
        fit.With(EstimatorOf(fit).ByRow(kind));

    /// <inheritdoc cref="RobustCovariances.WithClusters(GlmFit, string)"/>
    public static CategoricalFit WithClusters(this CategoricalFit fit, string column) =>
        fit.With(EstimatorOf(fit).ByCluster(RobustCovariances.ClustersOf(fit, column)));

    /// <inheritdoc cref="RobustCovariances.WithClusters(GlmFit, string, string)"/>
    public static CategoricalFit WithClusters(this CategoricalFit fit, string first, string second) =>
        fit.With(
            EstimatorOf(fit)
                .ByTwoClusters(RobustCovariances.ClustersOf(fit, first), RobustCovariances.ClustersOf(fit, second))
        );

    /// <summary>
    /// The deviance and Pearson tests over the patterns of the predictors, if enough rows share them. Otherwise Fagerland
    /// and Hosmer's form of Hosmer and Lemeshow's test.
    /// </summary>
    public static GoodnessOfFit GoodnessOfFit(this CategoricalFit fit) =>
        new ClassGoodness(fit, Comparisons.MaximumLikelihoodSample(fit, "A goodness-of-fit test")).Test();

    /// <summary>The usual pseudo-R² measures, against the model with only intercepts.</summary>
    public static PseudoRSquared PseudoRSquared(this CategoricalFit fit)
    {
        var refits = new ClassRefits(fit, "A pseudo-R²", CancellationToken.None);
        double nullLogLikelihood = -refits.On(refits.Sample.Design.HasIntercept ? [0] : []).Deviance / 2;
        return FitMeasures.PseudoRSquaredOf(
            fit,
            nullLogLikelihood,
            ofDeviance: 1 - fit.LogLikelihood / nullLogLikelihood
        );
    }

    private static SandwichEstimator EstimatorOf(CategoricalFit fit)
    {
        const string Purpose = "A sandwich covariance";
        Sample sample = Comparisons.MaximumLikelihoodSample(fit, Purpose);
        Triangle information = fit.Training!.Information()
            ?? throw Error.Request($"{Purpose} needs a fit that has standard errors.");
        var gradients = new ClassGradients(fit, sample.Design, sample.Offset);
        Design scores = gradients.Of(ClassOf, i =>
            sample.WeightOf(sample.Rows[i]) / gradients.Probabilities[i][ClassOf(i)]
        );
        return new(fit, RowScores.OfGradients(fit, sample with { Design = scores }, information));

        int ClassOf(int i) => (int)sample.Y[sample.Rows[i]];
    }
}
