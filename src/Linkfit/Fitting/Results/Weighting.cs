namespace Linkfit.Fitting;

/// <summary>Where a fit took its rows' weights from, so that other rows can be weighted alike.</summary>
/// <param name="Weights">The column of prior weights, if any.</param>
/// <param name="Frequency">The column of frequencies, if any.</param>
/// <param name="HasTrials">Whether the response gave binomial trials.</param>
internal sealed record Weighting(string? Weights, string? Frequency, bool HasTrials)
{
    public static Weighting None { get; } = new(Weights: null, Frequency: null, HasTrials: false);

    public FitOptions AsOptions() => new() { Weights = Weights, Frequency = Frequency };
}
