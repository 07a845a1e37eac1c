using System.Numerics;
using Linkfit.Numerics;

namespace Linkfit.Matrices;

/// <summary>
/// Solves with Z′WZ for several absorbed factors, by preconditioned conjugate gradients. A
/// product with it is one pass over the rows' codes, which serves a whole vector of right-hand sides.
/// </summary>
/// <param name="blocks">The information.</param>
/// <param name="ridge">By level.</param>
/// <param name="inverseDiagonal">By level, with the ridge. It is 0 for a level that is held at zero.</param>
/// <param name="resources">The threads.</param>
internal sealed class LevelSystem(
    BlockInformation blocks,
    double[] ridge,
    double[] inverseDiagonal,
    Resources resources
)
{
    /// <summary>
    /// The squared residual, as a share of the first, at which to stop. Its effect on X′WX is of that order.
    /// </summary>
    private const double Tolerance = 1e-20;

    /// <summary>Well-mixed factors take tens of steps, and ones that are joined by few rows take thousands.</summary>
    private const int MaxSteps = 20_000;

    private readonly Absorption absorption = blocks.Absorption;
    private readonly PeeledLevels preconditioner = new(blocks, inverseDiagonal);
    private int unfinished;

    /// <summary>Whether every solve so far reached the tolerance.</summary>
    public bool HasConverged => unfinished == 0;

    /// <summary>
    /// The solutions for some right-hand sides. Both have a row of <paramref name="width"/> for each level.
    /// </summary>
    public double[] Solve(double[] right, int width)
    {
        double[] solutions = new double[right.Length];
        int lanes = Vector<double>.Count;
        Chunks.Run((width + lanes - 1) / lanes, resources, (_, group) => SolveGroup(group * lanes));
        return solutions;

        void SolveGroup(int first)
        {
            int count = Math.Min(lanes, width - first);
            Span<double> padded = stackalloc double[lanes];
            var residual = new Vector<double>[absorption.Levels];
            for (int level = 0; level < residual.Length; level++)
            {
                right.AsSpan(level * width + first, count).CopyTo(padded);
                residual[level] = new(padded);
            }

            foreach ((int level, Vector<double> solution) in Iterate(residual).Index())
            {
                solution.CopyTo(padded);
                padded[..count].CopyTo(solutions.AsSpan(level * width + first));
            }
        }
    }

    // A lane that has finished takes no more steps, so its result does not depend on the others in its vector.
    private static Vector<double> RatioWhere(Vector<long> isActive, Vector<double> above, Vector<double> below) =>
        Vector.ConditionalSelect(isActive, above / below, Vector<double>.Zero);

    private Vector<double>[] Iterate(Vector<double>[] residual)
    {
        var solution = new Vector<double>[residual.Length];
        var direction = new Vector<double>[residual.Length];
        var product = new Vector<double>[residual.Length];
        var preconditioned = new Vector<double>[residual.Length];
        Vector<double> size = Precondition(residual, preconditioned);
        Vector<double> target = size * Tolerance;
        Vector<double> keptShare = Vector<double>.Zero;
        for (int step = 0; step < MaxSteps; step++)
        {
            Vector<long> isActive = Vector.GreaterThan(size, target);
            if (isActive == Vector<long>.Zero)
                return solution;

            resources.Cancellation.ThrowIfCancellationRequested();
            for (int level = 0; level < residual.Length; level++)
                direction[level] = preconditioned[level] + keptShare * direction[level];
            Vector<double> curvature = Multiply(direction, product);
            Vector<double> length = RatioWhere(isActive, size, curvature);
            for (int level = 0; level < residual.Length; level++)
            {
                solution[level] += length * direction[level];
                residual[level] -= length * product[level];
            }

            Vector<double> nextSize = Precondition(residual, preconditioned);
            keptShare = RatioWhere(isActive, nextSize, size);
            size = nextSize;
        }
        Interlocked.Increment(ref unfinished);
        return solution;
    }

    // It returns the product of the two.
    private Vector<double> Precondition(Vector<double>[] residual, Vector<double>[] preconditioned)
    {
        preconditioner.Solve(residual, preconditioned);
        Vector<double> sum = Vector<double>.Zero;
        for (int level = 0; level < residual.Length; level++)
            sum += residual[level] * preconditioned[level];
        return sum;
    }

    // product = (Z′WZ + ridge)·x. It returns x·product.
    private Vector<double> Multiply(Vector<double>[] x, Vector<double>[] product)
    {
        for (int level = 0; level < x.Length; level++)
            product[level] = x[level] * (blocks.LevelWeights[level] + ridge[level]);
        for (int later = 1; later < absorption.Factors.Length; later++)
        {
            for (int earlier = 0; earlier < later; earlier++)
                AddPairs(earlier, later, x, product);
        }

        Vector<double> sum = Vector<double>.Zero;
        for (int level = 0; level < x.Length; level++)
            sum += x[level] * product[level];
        return sum;
    }

    private void AddPairs(int first, int second, Vector<double>[] x, Vector<double>[] product)
    {
        RowSet rows = absorption.Design.Rows;
        double[] weights = blocks.RowWeights;
        (int[] firstCodes, int firstStart) = (absorption.Factors[first].Codes, absorption.FirstLevels[first]);
        (int[] secondCodes, int secondStart) = (absorption.Factors[second].Codes, absorption.FirstLevels[second]);
        for (int i = 0; i < weights.Length; i++)
        {
            int row = rows[i];
            int a = firstStart + firstCodes[row];
            int b = secondStart + secondCodes[row];
            product[a] += x[b] * weights[i];
            product[b] += x[a] * weights[i];
        }
    }
}
