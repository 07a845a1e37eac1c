using Linkfit.CompilerServices;
using Linkfit.Fitting;
using Linkfit.Numerics;

namespace Linkfit.Validation;

/// <summary>Draws one row's response.</summary>
internal delegate double Sampler(SeededRandom random);

/// <summary>
/// Draws responses from a fitted model. A family is sampled through its own density, so a declared one needs nothing
/// more.
/// </summary>
internal sealed class Simulator
{
    // Past this many rows, each row's sampler is built anew for each draw instead of being kept.
    private const int MaxKept = 100_000;

    /// <summary>
    /// A weight that was multiplied by a frequency and divided again may differ from the trials by this share.
    /// </summary>
    private const double WeightRounding = 1e-9;

    private readonly Sample sample;
    private readonly Func<int, Sampler> samplerOf;

    public Simulator(ModelFit fit, Sample sample)
    {
        this.sample = sample;
        Func<int, Sampler> build = fit switch
        {
            GlmFit glm => FromDensity(glm, sample),
            DistributionalFit distributional => FromParameters(distributional, sample),
            CategoricalFit { HasProbabilities: true } categorical => FromClasses(categorical, sample),
            _ => throw Error.Request(
                $"A model of the kind '{fit.Description}' gives no distribution to simulate from. Use the case bootstrap."
            ),
        };
        samplerOf = build;
        if (sample.Rows.Count <= MaxKept)
        {
            Sampler[] kept = [.. Enumerable.Range(0, sample.Rows.Count).Select(build)];
            samplerOf = i => kept[i];
        }
    }

    /// <summary>By source row, with NaN for rows not in use.</summary>
    public double[] Draw(SeededRandom random) => sample.Rows.Spread(i => samplerOf(i)(random));

    private static Func<int, Sampler> FromParameters(DistributionalFit fit, Sample sample)
    {
        RequireUnitWeights(sample, fit.Density.Name);
        ParameterEtas etas = fit.EtasOf(sample, Resources.All);
        return i =>
            DensitySamplers.ByInversion(
                fit.Density.Kernel.DistributionAt(etas.OfRow(i), hint: double.NaN) ?? throw NoDistribution(i)
            );

        LinkfitException NoDistribution(int i) =>
            Error.Request(
                $"{sample.PlaceOf(sample.Rows[i])}: the density does not total 1 there, so it cannot be simulated. Use the case bootstrap."
            );
    }

    private static Func<int, Sampler> FromClasses(CategoricalFit fit, Sample sample)
    {
        RequireUnitWeights(sample, "categorical");
        double[][] chances = ClassPredictions.Probabilities(fit, sample.Design, sample.Offset, Resources.All);
        return i => random => DrawClass(chances[i], random);
    }

    private static int DrawClass(double[] chances, SeededRandom random)
    {
        double unspent = random.Uniform();
        for (int c = 0; c < chances.Length; c++)
        {
            unspent -= chances[c];
            if (unspent <= 0)
                return c;
        }

        // Rounding has left the chances just short of 1.
        return Scored.MostProbable(chances);
    }

    private static Func<int, Sampler> FromDensity(GlmFit fit, Sample sample)
    {
        FamilyKernel family = fit.Family.Kernel;
        bool countsTrials = family.CountsTrials;
        if (!family.HasDensity || !(fit.Dispersion > 0))
        {
            throw Error.Request(
                $"The {family.Name} fit has no density, or no dispersion, to simulate from. Use the case bootstrap."
            );
        }
        if (!family.BTakesPhi && !countsTrials && family.CompoundPower is null)
            RequireUnitWeights(sample, family.Name);
        double[] etas = fit.Estimates.Predictor.On(sample.Design, sample.Offset, Resources.All);
        return SamplerOf;

        Sampler SamplerOf(int i)
        {
            int row = sample.Rows[i];
            double eta = family.Domain.Inside(etas[i]);
            return countsTrials
                ? DensitySamplers.Proportion(family, eta, WholeTrials(sample, row))
                : DensitySamplers.Response(family, eta, phi: fit.Dispersion / sample.PriorOf(row));
        }
    }

    private static double WholeTrials(Sample sample, int row)
    {
        double trials = sample.TrialsOf(row);
        bool hasOtherWeight = Math.Abs(sample.PriorOf(row) - trials) > WeightRounding * trials;
        if (!double.IsInteger(trials) || hasOtherWeight)
        {
            throw Error.Request(
                $"{sample.PlaceOf(row)} has a weight that is no whole number of trials, so it cannot be simulated. "
                    + $"Use the case bootstrap."
            );
        }
        return trials;
    }

    private static void RequireUnitWeights(Sample sample, string family)
    {
        if (sample.Rows.All.Any(row => sample.PriorOf(row) != 1))
        {
            throw Error.Request(
                $"A {family} response with prior weights has no distribution to simulate from. "
                    + $"Give counts of rows as a frequency, or use the case bootstrap."
            );
        }
    }
}
