using Linkfit.Compiling;

namespace Linkfit;

/// <summary>Scores one record at a time from a model of classes. It is thread-safe.</summary>
/// <typeparam name="T">The record type.</typeparam>
public sealed class ClassScorer<T>
{
    // Code that is compiled at run time cannot take a span, so each thread has an array for it to write to.
    [ThreadStatic]
    private static double[]? scratch;

    private readonly Action<T, double[]> write;
    private readonly int count;

    internal ClassScorer(IReadOnlyList<string> classes, Action<T, double[]> write)
    {
        Classes = classes;
        count = classes.Count;
        this.write = write;
    }

    /// <summary>The classes, in the order of their probabilities.</summary>
    public IReadOnlyList<string> Classes { get; }

    /// <summary>Each class's probability. They are NaN if a value is missing, or if the fit does not determine them.</summary>
    /// <inheritdoc cref="Scorer{T}.Mean" path="/exception"/>
    public double[] Probabilities(T record) => Compute(record).ToArray();

    /// <summary>Writes each class's probability, and allocates nothing.</summary>
    /// <exception cref="ArgumentException">The span's length is not the number of classes.</exception>
    /// <inheritdoc cref="Scorer{T}.Mean" path="/exception"/>
    public void Probabilities(T record, Span<double> probabilities)
    {
        if (probabilities.Length != count)
            throw new ArgumentException(Message.Text($"The model has {count} classes."), nameof(probabilities));
        Compute(record).CopyTo(probabilities);
    }

    /// <summary>The class of the greatest probability, or null if there are none.</summary>
    /// <inheritdoc cref="Scorer{T}.Mean" path="/exception"/>
    public string? MostLikely(T record) =>
        ScoringFunctions.PlaceOfGreatest(Compute(record)) is >= 0 and var place ? Classes[place] : null;

    private ReadOnlySpan<double> Compute(T record)
    {
        double[] array = scratch is { } own && own.Length >= count ? own : scratch = new double[count];
        write(Records.NotNull(record), array);
        return array.AsSpan(0, count);
    }
}
