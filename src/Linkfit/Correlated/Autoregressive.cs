using MathNet.Numerics.RootFinding;

namespace Linkfit.Correlated;

/// <summary>
/// A correlation of α to the power of the steps between two rows. Each row less ρ times the one before it, where ρ is their
/// correlation, is then independent of the rest, with the variance 1 − ρ².
/// </summary>
internal sealed class Autoregressive(Clusters clusters) : CorrelationModel(clusters)
{
    private const double Accuracy = 1e-14;
    private const int MaxRootIterations = 200;

    /// <summary>
    /// The search for the least squares goes outward through these, to the first past which the fit worsens.
    /// </summary>
    private static readonly double[] Stations = [1e-3, 0.2, 0.4, 0.6, 0.8, 0.9, 0.99, 1 - 1e-6];

    public override double Estimate(double[] residuals, double[] weights)
    {
        double[] weighted = [.. residuals.Zip(weights, (residual, weight) => residual * weight)];
        int side = Gain(Stations[0]) > 0 ? 1 : -1;

        if (side < 0 && Gain(-Stations[0]) >= 0)
        {
            return Brent.TryFindRoot(Gain, -Stations[0], Stations[0], Accuracy, MaxRootIterations, out double small)
                ? small
                : 0;
        }

        double inner = side * Stations[0];
        foreach (double outer in Stations.Skip(1).Select(station => side * station))
        {
            if (side * Gain(outer) <= 0)
            {
                _ = Brent.TryFindRoot(
                    Gain,
                    Math.Min(inner, outer),
                    Math.Max(inner, outer),
                    Accuracy,
                    MaxRootIterations,
                    out double root
                );
                return root;
            }
            inner = outer;
        }
        throw Impossible(side);

        // Half the fall, with α, of Σ w·w′·(r·r′ − α^d)² over the pairs.
        double Gain(double alpha) => SlopeOfPairs(weighted, alpha) - alpha * SlopeOfPairs(weights, alpha * alpha);
    }

    public override double[] Solve(double alpha, double[] values)
    {
        double[] solved = new double[values.Length];
        foreach (int[] members in Clusters.Members)
        {
            solved[members[0]] = values[members[0]];
            for (int k = 1; k < members.Length; k++)
            {
                double rho = Math.Pow(alpha, Clusters.Steps[members[k]]);
                solved[members[k]] = (values[members[k]] - rho * values[members[k - 1]]) / (1 - rho * rho);
                solved[members[k - 1]] -= rho * solved[members[k]];
            }
        }
        return solved;
    }

    public override double[] Information(double alpha, Design design, double[] scales)
    {
        double[] matrix = new double[design.Size * design.Size];
        var innovation = new SparseSum(design.Size);
        List<(int Index, double Value)> before = [];
        double scaleBefore = 0;
        foreach ((int i, List<(int Index, double Value)> entries) in RowsOf(design))
        {
            double rho = Clusters.Steps[i] == 0 ? 0 : Math.Pow(alpha, Clusters.Steps[i]);
            innovation.Add(entries, scales[i]);
            if (rho != 0)
                innovation.Add(before, -rho * scaleBefore);
            innovation.AddSquareTo(matrix, 1 / (1 - rho * rho));
            innovation.Clear();

            before.Clear();
            before.AddRange(entries);
            scaleBefore = scales[i];
        }
        return SparseSum.Mirrored(matrix, design.Size);
    }

    // The derivative in α of Σ v·v′·α^d over the pairs, from a running sum of the earlier rows as they fade.
    private double SlopeOfPairs(double[] values, double alpha)
    {
        double sum = 0;
        foreach (int[] members in Clusters.Members)
        {
            (double faded, double slope) = (0, 0);
            for (int k = 1; k < members.Length; k++)
            {
                int steps = Clusters.Steps[members[k]];
                double lower = steps == 1 ? 1 : Math.Pow(alpha, steps - 1);
                faded += values[members[k - 1]];
                slope = lower * (steps * faded + alpha * slope);
                faded *= lower * alpha;
                sum += values[members[k]] * slope;
            }
        }
        return sum;
    }
}
