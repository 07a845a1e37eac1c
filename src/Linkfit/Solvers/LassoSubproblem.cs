using Linkfit.Numerics;

namespace Linkfit.Solvers;

/// <summary>
/// The quadratic model of the loss at a point, plus the L1 penalty. Coordinate sweeps find which coefficients are not
/// zero, and a solve on those finishes what sweeps would crawl toward.
/// </summary>
internal sealed class LassoSubproblem(KeptInformation information, int[] columns, double[] lasso, Evaluation at)
{
    /// <summary>The signs settle in a few rounds. This limit only guards against a cycle in the rounding.</summary>
    private const int MaxRounds = 1000;

    /// <summary>
    /// A slope that passes its penalty by less than this share is a tie, and the coefficient stays at zero.
    /// </summary>
    private const double TieShare = 1e-12;

    /// <summary>
    /// An active column with less than this share of its information to itself is left to the sweeps.
    /// </summary>
    private const double MinOwnInformation = 1e-13;

    /// <summary>A solve costs about as much as one sweep for each this many columns.</summary>
    private const int ColumnsPerSweep = 2;

    /// <summary>The signs are taken to have settled when this many sweeps in a row change none.</summary>
    private const int SettledSweeps = 6;

    private readonly double[] beta = [.. at.Beta];

    // The model's score at beta, without the penalty.
    private readonly double[] slope = [.. at.Score];

    /// <summary>The coefficients that are not held at zero by their penalty.</summary>
    public static int[] ActiveAmong(int[] columns, double[] beta, double[] lasso) =>
        [.. columns.Where(j => beta[j] != 0 || lasso[j] == 0)];

    public double[] Minimise()
    {
        for (int round = 0; round < MaxRounds; round++)
        {
            bool changedSigns = Sweep();
            if (round > 0 && !changedSigns)
                break;
            SweepUntilSignsSettle();
            SolveActiveSet();
        }
        return beta;
    }

    // A sweep costs a small part of a solve, and each sign that is still wrong would cost a solve of its own.
    private void SweepUntilSignsSettle()
    {
        int quietSweeps = 0;
        for (int sweep = 0; sweep < columns.Length / ColumnsPerSweep && quietSweeps < SettledSweeps; sweep++)
            quietSweeps = Sweep() ? 0 : quietSweeps + 1;
    }

    // Soft-thresholds each coefficient in turn, and tells whether a penalised one changed its sign.
    private bool Sweep()
    {
        bool changedSigns = false;
        foreach (int j in columns)
        {
            double curvature = information.Diagonal(j);
            if (!(curvature > 0))
                continue;
            double slopeAtZero = beta[j] * curvature + slope[j];
            double excess = Math.Abs(slopeAtZero) - lasso[j];
            double best = excess <= TieShare * lasso[j] ? 0 : Math.CopySign(excess, slopeAtZero) / curvature;
            changedSigns |= lasso[j] > 0 && Math.Sign(best) != Math.Sign(beta[j]);
            Move(j, best);
        }
        return changedSigns;
    }

    // With the signs held the problem is quadratic. A coefficient that would cross zero stops the step, and leaves the set.
    private void SolveActiveSet()
    {
        int? crossing;
        do
        {
            int[] active = ActiveAmong(columns, beta, lasso);
            double[] penalisedSlope = [.. slope.Select((value, j) => value - lasso[j] * Math.Sign(beta[j]))];
            Triangle factor = Triangle.Cholesky(information.Matrix, information.Size, active, MinOwnInformation);
            double[] step = factor.Solve(penalisedSlope);
            (double share, crossing) = FirstCrossing(active, step);
            foreach (int j in active)
                Move(j, j == crossing ? 0 : beta[j] + share * step[j]);
        } while (crossing is not null);
    }

    private (double Share, int? Column) FirstCrossing(int[] active, double[] step)
    {
        (double Share, int? Column) first = (1, null);
        foreach (int j in active)
        {
            bool headsForZero = lasso[j] > 0 && step[j] * beta[j] < 0;
            if (headsForZero && -beta[j] / step[j] < first.Share)
                first = (-beta[j] / step[j], j);
        }
        return first;
    }

    private void Move(int j, double value)
    {
        if (value != beta[j])
            VectorOps.AddScaled(beta[j] - value, information.Row(j), slope);
        beta[j] = value;
    }
}
