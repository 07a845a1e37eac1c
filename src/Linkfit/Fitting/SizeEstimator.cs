using Linkfit.Numerics;
using Linkfit.Solvers;

namespace Linkfit.Fitting;

/// <summary>
/// Estimates a family's free constant by maximum likelihood, alternating with the coefficients as MASS does. The two are
/// orthogonal, so a few rounds suffice, and the standard error takes the means as fixed. Steps are in the log of the size.
/// </summary>
internal sealed class SizeEstimator(Sample sample, Func<double, IFamily> withSize, Resources resources)
{
    /// <summary>Five points this far apart give the derivatives to about nine digits.</summary>
    private const double Spacing = 0.01;

    /// <summary>
    /// A step this short changes the size in its ninth digit, which is as far as the derivatives reach.
    /// </summary>
    private const double Tolerance = 1e-8;

    /// <summary>The likelihood is far from quadratic over a longer step.</summary>
    private const double MaxStep = 1;

    /// <summary>Enough for steps of <see cref="MaxStep"/> to cross the whole range.</summary>
    private const int MaxRounds = 100;

    /// <summary>
    /// With a size this many times the largest count, the variance is the Poisson's to six digits in every row.
    /// </summary>
    private const double PoissonSizeFactor = 1e6;

    /// <summary>
    /// A tiny size is a real estimate, unlike a huge one, so the range reaches this much further down.
    /// </summary>
    private const double ExtraRangeBelow = 5;

    /// <summary>A row's log-density is a difference of log-gammas, and is trusted to this share.</summary>
    private const double DensityRounding = 1e-11;

    /// <summary>
    /// A second difference is noisier than a first by the spacing's reciprocal, and this allows ten times that.
    /// </summary>
    private const double CurvatureNoiseFactor = 1e3;

    /// <summary>
    /// A slope lost in rounding marks an optimum only if its step is this short. Otherwise the likelihood is levelling
    /// off.
    /// </summary>
    private const double FlatStep = 1e-3;

    /// <summary>
    /// Steps that have stopped shrinking are rounding if under 1e-4 standard errors. This is that, squared.
    /// </summary>
    private const double StalledDecrement = 1e-8;

    /// <summary>The likelihood is scanned for other peaks at this spacing, which is less than a peak's width.</summary>
    private const double ScanSpacing = 1;

    /// <summary>The scan starts at a size of 0.001. A climb from there still finds a peak below it.</summary>
    private const double LeastScannedLogSize = -7;

    /// <summary>
    /// Up to this many rows, the scan refits the coefficients at each size. With more, it takes the better of two sets
    /// of means: those of the peak found, and those fitted at the end of the scan on that side of it.
    /// </summary>
    private const int MaxRowsToRefit = 2000;

    /// <summary>A log-likelihood must be higher by this share to count as higher, and not as rounding.</summary>
    private const double ClearGain = 1e-7;

    /// <summary>
    /// With more rows than that, the means are also held while the steps in the size are longer than this.
    /// </summary>
    private const double RefitStep = 1e-3;

    private readonly CountLikelihood? counts = sample.Rows.Paged is null ? new(sample, resources) : null;

    private double? greatestCount;

    private double GreatestCount => greatestCount ??= counts?.Greatest ?? sample.Rows.All.Max(row => sample.Y[row]);

    private double Ceiling => Math.Log(PoissonSizeFactor * Math.Max(1, GreatestCount));

    private bool RefitsAtEverySize => sample.Rows.Count <= MaxRowsToRefit;

    /// <summary>Climbs from a size of 1, and then from any other peak that a scan shows.</summary>
    /// <param name="solve">Fits the coefficients under a family, from a start if there is one.</param>
    /// <param name="isPenalised">Whether that adds a penalty, so that the likelihood cannot rank the peaks.</param>
    public ConstantEstimate Estimate(Func<IFamily, double[]?, Solution> solve, bool isPenalised)
    {
        ConstantEstimate best = Climb(solve, logSize: 0);
        if (isPenalised || best.Solution.Outcome != Outcome.Converged)
            return best;

        double highest = MeansOf(best.Solution).LogLikelihoods(best.Family)[0];
        foreach (double logSize in OtherPeaks(solve, best))
        {
            ConstantEstimate other = Climb(solve, logSize);
            double height =
                other.Solution.Outcome == Outcome.Converged
                    ? MeansOf(other.Solution).LogLikelihoods(other.Family)[0]
                    : double.NaN;
            if (!IsClearlyAbove(height, highest))
                continue;
            best = other;
            highest = height;
        }
        return best;
    }

    private static bool IsClearlyAbove(double height, double other) =>
        height - other > ClearGain * (1 + Math.Abs(other));

    private HeldMeans MeansOf(Solution solution) => new(sample, solution, counts, resources);

    private IFamily[] FamiliesAt(IEnumerable<double> logSizes) =>
        [.. logSizes.Select(logSize => withSize(Math.Exp(logSize)))];

    /// <summary>
    /// The logs of the sizes at which the likelihood stops rising, apart from the peak already found.
    /// </summary>
    private List<double> OtherPeaks(Func<IFamily, double[]?, Solution> solve, ConstantEstimate found)
    {
        double foundLogSize = Math.Min(Math.Log(found.Coefficient.Estimate), Ceiling);
        double[] scanned =
        [
            .. Enumerable.InfiniteSequence(LeastScannedLogSize, ScanSpacing).TakeWhile(logSize => logSize < Ceiling),
        ];

        List<double> peaks = [];
        double previous = double.NaN;
        bool wasRising = true;
        foreach ((double logSize, double height) in scanned.Zip(Heights(solve, found.Solution, scanned, foundLogSize)))
        {
            bool isRising = double.IsNaN(previous) || IsClearlyAbove(height, previous);
            if (wasRising && !isRising)
                peaks.Add(logSize - ScanSpacing);
            wasRising = isRising;
            previous = height;
        }

        if (wasRising)
            peaks.Add(Ceiling - ScanSpacing / 2);
        return peaks.FindAll(peak => Math.Abs(peak - foundLogSize) > ScanSpacing);
    }

