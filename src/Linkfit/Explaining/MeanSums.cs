using Linkfit.Categorical;
using Linkfit.CompilerServices;
using Linkfit.Formulas;
using Linkfit.Matrices;
using Linkfit.Numerics;

namespace Linkfit.Explaining;

/// <summary>Weighted sums of the means that a model predicts for some rows, or of each class's probabilities.</summary>
internal static class MeanSums
{
    /// <summary>Central differences this share of η wide leave eight digits of the slope of a mean.</summary>
    private const double Spacing = 1e-4;

    /// <param name="fit">The model.</param>
    /// <param name="frames">The rows.</param>
    /// <param name="weights">One for each row in use.</param>
    /// <param name="resources">The threads.</param>
    public static Estimand[] Of(ModelFit fit, JoinedFrames frames, double[] weights, Resources resources) =>
        fit switch
        {
            GlmFit glm => [OfGlm(glm, frames, weights, resources)],
            CategoricalFit classes => OfClasses(classes, frames, weights),
            _ => [OfDensity((DistributionalFit)fit, frames, weights)],
        };

    private static Estimand OfGlm(GlmFit fit, JoinedFrames frames, double[] weights, Resources resources)
    {
        FamilyKernel family = fit.Family.Kernel;
        double dispersion = fit.DispersionOf(prior: 1);
        double[] eta = fit.Estimates.Predictor.OnNew(frames.Design, frames.Offset, resources);
        double[] means = Chunks.Map(eta.Length, resources, i => MeanAt(eta[i]));
        double[] slopes = Chunks.Map(eta.Length, resources, i => weights[i] * SlopeAt(eta[i]));
        return new(Sum(weights, i => means[i]), ColumnSums.Weighted(frames.Design, slopes));

        double MeanAt(double value) =>
            value >= family.Domain.Low && value <= family.Domain.High
                ? family.ResponseMean(value, dispersion)
                : double.NaN;

        double SlopeAt(double value)
        {
            if (!double.IsFinite(value))
                return 0;
            if (!family.HasStatistic)
                return family.At(Quantity.MeanSlope, y: 0, value);

            double step = Spacing * (family.Link is Link.Log or Link.Logit ? 1 : Math.Abs(value));
            return (MeanAt(value + step) - MeanAt(value - step)) / (2 * step);
        }
    }

    private static Estimand[] OfClasses(CategoricalFit fit, JoinedFrames frames, double[] weights)
    {
        var gradients = new ClassGradients(fit, frames.Design, frames.Offset);
        return [.. Enumerable.Range(0, fit.Classes.Count).Select(OfClass)];

        Estimand OfClass(int c) =>
            new(
                Sum(weights, i => gradients.Probabilities[i][c]),
                ColumnSums.Weighted(gradients.Of(_ => c, _ => 1), weights)
            );
    }

    private static Estimand OfDensity(DistributionalFit fit, JoinedFrames frames, double[] weights)
    {
        var prediction = new DistributionalPrediction(fit, frames, Coefficient.DefaultLevel);
        return new(Sum(weights, i => prediction.Means[i]), ColumnSums.Weighted(prediction.MeanGradients, weights));
    }

    // Two such sums are subtracted for a slope, so they are compensated.
    private static double Sum(double[] weights, Func<int, double> value)
    {
        (double sum, double lost) = (0, 0);
        for (int i = 0; i < weights.Length; i++)
        {
            double term = weights[i] * value(i) - lost;
            double next = sum + term;
            lost = double.IsFinite(next) ? next - sum - term : 0;
            sum = next;
        }
        return sum;
    }
}
