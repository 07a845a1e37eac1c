using Linkfit.CompilerServices;
using Linkfit.Matrices;
using Linkfit.Numerics;
using Linkfit.Solvers;

namespace Linkfit.Categorical;

/// <summary>
/// The multinomial likelihood, with a set of the design's coefficients for every class in turn. A baseline class is
/// just one whose coefficients stay at zero.
/// </summary>
/// <param name="data">Its responses are class numbers.</param>
/// <param name="layout">The classes and their coefficients.</param>
/// <param name="won">For each row and each class but its own, whether that class is ruled out.</param>
/// <param name="resources">The threads.</param>
internal sealed class MultinomialObjective(Observations data, ClassLayout layout, bool[]? won, Resources resources)
    : Objective(layout.Size)
{
    /// <summary>
    /// The loss's terms are all positive, so its rounding is a share of itself. This allows for each term's own.
    /// </summary>
    private const double MagnitudePerLoss = 4;

    private readonly MultinomialPass pass = new(data, layout.Classes, layout.FirstClass, won, resources);

    public override bool InformationIsCostly => data.Rows.Count >= RowObjective.CostlyRows;

    /// <summary>One block of the information, without any ridge.</summary>
    public double[] InformationBlock(double[] beta, ClassPair pair)
    {
        double[] block = new double[layout.Width * layout.Width];
        pass.Run(beta, [pair]).InformationBlocks[0].CopyMatrix(block, layout.Width);
        return block;
    }

    public override void Dispose() => pass.Dispose();

    protected override Evaluation Compute(double[] beta, Information information)
    {
        bool withInformation = information != Information.None;
        ClassPair[] pairs = withInformation ? LowerTriangle() : [];
        MultinomialWorker total = pass.Run(beta, pairs);

        double[] score = new double[Size];
        for (int c = layout.FirstClass; c < layout.Classes; c++)
            total.Scores.CopyScores(layout.SetOf(c, score), c);
        RowSums sums = RowSums.Empty with { Loss = total.Loss, Magnitude = MagnitudePerLoss * total.Loss };
        return new(beta, information, sums, score)
        {
            Matrix = withInformation ? Assemble(pairs, total) : null,
            Scale = Math.Min(1, total.Loss / data.Rows.Count),
        };
    }

    private ClassPair[] LowerTriangle()
    {
        List<ClassPair> pairs = [];
        for (int row = layout.FirstClass; row < layout.Classes; row++)
        {
            for (int column = layout.FirstClass; column <= row; column++)
                pairs.Add(new(row, column));
        }
        return [.. pairs];
    }

    // Each block is symmetric, so it serves on both sides of the diagonal as it is.
    private double[] Assemble(ClassPair[] pairs, MultinomialWorker total)
    {
        double[] matrix = new double[Size * Size];
        for (int k = 0; k < pairs.Length; k++)
        {
            int row = layout.StartOf(pairs[k].Row);
            int column = layout.StartOf(pairs[k].Column);
            total.InformationBlocks[k].CopyMatrix(matrix.AsSpan(row * Size + column), Size);
            total.InformationBlocks[k].CopyMatrix(matrix.AsSpan(column * Size + row), Size);
        }
        return matrix;
    }
}
