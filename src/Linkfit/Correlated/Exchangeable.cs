using Linkfit.Numerics;
using Linkfit.Solvers;

namespace Linkfit.Correlated;

/// <summary>
/// One correlation for every pair. For a cluster of n rows, R⁻¹ = (I − γ·11′)/(1 − α), with γ = α/(1 + (n − 1)α).
/// </summary>
internal sealed class Exchangeable(Clusters clusters, bool isIndependent) : CorrelationModel(clusters)
{
    public override double Estimate(double[] residuals, double[] weights)
    {
        if (isIndependent)
            return 0;

        double alpha = SumOverPairs(i => weights[i] * residuals[i]) / SumOverPairs(i => weights[i]);
        int largest = Clusters.Members.Max(members => members.Length);
        return alpha < 1 && 1 + (largest - 1) * alpha > 0 ? alpha : throw Impossible(alpha);
    }

    public override double[] Solve(double alpha, double[] values)
    {
        double[] solved = new double[values.Length];
        foreach (int[] members in Clusters.Members)
        {
            double shared = Shrinkage(alpha, members.Length) * members.Sum(i => values[i]);
            foreach (int i in members)
                solved[i] = (values[i] - shared) / (1 - alpha);
        }
        return solved;
    }

    public override double[] Information(double alpha, Design design, double[] scales)
    {
        double[] matrix = RowObjective.Gram(design, i => scales[i] * scales[i], byQr: false, Resources.All).Matrix!;
        if (alpha == 0)
            return matrix;

        var total = new SparseSum(design.Size);
        using IEnumerator<(int Place, List<(int Index, double Value)> Entries)> rows = RowsOf(design).GetEnumerator();
        foreach (int[] members in Clusters.Members)
        {
            for (int k = 0; k < members.Length && rows.MoveNext(); k++)
                total.Add(rows.Current.Entries, scales[rows.Current.Place]);
            total.AddSquareTo(matrix, -Shrinkage(alpha, members.Length));
            total.Clear();
        }
        return SparseSum.Mirrored(matrix, design.Size).Times(1 / (1 - alpha));
    }

    private static double Shrinkage(double alpha, int size) => alpha / (1 + (size - 1) * alpha);

    private double SumOverPairs(Func<int, double> value)
    {
        double sum = 0;
        foreach (int[] members in Clusters.Members)
        {
            double earlier = 0;
            foreach (int i in members)
            {
                sum += earlier * value(i);
                earlier += value(i);
            }
        }
        return sum;
    }
}
