using Linkfit.CompilerServices;
using Linkfit.Fitting;
using Linkfit.Numerics;

namespace Linkfit.Validation;

/// <summary>Sets a fit's predictions beside the responses of some rows.</summary>
internal static class Scoring
{
    /// <summary>The classes that a fit predicts, or null if it predicts a number.</summary>
    public static IReadOnlyList<string>? ClassesOf(ModelFit fit)
    {
        RequirePredictions(fit);
        return fit switch
        {
            CategoricalFit categorical => categorical.Classes,
            GlmFit { Family.Kernel.Support: Support.Proportion } => ResponseLabels(fit) ?? ["0", "1"],
            _ => null,
        };
    }

    public static void RequirePredictions(ModelFit fit)
    {
        if (fit is not (GlmFit or CategoricalFit or DistributionalFit))
            throw Error.Request($"A conditional logit predicts nothing, so it cannot be validated or resampled.");
    }

    /// <summary>
    /// The rows of a sample that a fit can predict, in terms of classes of which its own may be only some.
    /// </summary>
    public static Scored[] Score(ModelFit fit, Sample sample, IReadOnlyList<string>? classes, Resources resources)
    {
        if (fit is DistributionalFit distributional)
            return [.. ScoreDensity(distributional, sample, resources)];

        IEnumerable<Scored> rows = fit is CategoricalFit categorical
            ? ScoreClasses(categorical, sample, [.. classes ?? categorical.Classes], resources)
            : ScoreMeans((GlmFit)fit, sample, asTwoClasses: classes is not null, resources);
        return [.. rows.Where(row => !row.Predicted.Any(double.IsNaN))];
    }

    private static string[]? ResponseLabels(ModelFit fit) =>
        fit.Estimates.Recipe is { } recipe
            ? recipe.Learnt.Levels.GetValueOrDefault(recipe.Formula.Response.Label)
            : null;

    private static IEnumerable<Scored> ScoreClasses(
        CategoricalFit fit,
        Sample sample,
        string[] classes,
        Resources resources
    )
    {
        int[] placeAmongAll = [.. fit.Classes.Select(label => Array.IndexOf(classes, label))];
        int[] placeInFit = [.. classes.Select((_, c) => Array.IndexOf(placeAmongAll, c))];
        double[][] chances = ClassPredictions.Probabilities(fit, sample.Design, sample.Offset, resources);
        foreach ((double[] own, int row) in chances.Zip(sample.Rows.All))
        {
            int truth = (int)sample.Y[row];
            double[] predicted = Array.ConvertAll(placeInFit, place => place < 0 ? 0 : own[place]);
            yield return Weighted(sample, row, placeAmongAll[truth], -2 * Math.Log(own[truth]), predicted);
        }
    }

    private static IEnumerable<Scored> ScoreMeans(GlmFit fit, Sample sample, bool asTwoClasses, Resources resources)
    {
        FamilyKernel family = fit.Family.Kernel;
        sample = sample.ForFamily(family);
        double[] etas = fit.Estimates.Predictor.OnNew(sample.Design, sample.Offset, resources);
        foreach ((double eta, int row) in etas.Zip(sample.Rows.All))
        {
            bool isAllowed = eta >= family.Domain.Low && eta <= family.Domain.High;
            double mean = isAllowed ? family.ResponseMean(eta, fit.Dispersion) : double.NaN;
            if (double.IsNaN(mean))
                continue;
            yield return Weighted(
                sample,
                row,
                sample.ResponseOf(row),
                UnitDeviance(family, sample.Y[row], eta),
                asTwoClasses ? [1 - mean, mean] : [mean]
            );
        }
    }

    // A row may have a likelihood and yet no mean, and it still counts.
    private static IEnumerable<Scored> ScoreDensity(DistributionalFit fit, Sample sample, Resources resources)
    {
        DensityKernel density = fit.Density.Kernel;
        ParameterEtas etas = fit.EtasOf(sample, resources);
        foreach ((int i, int row) in sample.Rows.All.Index())
        {
            double[] eta = etas.OfRow(i);
            double logDensity = density.IsInDomain(eta) ? density.LogDensity(sample.Y[row], eta) : double.NaN;
            if (!double.IsNaN(logDensity))
                yield return Weighted(sample, row, sample.Y[row], -2 * logDensity, [density.Mean(eta)]);
        }
    }

    // A separated fit is certain, and infinitely wrong about any response but the one at its limit.
    private static double UnitDeviance(FamilyKernel family, double y, double eta)
    {
        bool isCertainAndWrong = double.IsInfinity(eta) && family.Domain.UnboundedSideOf(y) != Math.Sign(eta);
        return isCertainAndWrong ? double.PositiveInfinity : family.UnitDeviance(y, family.Domain.Inside(eta));
    }

    private static Scored Weighted(Sample sample, int row, double y, double unitDeviance, double[] predicted)
    {
        double weight = sample.WeightOf(row);
        return new(row, y, weight, sample.FrequencyOf(row), weight * unitDeviance, predicted);
    }
}
