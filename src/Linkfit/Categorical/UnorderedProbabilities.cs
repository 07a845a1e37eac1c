using Linkfit.Matrices;
using Linkfit.Numerics;
using Linkfit.Solvers;

namespace Linkfit.Categorical;

/// <summary>The class probabilities for a design's rows, from a model with a linear predictor for each class.</summary>
internal sealed class UnorderedProbabilities
{
    private readonly CategoricalModel model;

    // For each class and row.
    private readonly double[][] eta;

    // For each separating direction, how far it moves each class's η in each row.
    private readonly double[][][] moves;

    public UnorderedProbabilities(CategoricalFit fit, Design design, Resources resources)
    {
        model = fit.Model;
        LinearPredictor predictor = fit.Estimates.Predictor;
        eta = MultiplyByClass(design, predictor.Beta, resources);
        moves = [.. predictor.Directions.Select(direction => MultiplyByClass(design, direction, resources))];
    }

    public double[] OfRow(int i)
    {
        double[] scores = Array.ConvertAll(eta, ofClass => ofClass[i]);
        if (model == CategoricalModel.LeastSquares)
            return scores;
        foreach (double[][] move in moves)
            RuleOutTrailing(scores, Array.ConvertAll(move, ofClass => ofClass[i]));
        return Softmax(scores);
    }

    // Under separation a class that falls behind along a direction is ruled out.
    private static void RuleOutTrailing(double[] scores, double[] move)
    {
        double lead = move.Where((_, c) => double.IsFinite(scores[c])).Max();
        for (int c = 0; c < scores.Length; c++)
        {
            if (move[c] < lead - Conventions.WinningMargin)
                scores[c] = double.NegativeInfinity;
        }
    }

    private static double[] Softmax(double[] scores)
    {
        double greatest = scores.Max();
        double total = scores.Sum(score => Math.Exp(score - greatest));
        return Array.ConvertAll(scores, score => Math.Exp(score - greatest) / total);
    }

    // A fit leaves out its baseline class's coefficients, which are zero.
    private double[][] MultiplyByClass(Design design, double[] shown, Resources resources)
    {
        double[] all = model == CategoricalModel.Multinomial ? [.. new double[design.Size], .. shown] : shown;
        return [.. all.Chunk(design.Size).Select(beta => RowPass.Multiply(design, beta, offset: null, resources))];
    }
}
