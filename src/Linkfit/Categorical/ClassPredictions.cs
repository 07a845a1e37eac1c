using Linkfit.Categorical;
using Linkfit.Formulas;
using Linkfit.Numerics;
using Linkfit.Solvers;

namespace Linkfit;

/// <summary>Prediction from categorical models.</summary>
public static class ClassPredictions
{
    /// <summary>The probability of each class for new rows, with the training levels and constants.</summary>
    /// <exception cref="LinkfitException">
    /// A column is absent, or has a level that the model was not fitted to.
    /// </exception>
    public static ClassPrediction Predict(this CategoricalFit fit, Table data)
    {
        JoinedFrames frame = Predictions.FrameOf(fit, data);
        double[][] used = Probabilities(fit, frame.Design, frame.Offset, Resources.All);
        double[][] all = [.. Enumerable.Repeat(Unknown(fit), data.RowCount)];
        for (int i = 0; i < used.Length; i++)
            all[frame.Design.Rows[i]] = used[i];

        List<FitWarning> warnings = Predictions.Caveats(fit, undetermined: used.Count(IsUnknown), frame.Notes);
        int negative = used.Count(probabilities => probabilities.Min() < 0);
        if (negative > 0)
            warnings.Add(NegativeProbability(negative, fit.IsCumulative));
        return new(fit.Classes, all, [.. all.Select(row => MostLikely(fit, row))], [.. warnings]);
    }

    /// <summary>Says that some rows have a negative probability, and why this kind of model allows that.</summary>
    internal static FitWarning NegativeProbability(int rows, bool isCumulative)
    {
        string cause = isCumulative
            ? "the fitted curves cross"
            : "least squares does not keep its scores between 0 and 1";
        return FitWarning.Of(
            WarningCode.NegativeProbability,
            $"{rows} rows have a negative probability for some class, because {cause}."
        );
    }

    /// <summary>For each row of a design, the probability of each class.</summary>
    internal static double[][] Probabilities(CategoricalFit fit, Design design, double[]? offset, Resources resources)
    {
        // With no coefficients, η is NaN just where a row would depend on an aliased one.
        LinearPredictor aliasing = fit.Estimates.Predictor with { Beta = new double[design.Size], Directions = [] };
        double[] nanIfUndetermined = aliasing.OnNew(design, offset: null, resources);
        Func<int, double[]> ofRow = fit.IsCumulative
            ? new CumulativeProbabilities(fit, design, offset, resources).OfRow
            : new UnorderedProbabilities(fit, design, resources).OfRow;

        double[][] probabilities = new double[nanIfUndetermined.Length][];
        for (int i = 0; i < probabilities.Length; i++)
            probabilities[i] = double.IsNaN(nanIfUndetermined[i]) ? Unknown(fit) : ofRow(i);
        return probabilities;
    }

    private static double[] Unknown(CategoricalFit fit) => [.. Enumerable.Repeat(double.NaN, fit.Classes.Count)];

    private static bool IsUnknown(double[] probabilities) => double.IsNaN(probabilities[0]);

    private static string? MostLikely(CategoricalFit fit, double[] probabilities) =>
        IsUnknown(probabilities) ? null : fit.Classes[Array.IndexOf(probabilities, probabilities.Max())];
}
