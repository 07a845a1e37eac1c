using Linkfit.Categorical;
using Linkfit.Fitting;

namespace Linkfit;

/// <summary>Models of a response with unordered classes.</summary>
public static class Multinomial
{
    /// <summary>
    /// Logits against the first class, or with a ridge, the symmetric softmax form with a predictor for every class.
    /// </summary>
    public static CategoricalFit Fit(Table data, string formula, FitOptions? options = null)
    {
        options = CategoricalOptions.Checked(options, "multinomial model");
        Sample sample = SampleBuilder.From(data, formula, options, ClassResponses.Unordered);
        ModelSize.Check(sample, options);
        return FitSample(sample, options);
    }

    /// <summary>
    /// Least squares on each class's indicator, with an optional ridge: a baseline for classifiers. Its scores sum to 1
    /// but can be negative.
    /// </summary>
    public static CategoricalFit FitLeastSquares(Table data, string formula, FitOptions? options = null)
    {
        options = CategoricalOptions.Checked(options, "least-squares classifier");
        Sample sample = SampleBuilder.From(data, formula, options, ClassResponses.Unordered);
        ModelSize.Check(sample, options);
        CheckPredictor(sample);
        return SeparateFits.LeastSquares(sample, options);
    }

    private static CategoricalFit FitSample(Sample sample, FitOptions options)
    {
        CheckPredictor(sample);
        (string[] classes, double[] totals) = ClassResponses.Of(sample);
        var layout = new ClassLayout(classes.Length, sample.Design.Size, HasBaseline: !(options.Ridge > 0));
        JointEstimatesBuilder found = new MultinomialEstimator(sample, options, layout).Estimate(classes, totals);

        CategoricalModel model = layout.HasBaseline ? CategoricalModel.Multinomial : CategoricalModel.Softmax;
        var procedure = new Procedure(sample, options.ForRefits, ClassResponses.Unordered, FitSample);
        return new(found.Build(), model, Link.Logit, classes, procedure) { Training = found.Training };
    }

    private static void CheckPredictor(Sample sample)
    {
        if (sample.Offset is not null)
        {
            throw Error.Request(
                $"An offset has no meaning with unordered classes, since it would move them all alike."
            );
        }

        if (sample.Design.Size == 0)
            throw Error.Formula($"The formula has neither an intercept nor a term.");
    }
}
