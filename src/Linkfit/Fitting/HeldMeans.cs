using Linkfit.Numerics;
using Linkfit.Solvers;

namespace Linkfit.Fitting;

/// <summary>
/// A solution's η's, held while a family's constant varies. Those of streamed rows are computed anew for each use.
/// </summary>
internal sealed class HeldMeans
{
    private readonly IEnumerable<(Sample Rows, double[] Etas, CountLikelihood? Counts)> pages;
    private readonly Resources resources;

    /// <param name="sample">The rows.</param>
    /// <param name="solution">Gives their η's.</param>
    /// <param name="counts">The sample's counts, if it is in memory.</param>
    /// <param name="resources">The threads.</param>
    public HeldMeans(Sample sample, Solution solution, CountLikelihood? counts, Resources resources)
    {
        this.resources = resources;
        pages = sample.MapPages(page => (page, solution.Predictor.On(page.Design, page.Offset, resources), counts));
    }

    /// <summary>The log-likelihood under each of some families of counts, from one pass over the rows.</summary>
    public double[] LogLikelihoods(params IFamily[] families)
    {
        double[] sums = new double[families.Length];
        foreach ((Sample rows, double[] etas, CountLikelihood? known) in pages)
        {
            CountLikelihood counts = known ?? new(rows, resources);
            for (int k = 0; k < sums.Length; k++)
            {
                sums[k] += new Likelihood(rows, families[k].Kernel, resources) { Counts = counts }.Log(
                    etas,
                    dispersion: 1
                );
            }
        }
        return sums;
    }
}
