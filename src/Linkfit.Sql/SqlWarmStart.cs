using Linkfit.Matrices;
using Linkfit.Numerics;
using Linkfit.Solvers;

namespace Linkfit.Sql;

/// <summary>A start for a large table: its first rows, fitted in the engine under a weak ridge.</summary>
/// <param name="Beta">Their estimate.</param>
/// <param name="Factor">Their information scaled up, if they show that no column depends on the others.</param>
internal sealed record SqlWarmStart(double[] Beta, Triangle? Factor)
{
    /// <summary>More rows would give a nearer start, and make the early, wild iterations dearer.</summary>
    private const int LeastHeadRows = 100_000;

    /// <summary>The head comes to one server, so it stays small however many share the table.</summary>
    private const int GreatestHeadRows = 1_000_000;

    /// <summary>Between those limits it has one row in this many.</summary>
    private const int Thinning = 16;

    /// <summary>The smaller the table, the less a pass over its head saves on a pass over it all.</summary>
    private const long MinTableRows = 4L * LeastHeadRows;

    /// <summary>
    /// A level may have no rows or no events in the head. This many rows' worth of ridge holds it near zero.
    /// </summary>
    private const int ShrinkageRows = 10;

    /// <summary>The head's fit ends when its next step is within this many times its sampling error.</summary>
    private const int SamplingErrors = 4;

    /// <summary>Null when the table is small or the head unsound.</summary>
    public static SqlWarmStart? Find(SqlProblem problem, double[]? ridge)
    {
        if (problem.Frame.RowsInUse.Count < MinTableRows)
            return null;
        try
        {
            return FitHead(problem, ridge);
        }
        catch (LinkfitException)
        {
            // It is only a guess, so whatever goes wrong with it is forgiven.
            return null;
        }
    }

    private static SqlWarmStart? FitHead(SqlProblem problem, double[]? ridge)
    {
        Scan rows = problem.Frame.RowsInUse;
        int headRows = (int)Math.Clamp(rows.Count / Thinning, LeastHeadRows, GreatestHeadRows);
        double share = (double)headRows / rows.Count;
        Scan head = rows.Head(headRows, problem.Frame.ColumnList);
        using var objective = new SqlObjective(problem, head, share * problem.Observations);
        Evaluation constant = objective.Evaluate(problem.ConstantStart(), Information.Expected);
        if (constant is not { IsValid: true, Matrix: { Length: > 0 } information })
            return null;

        double shrinkage = ShrinkageRows * information[0] / headRows;
        double[] headRidge = new double[problem.Design.Size];
        for (int j = 0; j < headRidge.Length; j++)
            headRidge[j] = share * (ridge?[j] ?? 0) + (problem.IsIntercept(j) ? 0 : shrinkage);
        objective.Ridge = headRidge;

        var newton = new Newton(objective, problem.AllColumns())
        {
            MaxIterations = WarmStart.MaxIterations,
            MaxBlocked = 1,

            // Sampling error is worth a decrement of about p, or 2p between two samples. The last step is taken too.
            SufficientDecrement = at => SamplingErrors * at.Scale * problem.Design.Size,
        };
        Descent descent = newton.Run(objective.WithRidge(constant));
        if (descent is not { Outcome: Outcome.Converged, Factor: Triangle factor })
            return null;
        bool hasFullRank = new SqlAliasing(information, problem.Design.Size).Aliased is [];
        return new(descent.Beta, hasFullRank ? factor.Scaled(1 / share) : null);
    }
}
