using Linkfit.Fitting;
using Linkfit.Numerics;
using Linkfit.Symbolic;

namespace Linkfit;

/// <summary>Tests whether counts need more than the Poisson.</summary>
public static class CountDispersion
{
    private const string Purpose = "A test of overdispersion";
    private const string PoissonName = "poisson";
    private const string NegativeBinomialName = "negative-binomial";

    /// <summary>
    /// The likelihood-ratio and Cameron–Trivedi tests, from a Poisson fit or a negative binomial one with an estimated
    /// size. The other of the two is fitted for them.
    /// </summary>
    /// <exception cref="LinkfitException">The fit is of another family, has prior weights, or is penalised.</exception>
    public static OverdispersionTests OverdispersionTests(
        this GlmFit fit,
        CancellationToken cancellationToken = default
    )
    {
        Sample sample = Comparisons.MaximumLikelihoodSample(fit, Purpose);
        bool isPoisson = Families.IsBuiltIn(fit.Family) && fit.Family.Name == PoissonName;
        if (!isPoisson && fit.Size is null)
            throw Error.Request($"{Purpose} needs a Poisson fit, or a negative binomial one with an estimated size.");
        if (sample.Rows.All.Any(row => sample.PriorOf(row) != 1))
        {
            throw Error.Request(
                $"{Purpose} needs counts without prior weights. Give an exposure as an offset, and repeats as a frequency."
            );
        }

        FitOptions options = fit.Rows(Purpose).Options with { CancellationToken = cancellationToken };
        GlmFit other = Fitter.Fit(
            sample,
            Families.Get(isPoisson ? NegativeBinomialName : PoissonName, Families.NameOf(fit.Family.Link)),
            options
        );
        _ = Comparisons.MaximumLikelihoodSample(other, Purpose);
        (GlmFit poisson, GlmFit wider) = isPoisson ? (fit, other) : (other, fit);

        TestResult twoSided = TestResult.Of(Math.Max(0, 2 * (wider.LogLikelihood - poisson.LogLikelihood)), df: 1);
        double[] means = new Likelihood(sample, poisson.Family.Kernel, options.Resources).MeansAt(poisson.FittedEta);
        return new(
            twoSided with
            {
                PValue = twoSided.PValue / 2,
            },
            Linear: Regress(sample, means, regressor: _ => 1),
            Quadratic: Regress(sample, means, regressor: mean => mean)
        );
    }

    // Least squares through the origin of ((y − μ)² − y)/μ, whose mean is 0 for Poisson counts. A separated row says
    // nothing.
    private static CameronTrivediTest Regress(Sample sample, double[] means, Func<double, double> regressor)
    {
        (double Repeats, double X, double Excess)[] points = [.. sample.Rows.All.Zip(means, PointOf)];
        double squares = points.Sum(point => point.Repeats * point.X * point.X);
        double alpha = points.Sum(point => point.Repeats * point.X * point.Excess) / squares;
        double variance =
            points.Sum(point => point.Repeats * Math.Pow(point.Excess - alpha * point.X, 2)) / (sample.Count - 1);
        double z = alpha / Math.Sqrt(variance / squares);
        return new(alpha, z, ScalarFunctions.NormalCdf(-z));

        (double, double, double) PointOf(int row, double mean)
        {
            double y = sample.Y[row];
            return (sample.FrequencyOf(row), regressor(mean), mean > 0 ? ((y - mean) * (y - mean) - y) / mean : 0);
        }
    }
}
