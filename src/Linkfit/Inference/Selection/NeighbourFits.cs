using Linkfit.Fitting;
using Linkfit.Formulas;
using Linkfit.Matrices;

namespace Linkfit.Inference;

/// <summary>Fits other terms to the rows of a fit, in the way that it was made.</summary>
internal sealed record NeighbourFits
{
    private readonly Procedure procedure;
    private readonly Sample whole;
    private readonly FitOptions options;

    public NeighbourFits(ModelFit fit, string purpose, CancellationToken cancellation)
    {
        whole = Comparisons.MaximumLikelihoodSample(fit, purpose);
        if (whole.Recipe is not { } recipe)
            throw Error.Request($"{purpose} needs a formula, and this model was fitted to a Design.");
        if (fit.Estimates.CovarianceName is not null)
            throw Error.Request($"{purpose} goes by the likelihood, so it comes before a sandwich covariance.");

        procedure = fit.Procedure!;
        options = procedure.Options with { CancellationToken = cancellation };
        if (options.IsConstrained)
            throw Error.Request($"{purpose} does not go with bounds or monotone terms. Choose the terms first.");
        Terms = TermList.Of(recipe);
        Rows = whole.Rows;
    }

    /// <summary>Those of the fit.</summary>
    public TermList Terms { get; }

    public RowSet Rows { get; private init; }

    public static FitWarning Failure(string change) =>
        FitWarning.Of(
            WarningCode.FailedReplicates,
            $"The model with {change} reached no optimum, and was passed over."
        );

    public NeighbourFits OnRowsCompleteFor(TermList terms) => this with { Rows = SampleOf(terms).Rows };

    public ModelFit Fit(TermList terms)
    {
        Sample sample = SampleOf(terms);
        return procedure.Fit(sample, OptionsFor(sample));
    }

    /// <summary>A GLM under a family whose size or power is given.</summary>
    public GlmFit Fit(TermList terms, IFamily family) => Fitter.Fit(SampleOf(terms), family, options);

    private Sample SampleOf(TermList terms)
    {
        Sample sample = SampleBuilder.From(
            whole.Table!,
            terms.Text,
            options,
            procedure.Response,
            whole.Candidates,
            whole.Role,
            terms.Parts.Length,
            within: Rows
        );
        return sample with { DroppedRows = whole.DroppedRows + whole.Rows.Count - sample.Rows.Count };
    }

    // Later refits would refuse a reference level for a factor that has left the model.
    private FitOptions OptionsFor(Sample sample) =>
        options with
        {
            ReferenceLevels = options
                .ReferenceLevels?.Where(pair =>
                    SampleBuilder.IsFactor(sample.Recipe!.Learnt, whole.Table![pair.Key].Name)
                )
                .ToDictionary(),
        };
}
