using Linkfit.Fitting;
using Linkfit.Numerics;
using Linkfit.Symbolic;
using Linkfit.Validation;

namespace Linkfit;

/// <summary>Residuals that are standard normal under a right model, whatever its distribution.</summary>
public static class RandomizedResiduals
{
    /// <summary>
    /// Dunn and Smyth's randomized quantile residual of each input row, NaN where it was not used: the normal quantile of
    /// the response's place in its fitted distribution. A count's place is drawn from its own step. A GLM without a
    /// distribution, such as a quasi-family, gives its deviance residuals over √φ.
    /// </summary>
    /// <exception cref="LinkfitException">The fit holds no rows, or is of a kind that predicts no distribution.</exception>
    public static IReadOnlyList<double> QuantileResiduals(this ModelFit fit, int seed = 0)
    {
        Sample sample = fit.Sample ?? throw GlmFit.WithoutRows("A quantile residual");
        double[] residuals = Chunks.Map(sample.Rows.Count, Resources.All, ResidualsOf(fit, sample, seed));
        return sample.Rows.Spread(i => residuals[i]).AsReadOnly();
    }

    /// <summary>
    /// The residual of a row in use. Each row has a random stream of its own, so they can be taken in any order.
    /// </summary>
    internal static Func<int, double> ResidualsOf(ModelFit fit, Sample sample, int seed)
    {
        // Simulations take the streams from 0 up, and a response must not share its draw with its residual.
        if (RowDistributions.ChancesOf(fit, sample) is { } chances)
            return i => NormalScore(chances(i), new SeededRandom(seed, long.MinValue + sample.Rows[i]).Uniform());

        var glm = (GlmFit)fit;
        IReadOnlyList<double> deviance = glm.Diagnostics().Deviance;
        return i => deviance[sample.Rows[i]] / Math.Sqrt(glm.Dispersion);
    }

    // The smaller tail is the one that keeps its digits.
    private static double NormalScore(Chances chances, double uniform)
    {
        double lower = chances.Below + uniform * chances.At;
        double upper = chances.Above + (1 - uniform) * chances.At;
        return lower < upper ? ScalarFunctions.NormalQuantile(lower) : -ScalarFunctions.NormalQuantile(upper);
    }
}