    private IEnumerable<double> Heights(
        Func<IFamily, double[]?, Solution> solve,
        Solution found,
        double[] logSizes,
        double foundLogSize
    )
    {
        if (RefitsAtEverySize)
            return logSizes.SelectMany(logSize => WithMeansOf(logSize, [logSize]));

        double[] below = Array.FindAll(logSizes, logSize => logSize < foundLogSize);
        double[] withEndMeans =
        [
            .. WithMeansOf(LeastScannedLogSize, below),
            .. WithMeansOf(Ceiling, logSizes[below.Length..]),
        ];
        return MeansOf(found).LogLikelihoods(FamiliesAt(logSizes)).Zip(withEndMeans, double.MaxNumber);

        double[] WithMeansOf(double fitted, double[] tried) =>
            tried is []
                ? []
                : MeansOf(solve(withSize(Math.Exp(fitted)), found.Converged ? found.Beta : null))
                    .LogLikelihoods(FamiliesAt(tried));
    }

    private ConstantEstimate Climb(Func<IFamily, double[]?, Solution> solve, double logSize)
    {
        double curvature = 0;
        bool found = false;
        Solution solution = solve(withSize(Math.Exp(logSize)), null);
        int iterations = solution.Iterations;
        HeldMeans means = MeansOf(solution);
        bool meansAreFresh = true;
        double lastFreshStep = double.PositiveInfinity;
        for (int round = 0; round < MaxRounds && !found; round++)
        {
            if (solution.Outcome != Outcome.Converged || !IsInRange(logSize))
                break;
            Derivatives here = DerivativesAt(logSize, means);
            double step = here.Step;
            logSize += step;
            curvature = here.Curvature;
            bool hasStalled =
                Math.Abs(step) > Math.Abs(lastFreshStep) / 2 && step * step * curvature < StalledDecrement;
            bool isRounding = (here.IsFlat || hasStalled) && Math.Abs(step) < FlatStep;
            found = meansAreFresh && (Math.Abs(step) < Tolerance || isRounding);
            lastFreshStep = meansAreFresh ? step : double.PositiveInfinity;

            meansAreFresh = RefitsAtEverySize || Math.Abs(step) < RefitStep || !IsInRange(logSize);
            if (!meansAreFresh)
                continue;
            solution = solve(withSize(Math.Exp(logSize)), solution.Converged ? solution.Beta : null);
            iterations += solution.Iterations;
            means = MeansOf(solution);
        }

        double size = Math.Exp(logSize);
        solution = solution with { Iterations = iterations };
        if (found)
            return new(withSize(size), solution, WithInterval(size, curvature));
        if (logSize >= Ceiling)
            return new(withSize(size), solution, WithoutInterval(double.PositiveInfinity));
        if (solution.Outcome == Outcome.Converged)
            solution = solution with { Outcome = Outcome.Stuck };
        return new(withSize(size), solution, WithoutInterval(size));
    }

    private bool IsInRange(double logSize) => logSize > -(Ceiling + ExtraRangeBelow) && logSize < Ceiling;

    // The interval is Wald's for the log of the size.
    private static Coefficient WithInterval(double size, double curvature)
    {
        double error = size / Math.Sqrt(curvature);
        double halfWidth =
            Distributions.CriticalValue(Coefficient.DefaultLevel, double.PositiveInfinity) * error / size;
        return WithoutInterval(size) with
        {
            StdError = error,
            Lower = size * Math.Exp(-halfWidth),
            Upper = size * Math.Exp(halfWidth),
        };
    }

    private static Coefficient WithoutInterval(double size) =>
        new("size", size, double.NaN, double.NaN, double.NaN, double.NaN, double.NaN);

    // Five-point differences of the log-likelihood, with the means held.
    private Derivatives DerivativesAt(double logSize, HeldMeans means)
    {
        double[] heights = means.LogLikelihoods(
            FamiliesAt(Enumerable.Range(-2, 5).Select(spacings => logSize + spacings * Spacing))
        );
        (double farBelow, double below) = (heights[0], heights[1]);
        double centre = heights[2];
        (double above, double farAbove) = (heights[3], heights[4]);

        return new(
            Slope: (8 * (above - below) - (farAbove - farBelow)) / (12 * Spacing),
            Curvature: (30 * centre - 16 * (above + below) + farAbove + farBelow) / (12 * Spacing * Spacing),
            SlopeNoise: DensityRounding * Math.Abs(centre) / Math.Sqrt(sample.Rows.Count) / Spacing
        );
    }

    /// <summary>
    /// The log-likelihood's slope, minus its second derivative, and how much of the slope may be rounding.
    /// </summary>
    private readonly record struct Derivatives(double Slope, double Curvature, double SlopeNoise)
    {
        public bool IsFlat => Math.Abs(Slope) < SlopeNoise;

        /// <summary>Newton's step or, where the likelihood is not clearly concave, a full one uphill.</summary>
        public double Step
        {
            get
            {
                if (Curvature < CurvatureNoiseFactor * SlopeNoise)
                    return Slope < -SlopeNoise ? -MaxStep : MaxStep;
                return Math.Clamp(Slope / Curvature, -MaxStep, MaxStep);
            }
        }
    }
}
