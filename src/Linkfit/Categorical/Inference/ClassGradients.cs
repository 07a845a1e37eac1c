using Linkfit.Matrices;
using Linkfit.Numerics;

namespace Linkfit.Categorical;

/// <summary>
/// How the class probabilities of a design's rows move with a fit's estimates. The estimates fall into parts, each with its
/// own linear predictor: one for each set of slopes, and in an ordinal model one for each threshold.
/// </summary>
internal sealed class ClassGradients
{
    private readonly CategoricalFit fit;
    private readonly PartLayout layout;
    private readonly Design joined;
    private readonly CumulativeProbabilities? cumulative;

    public ClassGradients(CategoricalFit fit, Design design, double[]? offset)
    {
        this.fit = fit;
        Probabilities = ClassPredictions.Probabilities(fit, design, offset, Resources.All);
        cumulative = fit.IsCumulative ? new(fit, design, offset, Resources.All) : null;

        Design slopes = fit.IsCumulative
            ? new ColumnSelection(design, [.. Enumerable.Range(1, design.Size - 1)]).Design
            : design;
        Design[] parts =
        [
            .. Enumerable.Repeat(slopes, SlopeSets),
            .. Enumerable.Repeat(design.Constant(intercept: true), fit.ThresholdCount),
        ];
        layout = new(parts.Select(part => (part.Size, part.HasIntercept)));
        joined = PartLayout.Join(parts, design.Rows);
    }

    /// <summary>For each row in use, those of its classes.</summary>
    public double[][] Probabilities { get; }

    private int SlopeSets =>
        fit.Model switch
        {
            CategoricalModel.Ordinal => 1,
            CategoricalModel.Softmax => fit.Classes.Count,
            _ => fit.Classes.Count - 1,
        };

    /// <summary>A design whose rows are the gradients of one class's probability in each row, times a factor.</summary>
    public Design Of(Func<int, int> classOf, Func<int, double> factorOf)
    {
        double[][] slopes =
        [
            .. layout.All.Select(part =>
                Chunks.Map(Probabilities.Length, Resources.All, i => factorOf(i) * Slope(i, classOf(i), part))
            ),
        ];
        return layout.TimesRows(joined, slopes);
    }

    private double Slope(int i, int ofClass, int part)
    {
        double[] chances = Probabilities[i];
        if (cumulative is null)
        {
            int moved = part + chances.Length - SlopeSets;
            return chances[ofClass] * ((moved == ofClass ? 1 : 0) - chances[moved]);
        }
        if (part >= SlopeSets)
            return SlopeInCut(part - SlopeSets);
        return fit.Model == CategoricalModel.Ordinal
            ? -SlopeInCut(ofClass) - SlopeInCut(ofClass - 1)
            : -SlopeInCut(part);

        // A class lies between the cut of its own number and the one before.
        double SlopeInCut(int cut)
        {
            bool borders = (cut == ofClass || cut == ofClass - 1) && cut >= 0 && cut < fit.ThresholdCount;
            return borders ? (cut == ofClass ? 1 : -1) * cumulative.DensityAt(cut, i) : 0;
        }
    }
}
