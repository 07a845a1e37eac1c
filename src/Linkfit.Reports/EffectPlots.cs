using Linkfit.Formulas;

namespace Linkfit.Reports;

/// <summary>
/// Predictions along each predictor, with the others at a typical value. An interaction gets a curve for each level of
/// its other column.
/// </summary>
/// <param name="fit">A model that predicts.</param>
/// <param name="recipe">Its formula, with all its parts.</param>
/// <param name="predictions">Predicts along its columns.</param>
internal sealed class EffectPlots(ModelFit fit, Recipe recipe, EffectPredictions predictions)
{
    /// <summary>Keeps the report of a large model to a size that can be read.</summary>
    private const int MaxPlots = 24;

    /// <summary>The rows of a factor's plot. More would make it too tall to take in.</summary>
    private const int MaxRows = 40;

    /// <summary>
    /// The plots, and how many more are not drawn because they pass the limit or cannot be predicted.
    /// </summary>
    public (Plot[] Plots, int Omitted) Draw()
    {
        IEnumerable<Predictor[]> terms = recipe.Parts.SelectMany(
            part => part.Formula.Terms,
            (part, term) => predictions.PredictorsOf(part.Formula, term)
        );
        Predictor[][] effects = [.. terms.Where(CanBeDrawn).DistinctBy(NamesInAnyOrder)];
        Plot[] plots = [.. effects.Take(MaxPlots).Select(TryDraw).OfType<Plot>()];
        return (plots, effects.Length - plots.Length);
    }

    // A model of classes already spends its curves on the classes, and has none left for an interaction.
    private bool CanBeDrawn(Predictor[] effect) =>
        effect.Length switch
        {
            1 => true,
            2 => fit is not CategoricalFit,
            _ => false,
        };

    // Terms such as x and I(x^2) read the same columns, and share one plot.
    private static string NamesInAnyOrder(Predictor[] effect) => string.Join('\0', NamesOf(effect).Order());

    private static IEnumerable<string> NamesOf(Predictor[] effect) => effect.Select(predictor => predictor.Column.Name);

    private Plot? TryDraw(Predictor[] effect)
    {
        Predictor along = effect[0];
        int[] gridRows = along.IsFactor ? [.. along.GridRows.Take(MaxRows)] : along.GridRows;
        EffectCurve[] curves;
        try
        {
            curves = predictions.Curves(along, gridRows, by: effect.ElementAtOrDefault(1));
        }
        catch (LinkfitException)
        {
            // The typical values need not occur together, and a transform of them can be undefined.
            return null;
        }

        if (!curves.Any(curve => curve.Points.Any(point => double.IsFinite(point.Estimate))))
            return null;

        string title = string.Join(" by ", NamesOf(effect));
        Canvas canvas = along.IsFactor
            ? DrawLevels(along.Column, gridRows, curves)
            : DrawCurves(along.Column, gridRows, curves);
        return canvas.ToPlot($"effect-{title}", title, Caption(along, curves.Length));
    }

    // A row for each level and curve.
    private Canvas DrawLevels(Column along, int[] gridRows, EffectCurve[] curves)
    {
        var names = new List<string>();
        var marks = new List<IntervalMark>();
        for (int i = 0; i < gridRows.Length; i++)
        {
            string level = along.GetLabel(gridRows[i]) ?? "";
            foreach (EffectCurve curve in curves)
            {
                names.Add(curve.Name == "" ? level : $"{level}, {curve.Name}");
                marks.Add(curve.Points[i]);
            }
        }

        int shown = Math.Min(MaxRows, names.Count);
        return Canvas.WithRows(ResponseTitle(), names[..shown]).Intervals(marks[..shown]);
    }

    private Canvas DrawCurves(Column along, int[] gridRows, EffectCurve[] curves)
    {
        Canvas canvas = Canvas.WithAxes(along.Name, ResponseTitle(), xIsDate: along.Kind == ColumnKind.Date);
        double[] xs = [.. gridRows.Select(along.GetNumber)];
        int colourCount = Palette.Curves.Length;
        foreach ((int k, EffectCurve curve) in curves.Index())
        {
            IEnumerable<double> estimates = curve.Points.Select(point => point.Estimate);
            canvas.Band(xs.Zip(curve.Points));
            canvas.Line(xs.Zip(estimates), Palette.Curves[k % colourCount], dashed: k >= colourCount, curve.Name);
        }
        return canvas;
    }

    private string ResponseTitle() =>
        fit is DistributionalFit or GlmFit { Family.Kernel.Support: not Support.Proportion }
            ? $"Mean of {recipe.Formula.Response.Label}"
            : "Probability";

    private string Caption(Predictor along, int curveCount)
    {
        bool hasIntervals = fit is not CategoricalFit && fit.Estimates.Covariance is not null;
        string subject = hasIntervals ? "Predictions with 95% intervals" : "Predictions";
        string caption = $"{subject}, with any other columns at their median or commonest level.";

        int rowCount = along.GridRows.Length * curveCount;
        if (along.IsFactor && rowCount > MaxRows)
            caption += Message.Text($" The first {MaxRows} of {rowCount} are shown.");
        return caption;
    }
}
