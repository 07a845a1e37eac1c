using Linkfit.Formulas;

namespace Linkfit;

/// <summary>Prediction for new rows.</summary>
public static class Predictions
{
    /// <summary>
    /// Predicts with the training levels, the constants of scale, poly and ns, and the table's own offset.
    /// </summary>
    /// <exception cref="LinkfitException">
    /// A column is absent, or has a level that the model was not fitted to.
    /// </exception>
    public static Prediction Predict(this GlmFit fit, Table data, double level = Coefficient.DefaultLevel)
    {
        JoinedFrames frame = FrameOf(fit, data);
        return new(fit, frame.Design, frame.Offset, level, frame.Notes);
    }

    /// <summary>Predicts each row's mean, parameters and quantiles.</summary>
    /// <inheritdoc cref="Predict(GlmFit, Table, double)"/>
    public static DistributionalPrediction Predict(
        this DistributionalFit fit,
        Table data,
        double level = Coefficient.DefaultLevel
    ) => new(fit, FrameOf(fit, data), level);

    /// <summary>Predicts for a model matrix with the columns of the one that was fitted.</summary>
    public static Prediction Predict(
        this GlmFit fit,
        Design design,
        IReadOnlyList<double>? offset = null,
        double level = Coefficient.DefaultLevel
    )
    {
        bool fitHasIntercept = fit.Estimates.Names is [Conventions.InterceptName, ..];
        if (design.Size != fit.Coefficients.Count || design.HasIntercept != fitHasIntercept)
        {
            throw Error.Data(
                $"The design has the columns {Spelling.List(design.Names)}, "
                    + $"but the model has {Spelling.List(fit.Estimates.Names)}."
            );
        }
        if (!IsValidOffset(offset, fit, design))
            throw Error.Data($"The prediction needs a finite offset for each of the design's {design.RowCount} rows.");
        return new(fit, design, offset?.ToArray(), level, notes: []);
    }

    /// <summary>The design and offset that a fit's formula gives for new rows.</summary>
    internal static JoinedFrames FrameOf(ModelFit fit, Table data)
    {
        if (fit.Estimates.Recipe is not { } recipe)
            throw Error.Request($"This model was fitted to a Design and has no formula. Predict for a Design.");
        return recipe.Apply(data);
    }

    /// <summary>The warnings that a prediction from any kind of model may carry.</summary>
    /// <param name="fit">Its warnings are passed on if they put the estimates themselves in doubt.</param>
    /// <param name="undetermined">How many rows would depend on an aliased coefficient.</param>
    /// <param name="notes">What the reader had to assume about the new rows' file.</param>
    internal static List<FitWarning> Caveats(ModelFit fit, int undetermined, IEnumerable<string> notes)
    {
        List<FitWarning> warnings = [.. fit.Warnings.Where(DoubtsEstimates)];
        if (undetermined > 0)
            warnings.Add(NoPrediction(undetermined));
        warnings.AddRange(notes.Select(FitWarning.OfInput));
        return warnings;
    }

    internal static void CheckProbability(double probability)
    {
        if (probability is not (> 0 and < 1))
        {
            throw Error.Request(
                $"A quantile's probability is {probability}. It must lie between 0 and 1, as 0.5 does for the median."
            );
        }
    }

    private static bool IsValidOffset(IReadOnlyList<double>? offset, GlmFit fit, Design design)
    {
        if (offset is null)
            return !fit.Facts.HasOffset;
        return offset.Count == design.RowCount && offset.All(double.IsFinite);
    }

    private static bool DoubtsEstimates(FitWarning warning) =>
        warning.Code == WarningCode.Separation || warning.IsShortfall;

    private static FitWarning NoPrediction(int rows) =>
        FitWarning.Of(
            WarningCode.Aliased,
            $"{rows} rows have no prediction: it would depend on a coefficient that is aliased, "
                + $"such as that of a cell without training rows."
        );
}
