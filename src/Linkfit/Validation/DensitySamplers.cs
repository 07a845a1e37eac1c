using Linkfit.CompilerServices;
using Linkfit.Numerics;
using Linkfit.Symbolic;

namespace Linkfit.Validation;

/// <summary>Builds a sampler for one row from its family's own density.</summary>
internal static class DensitySamplers
{
    /// <summary>Up to this many trials, drawing each is quicker than building an envelope.</summary>
    private const int FewTrials = 16;

    /// <summary>
    /// From this many trials on, the log-gammas of a binomial coefficient cancel too much for doubles.
    /// </summary>
    private const double ManyTrials = 1e6;

    /// <summary>Below this logarithm a value is about to underflow, and is given no density.</summary>
    private const double LeastLog = -700;

    /// <summary>The share of successes in some trials.</summary>
    public static Sampler Proportion(FamilyKernel family, double eta, double trials)
    {
        double chance = family.At(Quantity.Mean, 0, eta);
        if (chance is 0 or 1)
            return _ => chance;
        if (trials <= FewTrials)
            return random => Enumerable.Range(0, (int)trials).Count(_ => random.Uniform() < chance) / trials;

        double logOdds = family.LogDensity(1, eta, 1) - family.LogDensity(0, eta, 1);
        double centre = Math.Round(trials * chance);
        var envelope = new Envelope(LogChance, centre, spread: Math.Sqrt(trials * chance * (1 - chance)), least: 0);
        return random => envelope.Draw(random) / trials;

        double LogChance(double k) => k > trials ? double.NaN : LogChoose(trials, k, centre) + (k - centre) * logOdds;
    }

    /// <summary>A response under a dispersion φ.</summary>
    public static Sampler Response(FamilyKernel family, double eta, double phi)
    {
        if (family.HasStatistic || family.HasBounds || family.CompoundPower is not null)
            return ByInversion(family.DistributionAt(eta, phi));

        double mean = family.At(Quantity.Mean, 0, eta);
        double deviation = Math.Sqrt(phi * family.At(Quantity.Variance, 0, eta));
        if (!(deviation > 0))
            return _ => mean;

        Scale scale = ScaleFor(family.Support, mean, deviation);
        double least = family.Support switch
        {
            Support.Counts => 0,
            Support.PositiveCounts => 1,
            _ => double.NegativeInfinity,
        };
        var envelope = new Envelope(LogDensity, scale.Centre, scale.Spread, least);
        return random => scale.ToResponse(envelope.Draw(random));

        double LogDensity(double t) => family.LogDensity(scale.ToResponse(t), eta, phi) + scale.LogJacobian(t);
    }

    /// <summary>A response as the quantile of a uniform number, which holds for a density of any shape.</summary>
    public static Sampler ByInversion(ResponseDistribution distribution)
    {
        if (distribution is TweedieDistribution tweedie)
            return random => tweedie.Draw(random.Uniform(), random.Uniform());
        return random => distribution.Quantile(random.Uniform());
    }

    /// <summary>Up to a constant, which for many trials is chosen to keep the result small near the centre.</summary>
    public static double LogChoose(double n, double k, double centre)
    {
        if (n < ManyTrials)
            return -ScalarFunctions.LogGamma(k + 1) - ScalarFunctions.LogGamma(n - k + 1);
        Wide atCentre = Wide.LogGamma(centre + 1) + Wide.LogGamma(n - centre + 1);
        return (atCentre - Wide.LogGamma(k + 1) - Wide.LogGamma(n - k + 1)).Value;
    }

    // Positive values are drawn as logarithms and proportions as logits, where their densities are bounded.
    private static Scale ScaleFor(Support support, double mean, double deviation) =>
        support switch
        {
            Support.Positive or Support.NonNegative => new(
                ToResponse: Math.Exp,
                LogJacobian: t => t < LeastLog ? double.NaN : t,
                Centre: Math.Log(mean),
                Spread: Math.Min(1, deviation / mean)
            ),
            Support.Proportion => new(
                ToResponse: t => 1 / (1 + Math.Exp(-t)),
                LogJacobian: t => -Math.Log(2 + 2 * Math.Cosh(t)),
                Centre: Math.Log(mean / (1 - mean)),
                Spread: Math.Min(1, deviation / (mean * (1 - mean)))
            ),
            _ => new(ToResponse: t => t, LogJacobian: _ => 0, Centre: mean, Spread: deviation),
        };

    /// <summary>The scale on which a response is drawn, and roughly where the bulk lies on it.</summary>
    private readonly record struct Scale(
        Func<double, double> ToResponse,
        Func<double, double> LogJacobian,
        double Centre,
        double Spread
    );
}
