using Linkfit.Cli.Commands;
using Linkfit.Cli.Parsing;
using static Linkfit.Cli.Parsing.VerbOption;

namespace Linkfit.Cli.Options;

/// <summary>The options of fit for a sandwich covariance, and for correlated rows.</summary>
internal sealed class CovarianceOptions(Verb verb)
{
    private readonly ChoiceOption<Sandwich> covariance = new(
        verb,
        "--covariance",
        "Use a sandwich covariance.",
        Spelling.Lowercase
    );
    private readonly RepeatedOption clusters = new(
        verb,
        "--cluster",
        Verb.ColumnPlaceholder,
        "Use a covariance clustered by this column. Two columns cluster two ways."
    );
    private readonly ChoiceOption<WorkingCorrelation> correlation = new(
        verb,
        "--correlation",
        "Fit by GEE, with this working correlation within each cluster.",
        Spelling.Lowercase
    );
    private readonly TextOption time = new(
        verb,
        "--time",
        Verb.ColumnPlaceholder,
        "For ar1, each row's time. By default a cluster's rows are in order."
    );

    public VerbOption[] All => [covariance, clusters, correlation, time];

    public VerbOption Correlation => correlation;

    public void Check(ModelOptions model)
    {
        if (!model.IsGlm)
            Refuse($"does not apply to {model.Description}", correlation);
        if (!model.IsGlm && !model.IsDensity && !model.IsMultinomialOrOrdinal)
            Refuse($"does not apply to {model.Description}", covariance, clusters);
        if (clusters.IsGiven)
            Refuse("does not go with --cluster, which is a covariance of its own", covariance);
        if (clusters.Values.Length > 2)
            throw new UsageException("--cluster takes one column or two.");
        if (clusters.Values.Length != 1)
            Refuse("needs one --cluster", correlation);
        if (correlation.Value is not WorkingCorrelation.AR1)
            Refuse("needs --correlation ar1", time);

        // Reading the value is what finds a bad one.
        _ = covariance.Value;
    }

    /// <summary>A fit that did not converge is left as it is, to be printed with its warning.</summary>
    public ModelFit ApplyTo(ModelFit fit)
    {
        if (fit.HasFailed())
            return fit;
        if (correlation.Value is { } working)
            return ((GlmFit)fit).WithCorrelation(clusters.Values[0], working, time.Value, verb.Terminal.Cancellation);

        return (fit, covariance.Value, clusters.Values) switch
        {
            (GlmFit glm, { } kind, _) => glm.WithCovariance(kind),
            (GlmFit glm, _, [var column]) => glm.WithClusters(column),
            (GlmFit glm, _, [var first, var second]) => glm.WithClusters(first, second),
            (DistributionalFit density, { } kind, _) => density.WithCovariance(kind),
            (DistributionalFit density, _, [var column]) => density.WithClusters(column),
            (DistributionalFit density, _, [var first, var second]) => density.WithClusters(first, second),
            (CategoricalFit classes, { } kind, _) => classes.WithCovariance(kind),
            (CategoricalFit classes, _, [var column]) => classes.WithClusters(column),
            (CategoricalFit classes, _, [var first, var second]) => classes.WithClusters(first, second),
            _ => fit,
        };
    }
}
