using Linkfit.CompilerServices;
using Linkfit.Numerics;

namespace Linkfit.Fitting;

/// <summary>
/// The compound Poisson log-likelihood of a sample at some means, as a function of the power and dispersion.
/// </summary>
/// <param name="sample">The rows.</param>
/// <param name="means">For each row in use.</param>
/// <param name="resources">The threads.</param>
internal sealed class TweedieLikelihood(Sample sample, double[] means, Resources resources)
{
    /// <summary>Few responses are the total of more amounts than this.</summary>
    private const int MostTabulatedTerms = 4096;

    public double[] Means => means;

    public double Log(double power, double dispersion)
    {
        var series = new TweedieSeries(power, Math.Min(MostTabulatedTerms, means.Length));
        return Chunks.Map(means.Length, resources, LogOfRow).Sum();

        double LogOfRow(int i)
        {
            int row = sample.Rows[i];
            return sample.FrequencyOf(row)
                * series.LogDensity(sample.Y[row], means[i], dispersion / sample.PriorOf(row));
        }
    }
}
