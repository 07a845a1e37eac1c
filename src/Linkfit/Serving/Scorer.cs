namespace Linkfit;

/// <summary>Scores one record at a time from a GLM. It is thread-safe, and allocates nothing.</summary>
/// <typeparam name="T">The record type.</typeparam>
public sealed class Scorer<T>
{
    private readonly Func<T, double> mean;
    private readonly Func<T, double> linearPredictor;

    internal Scorer(Func<T, double> mean, Func<T, double> linearPredictor)
    {
        this.mean = mean;
        this.linearPredictor = linearPredictor;
    }

    /// <summary>The mean of the response. It is NaN if a value is missing, or if the fit does not determine it.</summary>
    /// <exception cref="LinkfitException">The record has a level that the model was not fitted to, or a term is not finite.</exception>
    public double Mean(T record) => mean(Records.NotNull(record));

    /// <summary>η, with the offset.</summary>
    /// <inheritdoc cref="Mean" path="/exception"/>
    public double LinearPredictor(T record) => linearPredictor(Records.NotNull(record));
}

/// <summary>Checks the argument of a scorer.</summary>
internal static class Records
{
    public static T NotNull<T>(T record) => record ?? throw new ArgumentNullException(nameof(record));
}
