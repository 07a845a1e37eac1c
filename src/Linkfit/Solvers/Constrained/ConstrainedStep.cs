using Linkfit.Numerics;

namespace Linkfit.Solvers;

/// <summary>
/// The minimum of a quadratic model of the loss, under inequalities and a lasso. It is found from its dual, in which each
/// inequality has a multiplier of 0 or more, and each coefficient under the lasso one within ± its penalty.
/// </summary>
internal sealed class ConstrainedStep
{
    /// <summary>A slack below this share of the numbers that made it is rounding.</summary>
    private const double RoundingShare = 1e-12;

    private readonly Triangle information;
    private readonly Inequality[] rows;

    // Each row in coordinates in which the information is the identity, at a length of 1.
    private readonly double[][] normals;

    /// <param name="information">The factor of the model's curvature.</param>
    /// <param name="beta">Where the model is taken.</param>
    /// <param name="score">The slope of the log-likelihood there.</param>
    /// <param name="rows">The inequalities, and then for each coefficient under the lasso, that it is 0.</param>
    /// <param name="ranges">The range of each row's multiplier.</param>
    /// <param name="guess">Multipliers to start from.</param>
    /// <exception cref="LinkfitException">No coefficients meet the inequalities.</exception>
    public ConstrainedStep(
        Triangle information,
        double[] beta,
        double[] score,
        Inequality[] rows,
        (double Low, double High)[] ranges,
        double[] guess
    )
    {
        this.information = information;
        this.rows = rows;
        double[][] whitened = Array.ConvertAll(rows, row => information.Whiten(row.Weights(beta.Length)));
        double[] lengths = Array.ConvertAll(whitened, row => Math.Max(VectorOps.Norm(row), 1 / Limits.Magnitude));
        normals = [.. whitened.Zip(lengths, (row, length) => row.Times(1 / length))];

        double[] step = information.Whiten(score);
        double[] slacks = [.. rows.Zip(lengths, (row, length) => row.SlackAt(beta) / length)];
        var dual = new BoxQuadratic(
            Array.ConvertAll(normals, normal => Array.ConvertAll(normals, other => VectorOps.Dot(normal, other))),
            [.. slacks.Zip(normals, (slack, normal) => slack + VectorOps.Dot(normal, step))],
            [.. ranges.Zip(lengths, (range, length) => (range.Low * length, range.High * length))],
            [.. guess.Zip(lengths, (multiplier, length) => multiplier * length)]
        );
        double tolerance = RoundingShare * (VectorOps.Norm(step) + Math.Sqrt(information.DiagonalForm(beta)));
        if (!dual.TryMinimise(tolerance))
            throw Error.Request($"The bounds and monotone terms contradict each other: no coefficients meet them all.");

        foreach ((double multiplier, double[] normal) in dual.Point.Zip(normals))
            VectorOps.AddScaled(multiplier, normal, step);
        Multipliers =
        [
            .. dual.Point.Select((multiplier, r) => Math.Clamp(multiplier / lengths[r], ranges[r].Low, ranges[r].High)),
        ];
        Active = [.. Enumerable.Range(0, rows.Length).Where(r => Math.Abs(dual.Slopes[r]) <= tolerance)];
        Target = beta.Plus(information.Unwhiten(step));
        MakeActiveRowsExact();
    }

    public double[] Target { get; }

    public double[] Multipliers { get; }

    /// <summary>The rows that hold as equalities at the target.</summary>
    public int[] Active { get; }

    /// <summary>The trace of the hat matrix, within the directions that the active rows leave free.</summary>
    public double EffectiveRank(double[]? ridge)
    {
        const double MinOwnShare = 1e-6;
        var held = new GrowingQr();
        foreach (int r in Active)
            held.TryAdd(normals[r], MinOwnShare);

        double rank = information.Rank - held.Q.Count;
        if (ridge is null)
            return rank;
        double shrinkageOfHeld = held.Q.Sum(normal =>
            information.Unwhiten([.. normal]).Zip(ridge, (entry, strength) => strength * entry * entry).Sum()
        );
        return rank - information.Shrinkage(ridge) + shrinkageOfHeld;
    }

    // Tied coefficients become the very same number, and one at its bound the bound itself.
    private void MakeActiveRowsExact()
    {
        List<int>[] groups = [.. Target.Select((_, j) => new List<int> { j })];
        foreach (Inequality row in Active.Select(r => rows[r]))
        {
            if (row is not { Terms: [var first, var second], Least: 0 } || first.Weight != -second.Weight)
                continue;

            List<int> merged = [.. groups[first.Column].Union(groups[second.Column])];
            merged.ForEach(j => groups[j] = merged);
            merged.ForEach(j => Target[j] = Target[merged[0]]);
        }

        foreach (Inequality row in Active.Select(r => rows[r]))
        {
            // Adding zero turns −0 into 0.
            if (row.Terms is [var only])
                groups[only.Column].ForEach(j => Target[j] = row.Least / only.Weight + 0.0);
        }
    }
}
