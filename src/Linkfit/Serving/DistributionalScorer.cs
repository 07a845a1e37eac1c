using Linkfit.CompilerServices;

namespace Linkfit;

/// <summary>Scores one record at a time from a density of several parameters. It is thread-safe, and allocates nothing.</summary>
/// <typeparam name="T">The record type.</typeparam>
public sealed class DistributionalScorer<T>
{
    private readonly DensityKernel density;
    private readonly Func<T, double> mean;
    private readonly Func<T, double>[] parameters;
    private readonly Func<T, double>[] linearPredictors;

    internal DistributionalScorer(
        DensityKernel density,
        Func<T, double> mean,
        Func<T, double>[] parameters,
        Func<T, double>[] linearPredictors
    )
    {
        this.density = density;
        this.mean = mean;
        this.parameters = parameters;
        this.linearPredictors = linearPredictors;
    }

    /// <inheritdoc cref="Scorer{T}.Mean"/>
    public double Mean(T record) => mean(Records.NotNull(record));

    /// <summary>The value of one parameter, such as "zero".</summary>
    /// <exception cref="LinkfitException">The density has no such parameter, or the record is refused as by <see cref="Mean"/>.</exception>
    public double Parameter(T record, string name) => parameters[density.IndexOf(name)](Records.NotNull(record));

    /// <summary>The linear predictor of one parameter, with its offset.</summary>
    /// <inheritdoc cref="Parameter" path="/exception"/>
    public double LinearPredictor(T record, string parameter) =>
        linearPredictors[density.IndexOf(parameter)](Records.NotNull(record));
}
