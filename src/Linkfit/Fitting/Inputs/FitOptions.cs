using Linkfit.Numerics;
using Linkfit.Solvers;

namespace Linkfit;

/// <summary>How to fit. The defaults give R's maximum-likelihood fit, on all cores.</summary>
public sealed record FitOptions
{
    /// <summary>Each thread has buffers of its own, so a mistyped number of them must not exhaust the memory.</summary>
    private const int MaxThreads = 1024;

    internal static readonly FitOptions Default = new();

    /// <summary>The column of prior weights; for a proportion, its trials. A row of weight 0 is left out.</summary>
    public string? Weights { get; init; }

    /// <summary>The column that says how many times each row was observed.</summary>
    public string? Frequency { get; init; }

    /// <summary>
    /// A condition, such as "age > 30 &amp; region != 'north'". Only the rows in which it holds are fitted, and levels,
    /// knots and scales are learnt from them alone.
    /// </summary>
    public string? Subset { get; init; }

    /// <summary>
    /// Whether levels keep the order that their source gave them, as an enum or a Parquet factor does, and are not
    /// sorted.
    /// </summary>
    public bool SourceOrder { get; init; }

    /// <summary>For each column named, the level that the others are compared with, in place of the first.</summary>
    public IReadOnlyDictionary<string, string>? ReferenceLevels { get; init; }

    /// <summary>Adds (ridge/2)·‖β‖² to half the deviance.</summary>
    public double Ridge { get; init; }

    /// <summary>Adds lasso·‖β‖₁ to half the deviance. With a ridge as well, this is the elastic net.</summary>
    public double Lasso { get; init; }

    /// <summary>Whether the penalties apply to the intercept too.</summary>
    public bool PenalizeIntercept { get; init; }

    /// <summary>
    /// Whether to penalise as if each column had a standard deviation of 1. Coefficients stay on the original scale.
    /// </summary>
    public bool Standardize { get; init; }

    /// <summary>The terms or coefficients that the ridge and the lasso leave alone.</summary>
    public IReadOnlyList<string>? Unpenalized { get; init; }

    /// <summary>
    /// For a GLM, the range of each coefficient named. A term's name stands for all its coefficients.
    /// </summary>
    public IReadOnlyDictionary<string, Bound>? Bounds { get; init; }

    /// <summary>
    /// For a GLM, the way that each term named must go: a number, a factor in the order of its levels, or a spline.
    /// </summary>
    public IReadOnlyDictionary<string, Monotonicity>? Monotone { get; init; }

    /// <summary>Whether to use Firth's bias reduction, whose estimates stay finite under separation.</summary>
    public bool Firth { get; init; }

    /// <summary>The method that finds the optimum.</summary>
    public Solver Solver { get; init; }

    /// <summary>
    /// The step factor ν of Newton, steepest ascent and stochastic gradient. When null it is 1 for Newton, and chosen
    /// for the others.
    /// </summary>
    public double? LearningRate { get; init; }

    /// <summary>The rows in each step of stochastic gradient.</summary>
    public int BatchSize { get; init; } = 32;

    /// <summary>Seeds the shuffling of stochastic gradient.</summary>
    public int Seed { get; init; }

    /// <summary>The coefficients to start from. None are needed.</summary>
    public IReadOnlyList<double>? Start { get; init; }

    /// <summary>
    /// The most iterations. When null it is 200 for the Newton methods, 1,000 epochs for stochastic gradient and 10,000
    /// otherwise.
    /// </summary>
    public int? MaxIterations { get; init; }

    /// <summary>Whether to keep each iteration in <see cref="ModelFit.Trace"/>.</summary>
    public bool Trace { get; init; }

    /// <summary>
    /// The most threads to use, or null for one a core. The result is the same, bit for bit, for any number.
    /// </summary>
    public int? Threads { get; init; }

    /// <summary>Told of each iteration or replicate, possibly from several threads.</summary>
    public IProgress<FitProgress>? Progress { get; init; }

    /// <summary>Stops the fit with an <see cref="OperationCanceledException"/>.</summary>
    public CancellationToken CancellationToken { get; init; }

    internal bool IsPenalised => Ridge > 0 || Lasso > 0;

    internal bool IsConstrained => Bounds?.Count > 0 || Monotone?.Count > 0;

    /// <summary>For a fit of the same rows that lacks the terms which these options name.</summary>
    internal FitOptions ForNullModel => this with { Unpenalized = null, Bounds = null, Monotone = null };

    internal Resources Resources => new(Math.Min(Threads ?? Environment.ProcessorCount, MaxThreads), CancellationToken);

    internal SolverSettings ForSolvers =>
        new(Resources)
        {
            Method = Solver,
            MaxIterations = MaxIterations,
            LearningRate = LearningRate,
            BatchSize = BatchSize,
            Seed = Seed,
        };

    /// <summary>
    /// For the refits that inference makes: the same model, by the default solver, with nothing tied to the first call.
    /// </summary>
    internal FitOptions ForRefits =>
        this with
        {
            Solver = Solver == Solver.LBfgs ? Solver : default,
            LearningRate = null,
            Start = null,
            MaxIterations = null,
            Trace = false,
            Progress = null,
            CancellationToken = default,
        };

    internal FitOptions Checked()
    {
        Require(Ridge >= 0 && double.IsFinite(Ridge), "ridge", Ridge, "0 or more");
        Require(Lasso >= 0 && double.IsFinite(Lasso), "lasso", Lasso, "0 or more");
        Require(LearningRate is null or (> 0 and < double.PositiveInfinity), "learning rate", LearningRate, "positive");
        Require(BatchSize > 0, "batch size", BatchSize, "positive");
        Require(MaxIterations is null or > 0, "iteration limit", MaxIterations, "positive");
        Require(Threads is null or > 0, "number of threads", Threads, "positive");
        Require(Enum.IsDefined(Solver), "solver", (int)Solver, "a named one");
        RefuseConflicts();
        return this;
    }

    /// <summary>A copy of the user's start for a model of this many coefficients, or null if there is none.</summary>
    internal double[]? StartFor(int size)
    {
        if (Start is null)
            return null;
        if (Start.Count != size || !Start.All(double.IsFinite))
        {
            throw Error.Request(
                $"The start must be {size} finite numbers, one for each coefficient. It has {Start.Count}."
            );
        }

        return [.. Start];
    }

    private static void Require(bool holds, string name, double? value, string rule)
    {
        if (!holds)
            throw Error.Request($"The {name} is {value}. It must be {rule}.");
    }

    private void RefuseConflicts()
    {
        if (Firth && IsPenalised)
            throw Error.Request($"Firth's method is a penalty of its own, and takes no ridge or lasso.");

        bool needsDefaultSolver = Firth || Lasso > 0;
        if (needsDefaultSolver && Solver != default)
            throw Error.Request($"The lasso and Firth's method need the default solver.");

        if (IsConstrained && (Firth || Solver != default))
        {
            throw Error.Request(
                $"Bounds and monotone terms need the default solver, and do not go with Firth's method."
            );
        }

        bool takesRate = Solver is Solver.Newton or Solver.SteepestAscent or Solver.StochasticGradient;
        if (LearningRate is not null && !takesRate)
            throw Error.Request($"Only Newton, steepest ascent and stochastic gradient take a learning rate.");
    }
}
