using Linkfit.Fitting;
using Linkfit.Solvers;

namespace Linkfit.Categorical;

/// <summary>Fits the ordinal model whose thresholds share one set of slopes, such as proportional odds.</summary>
internal static class CommonSlopes
{
    public static CategoricalFit Fit(Sample sample, FitOptions options, Link link, ResponseReader response)
    {
        (string[] classes, double[] totals) = ClassResponses.Of(sample);
        JointEstimatesBuilder found = Estimate(sample, options, link, classes, totals);
        return new(
            found.Build(),
            CategoricalModel.Ordinal,
            link,
            classes,
            new(sample, options.ForRefits, response, Refit)
        )
        {
            Training = found.Training,
        };

        CategoricalFit Refit(Sample rows, FitOptions settings) => Fit(rows, settings, link, response);
    }

    // The coefficients are the design's, whose intercept stays at zero, and then the thresholds.
    private static JointEstimatesBuilder Estimate(
        Sample sample,
        FitOptions options,
        Link link,
        string[] classes,
        double[] totals
    )
    {
        int thresholdCount = classes.Length - 1;
        double[]? ridge = Penalty.RidgeOf(sample, options);
        Rank rank = Rank.Of(sample.Design, Rank.Unpenalised(sample.AllColumns(), ridge), options.Resources);
        string[] names = [.. sample.Design.Names[1..], .. Ordinal.ThresholdNames(classes)];
        var shown = new ShownCoefficients([.. Enumerable.Range(1, names.Length)], names);
        int[] free = [.. shown.Indices.Except(rank.Aliased)];

        var likelihood = new OrdinalLikelihood(sample, thresholdCount, link, options.Resources);
        double[]? ridgeOfAll = ridge is null ? null : [.. ridge, .. new double[thresholdCount]];
        var problem = new JointProblem(likelihood, sample, options, ridgeOfAll);
        var solver = new JointSolver(problem);
        double[] start = shown.StartFrom(options, ConstantStart(sample, link, totals), free);
        Solution solution = solver.Solve(free, start).WithAliasing(rank);
        return new(problem, shown, solution, solver.Log);
    }

    // No slopes, and thresholds that give the classes their shares of the weight at the mean offset.
    private static double[] ConstantStart(Sample sample, Link link, double[] totals)
    {
        double meanOffset = sample.Offset is { } offset ? sample.Rows.All.Average(row => offset[row]) : 0;
        IFamily binary = Ordinal.BinaryFamily(link);
        double totalWeight = totals.Sum();
        double[] thresholds = new double[totals.Length - 1];
        double weightBelow = 0;
        for (int c = 0; c < thresholds.Length; c++)
        {
            weightBelow += totals[c];
            thresholds[c] = meanOffset + binary.Kernel.Domain.EtaOfMean(weightBelow / totalWeight);
        }
        return [.. new double[sample.Design.Size], .. thresholds];
    }
}
