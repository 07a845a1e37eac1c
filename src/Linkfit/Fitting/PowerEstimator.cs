using Linkfit.Numerics;
using Linkfit.Solvers;

namespace Linkfit.Fitting;

/// <summary>
/// Estimates the Tweedie's power by maximum likelihood, together with its dispersion. The coefficients are orthogonal to
/// both, so Newton steps in those two alternate with refits, and the standard error takes the means as fixed.
/// </summary>
internal sealed class PowerEstimator(Sample sample, Func<double, IFamily> withPower, Resources resources)
{
    /// <summary>
    /// Nearer to 1, the density is a comb whose likelihood has a peak for each lattice that the responses lie near.
    /// </summary>
    public const double Least = 1.01;

    /// <summary>Nearer to 2, it cannot be told from the gamma.</summary>
    public const double Greatest = 1.99;

    /// <summary>
    /// Central differences this wide, in log φ and as a share of the power's room, are right to seven digits.
    /// </summary>
    private const double Spacing = 2e-4;

    private const double MaxPowerStep = 0.15;
    private const double MaxLogDispersionStep = 1;

    /// <summary>A step this short is below what the differences resolve.</summary>
    private const double Tolerance = 1e-7;

    private const int MaxRounds = 100;

    /// <param name="solve">Fits the coefficients under a family, from a start if there is one.</param>
    public ConstantEstimate Estimate(Func<IFamily, double[]?, Solution> solve)
    {
        IFamily family = withPower(Tweedie.FirstPower);
        Solution solution = solve(family, null);
        int iterations = solution.Iterations;
        var at = new Point(Tweedie.FirstPower, LogDispersion: double.NaN);
        for (int round = 0; round < MaxRounds && solution.Outcome == Outcome.Converged; round++)
        {
            var likelihood = new Likelihood(sample, family.Kernel, resources);
            IEnumerable<TweedieLikelihood> pages = LikelihoodsAt(family, solution);
            if (round == 0)
                at = at with { LogDispersion = Math.Log(likelihood.Deviance(solution) / sample.Count) };

            if (!double.IsFinite(at.LogDispersion))
                break;

            var surface = new Surface(pages, TypicalLogMean(pages.First().Means), at);
            if (surface.Climb() is not { } next)
            {
                return new(
                    family,
                    solution with
                    {
                        Iterations = iterations,
                    },
                    Reported(at.Power, surface.PowerVariance)
                );
            }
            at = next;
            family = withPower(at.Power);
            solution = solve(family, solution.Converged ? solution.Beta : null);
            iterations += solution.Iterations;
        }

        Outcome outcome = solution.Outcome == Outcome.Converged ? Outcome.Stuck : solution.Outcome;
        return new(
            family,
            solution with
            {
                Outcome = outcome,
                Iterations = iterations,
            },
            Reported(at.Power, variance: double.NaN)
        );
    }

    private static double TypicalLogMean(double[] means) => Math.Log(means.Average());

    // A power has an interval, but no test.
    private IEnumerable<TweedieLikelihood> LikelihoodsAt(IFamily family, Solution solution) =>
        sample.MapPages(page =>
        {
            var likelihood = new Likelihood(page, family.Kernel, resources);
            return new TweedieLikelihood(page, likelihood.MeansAt(likelihood.EtasOf(solution)), resources);
        });

    private static Coefficient Reported(double power, double variance)
    {
        double error = power is Least or Greatest ? double.NaN : Math.Sqrt(variance);
        double halfWidth = Distributions.CriticalValue(Coefficient.DefaultLevel, double.PositiveInfinity) * error;
        return new(FamilyCatalog.Power, power, error, double.NaN, double.NaN, power - halfWidth, power + halfWidth);
    }

    private readonly record struct Point(double Power, double LogDispersion);

    /// <summary>
    /// The log-likelihood about a point. A step in the power holds the variance at a typical mean, and not φ, so that the
    /// response's units do not tie the two together.
    /// </summary>
    private sealed class Surface
    {
        private readonly IEnumerable<TweedieLikelihood> pages;
        private readonly double logMean;
        private readonly Point centre;
        private readonly double height;

        // The slopes, and minus the second derivatives.
        private readonly double powerSlope;
        private readonly double spreadSlope;
        private readonly double powerCurvature;
        private readonly double spreadCurvature;
        private readonly double crossCurvature;

        public Surface(IEnumerable<TweedieLikelihood> pages, double logMean, Point centre)
        {
            this.pages = pages;
            this.logMean = logMean;
            this.centre = centre;
            double h = Spacing * Math.Min(centre.Power - 1, 2 - centre.Power);
            const double K = Spacing;
            height = HeightAt(0, 0);
            (double right, double left) = (HeightAt(h, 0), HeightAt(-h, 0));
            (double up, double down) = (HeightAt(0, K), HeightAt(0, -K));
            powerSlope = (right - left) / (2 * h);
            spreadSlope = (up - down) / (2 * K);
            powerCurvature = (2 * height - right - left) / (h * h);
            spreadCurvature = (2 * height - up - down) / (K * K);
            double diagonal = 2 * height - HeightAt(h, K) - HeightAt(-h, -K);
            crossCurvature = (diagonal - powerCurvature * h * h - spreadCurvature * K * K) / (2 * h * K);
        }

        public double PowerVariance => 1 / (powerCurvature - crossCurvature * crossCurvature / spreadCurvature);

        /// <summary>A higher point, or null if this is the top.</summary>
        public Point? Climb()
        {
            // Newton's step on the profile of the power, or where that is not concave, a full one uphill.
            double curvature = Math.Abs(spreadCurvature);
            double profileSlope = powerSlope - crossCurvature * spreadSlope / curvature;
            double powerStep =
                spreadCurvature > 0 && PowerVariance > 0
                    ? profileSlope * PowerVariance
                    : Math.CopySign(MaxPowerStep, profileSlope);
            powerStep = Math.Clamp(
                powerStep,
                Math.Max(-MaxPowerStep, Least - centre.Power),
                Math.Min(MaxPowerStep, Greatest - centre.Power)
            );
            double spreadStep = (spreadSlope - crossCurvature * powerStep) / curvature;

            double share = Math.Min(1, MaxLogDispersionStep / Math.Abs(spreadStep));
            for (; share * (Math.Abs(powerStep) + Math.Abs(spreadStep)) > Tolerance; share /= 2)
            {
                if (HeightAt(share * powerStep, share * spreadStep) > height)
                    return Snapped(Moved(share * powerStep, share * spreadStep));
            }
            return null;
        }

        private static Point Snapped(Point point) =>
            point.Power switch
            {
                < Least + Tolerance => point with { Power = Least },
                > Greatest - Tolerance => point with { Power = Greatest },
                _ => point,
            };

        private Point Moved(double powerStep, double spreadStep) =>
            new(centre.Power + powerStep, centre.LogDispersion + spreadStep - powerStep * logMean);

        private double HeightAt(double powerStep, double spreadStep)
        {
            Point point = Moved(powerStep, spreadStep);
            return pages.Sum(page => page.Log(point.Power, Math.Exp(point.LogDispersion)));
        }
    }
}
