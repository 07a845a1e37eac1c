using Linkfit.Fitting;
using Linkfit.Numerics;

namespace Linkfit.Inference;

/// <summary>Tests two fits of one density, each of whose parts must be nested in its counterpart.</summary>
internal sealed class DensityComparison(DistributionalFit smaller, DistributionalFit larger)
{
    private readonly Nesting[] nestings =
    [
        .. larger.Layout.All.Select(part => new Nesting(PartOf(smaller, part), PartOf(larger, part))),
    ];

    public Comparison With(TestResult likelihoodRatio) =>
        new(likelihoodRatio, Score: null, Wald(), F: null)
        {
            IsUnderSandwich = larger.Estimates.CovarianceName is not null,
        };

    private static Sample PartOf(DistributionalFit fit, int part) =>
        fit.Sample! with
        {
            Design = fit.Layout.DesignOf(part, fit.Sample.Design),
            Offset = fit.Sample.OffsetOf(part),
        };

    private TestResult? Wald()
    {
        List<double[]> contrasts = [];
        List<double> values = [];
        foreach ((int part, Nesting nesting) in nestings.Index())
        {
            foreach (double[] constraint in nesting.Constraints() ?? [])
            {
                contrasts.Add(larger.Layout.Spread(part, constraint));
                values.Add(VectorOps.Dot(constraint, nesting.Shift));
            }
        }

        bool isTestable =
            contrasts.Count == larger.Estimates.Parameters - smaller.Estimates.Parameters
            && contrasts.All(HasStandardErrors);
        return isTestable ? WaldTests.Test(larger.Estimates, contrasts, values) : null;
    }

    private bool HasStandardErrors(double[] contrast) =>
        contrast.Index().All(entry => entry.Item == 0 || !double.IsNaN(larger.Estimates.StdError(entry.Index)));
}
