using Linkfit.Numerics;

namespace Linkfit.Matrices;

/// <summary>
/// The absorbed factors' block A = Z′WZ + ridge of an information, and the regression A⁻¹Z′WX of X on them.
/// </summary>
internal sealed class LevelBlock
{
    private readonly BlockInformation blocks;
    private readonly LevelSystem? system;

    // The regression for several factors. For one, it is Z′WX itself over the diagonal.
    private readonly double[] regression;

    /// <param name="blocks">The information.</param>
    /// <param name="isWanted">By level: whether its coefficient may move.</param>
    /// <param name="ridge">By level.</param>
    /// <param name="resources">The threads.</param>
    public LevelBlock(BlockInformation blocks, bool[] isWanted, double[] ridge, Resources resources)
    {
        this.blocks = blocks;
        Diagonal = blocks.LevelWeights.Plus(ridge);

        // Iteration needs a definite block, which a row of negative curvature puts in doubt.
        bool isDefinite = !Array.Exists(blocks.RowWeights, weight => weight < 0);
        InverseDiagonal = new double[Diagonal.Length];
        for (int level = 0; level < Diagonal.Length; level++)
            InverseDiagonal[level] = isDefinite && isWanted[level] && Diagonal[level] > 0 ? 1 / Diagonal[level] : 0;

        regression = blocks.Cross;
        if (!blocks.Absorption.IsIterative)
            return;
        Floating = FloatingLevels.Find(blocks, [.. ridge.Select((strength, level) => strength > 0 || !IsKept(level))]);
        foreach (int[] group in Floating)
            InverseDiagonal[group[^1]] = 0;
        system = new(blocks, ridge, InverseDiagonal, resources);
        regression = system.Solve(blocks.Cross, blocks.Absorption.Width);
    }

    public double[] Diagonal { get; }

    /// <summary>It is 0 for a level that is left out.</summary>
    public double[] InverseDiagonal { get; }

    /// <summary>See <see cref="FloatingLevels"/>.</summary>
    public List<int[]> Floating { get; } = [];

    /// <summary>False if an iteration ran out of steps.</summary>
    public bool IsAccurate => system?.HasConverged ?? true;

    public bool IsKept(int level) => InverseDiagonal[level] > 0;

    public double[] Solve(double[] right)
    {
        if (system is not null)
            return system.Solve(right, width: 1);
        double[] solution = new double[right.Length];
        for (int level = 0; level < solution.Length; level++)
            solution[level] = right[level] * InverseDiagonal[level];
        return solution;
    }

    /// <summary>A level's row of the regression is these values times <see cref="RegressionScale"/>.</summary>
    public ReadOnlySpan<double> RegressionRow(int level) =>
        regression.AsSpan(level * blocks.Absorption.Width, blocks.Absorption.Width);

    public double RegressionScale(int level) => system is null ? InverseDiagonal[level] : 1;

    /// <summary>The levels' effects that best cancel Xv: minus the regression times v.</summary>
    public double[] Cancelling(ReadOnlySpan<double> v)
    {
        double[] effects = new double[Diagonal.Length];
        for (int level = 0; level < effects.Length; level++)
            effects[level] = -RegressionScale(level) * VectorOps.Dot(v, RegressionRow(level));
        return effects;
    }
}
