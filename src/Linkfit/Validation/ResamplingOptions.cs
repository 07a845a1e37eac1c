using Linkfit.Numerics;

namespace Linkfit;

/// <summary>What every resampling method takes. For a given seed the result is the same on any number of threads.</summary>
public sealed record ResamplingOptions
{
    /// <summary>Seeds the random numbers.</summary>
    public int Seed { get; init; }

    /// <summary>The most threads to use, or null for one a core.</summary>
    public int? Threads { get; init; }

    /// <summary>Told of finished folds or replicates, possibly from several threads.</summary>
    public IProgress<FitProgress>? Progress { get; init; }

    /// <summary>Stops the work with an <see cref="OperationCanceledException"/>.</summary>
    public CancellationToken CancellationToken { get; init; }

    /// <summary>Runs numbered jobs in parallel. Each gets its own random stream, and the options for its fits.</summary>
    internal T[] Run<T>(string stage, int count, FitOptions fitting, Func<int, SeededRandom, FitOptions, T> job)
    {
        if (count is < 1 or > 10_000_000)
            throw Error.Request($"The number of replicates is {count}. It must be from 1 to 10,000,000.");
        Resources resources = (fitting with { Threads = Threads, CancellationToken = CancellationToken }).Checked().Resources;
        FitOptions each = fitting with { Threads = Math.Max(1, resources.Threads / count), CancellationToken = CancellationToken };
        var results = new T[count];
        int done = 0;
        Chunks.Run(count, resources, (_, k) =>
        {
            results[k] = job(k, new(Seed, k), each);
            if (Progress is not null && Interlocked.Increment(ref done) is var finished && (finished == count || finished % Math.Max(1, count / 200) == 0))
                Progress.Report(new(stage, finished, count));
        });
        return results;
    }
}

/// <summary>How rows are split into folds. Each repeat of a row with a frequency is placed on its own.</summary>
public sealed record Folds
{
    private Folds()
    {
    }

    /// <summary>Each row, or each group, is a fold.</summary>
    public static Folds LeaveOneOut { get; } = new();

    /// <summary>Whether each fold gets its share of every class, or for a numeric response, of its whole range.</summary>
    public bool Stratified { get; init; }

    /// <summary>A column whose equal values stay in one fold, such as the patient of repeated visits.</summary>
    public string? Groups { get; init; }

    internal int? Count { get; private init; }

    internal double? HeldShare { get; private init; }

    /// <summary>k folds of nearly equal size.</summary>
    public static Folds Of(int count) => count >= 2 ? new() { Count = count } : throw Error.Request($"The number of folds is {count}. It must be at least 2.");

    /// <summary>One split, which holds out this share of the rows.</summary>
    public static Folds Holdout(double share) =>
        share is > 0 and < 1 ? new() { HeldShare = share } : throw Error.Request($"The share to hold out is {share}. It must lie between 0 and 1.");
}
