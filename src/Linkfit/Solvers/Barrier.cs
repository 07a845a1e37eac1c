using Linkfit.CompilerServices;
using Linkfit.Matrices;
using Linkfit.Numerics;
using Linkfit.Symbolic;

namespace Linkfit.Solvers;

/// <summary>
/// Reaches an optimum near or on the edge of the domain, where step halving would stall. A barrier τ·log(1 + range/d) is
/// added for each row at a distance d from the edge, and τ is lowered tenfold at a time. On the edge, d falls with τ.
/// The barrier levels off beyond the range, or it could push η away faster than the likelihood pulls it back.
/// </summary>
internal sealed class Barrier(
    Observations data,
    RowObjective objective,
    FamilyKernel family,
    int[] columns,
    Resources resources
)
{
    /// <summary>τ ends at 1e-12 of the loss's scale, which leaves no mark on the digits reported.</summary>
    private const int Stages = 12;

    /// <summary>
    /// After these, rounding can hide what is left to gain. The stage before a failure is then as near as doubles go.
    /// </summary>
    private const int RequiredStages = 8;

    private const double StrengthRatio = 0.1;

    /// <summary>A stage only starts the next, so it is solved to this share of its τ.</summary>
    private const double StageTolerance = 1e-3;

    /// <summary>Generous, since steps beside the edge are short and the first stage starts far away.</summary>
    private const int StageIterations = 300;

    /// <summary>
    /// A row on the edge keeps a tenth of its distance at each stage, or a third if it presses with no force. One
    /// inside keeps nearly all. This share lies between them.
    /// </summary>
    private const double ClosingShare = 0.7;

    /// <summary>The rounding of η, with a wide margin: about a hundred units in the last place of its terms.</summary>
    private const double EtaRounding = 2e-14;

    /// <summary>
    /// A fit that is perfect in the limit has no scale of its own, so the scale may fall only to this share.
    /// </summary>
    private const double MinScaleShare = 1e-3;

    private readonly double low = family.Domain.Low;
    private readonly double high = family.Domain.High;

    // Each row's τ. A row that is about to sink into the rounding of Xβ is pinned by a τ that holds it just above.
    private readonly double[] strengths = data.Rows.NewVector();
    private readonly bool[] pinned = new bool[data.Rows.Count];
    private double range;

    /// <summary>The end of the barrier's path, and how far from the edge the rows on it stand, if any are.</summary>
    public (Descent Descent, double? EdgeWidth) Run(Evaluation start, Action<Evaluation>? visit)
    {
        range = Math.Min(start.Sums.GreatestEta - low, high - start.Sums.LeastEta);
        var reached = new Descent(Outcome.Converged, start, Iterations: 0);
        double scale = start.Scale;
        double[] distances = [];
        double? edgeWidth = null;
        int iterations = 0;
        for (int stage = 1; stage <= Stages && reached.Outcome == Outcome.Converged; stage++)
        {
            double strength = scale * Math.Pow(StrengthRatio, stage);
            Descent next = SolveStage(reached.At.Beta, strength);
            while (next.Outcome != Outcome.Converged && PinSunkenRows(next.At))
                next = SolveStage(reached.At.Beta, strength).PlusIterationsOf(next);
            iterations += next.Iterations;
            if (next.Outcome != Outcome.Converged && stage > RequiredStages)
                break;

            reached = next;
            double[] before = distances;
            distances = DistancesFromEdge(reached.At.Beta);
            edgeWidth = PinClosingRows(before, distances, reached.At);
            visit?.Invoke(objective.Evaluate(reached.At.Beta, Information.None));
            scale = Math.Clamp(reached.At.Scale, MinScaleShare * start.Scale, scale);
        }

        // The weights of rows on the edge are huge, which the normal equations cannot bear.
        objective.TryUseQr();
        Evaluation end = objective.Evaluate(reached.At.Beta, Information.Expected);
        var descent = new Descent(reached.Outcome, end, iterations)
        {
            Factor = end.IsValid ? end.Factor(columns) : null,
        };
        return (descent, edgeWidth);
    }

    private Descent SolveStage(double[] start, double strength)
    {
        for (int i = 0; i < strengths.Length; i++)
        {
            if (!pinned[i])
                strengths[i] = strength;
        }
        var newton = new Newton(objective, columns)
        {
            SufficientDecrement = _ => StageTolerance * strength,
            MaxIterations = StageIterations,
        };
        return objective.WithModel(WithBarrier, () => newton.Run(objective.Evaluate(start, Information.Observed)));
    }

    private double[] DistancesFromEdge(double[] beta)
    {
        double[] etas = RowPass.Multiply(data.Design, beta, data.Offset, resources);
        return Array.ConvertAll(etas, eta => Math.Min(eta - low, high - eta));
    }

    private double RoundingAt(Evaluation at) =>
        EtaRounding * (data.Design.BoundOnProduct(at.Beta) + Math.Abs(at.Sums.GreatestEta));

    // Where the loss is not convex, a row can leave for the edge when τ is already too weak to keep it out of the
    // rounding. Such a row gets the τ that balances its own pull there. False if there is none.
    private bool PinSunkenRows(Evaluation at)
    {
        double rounding = RoundingAt(at);
        double[] etas = RowPass.Multiply(data.Design, at.Beta, data.Offset, resources);
        bool anyHasSunk = false;
        for (int i = 0; i < etas.Length; i++)
        {
            double afloat = Math.Min(Math.Max(etas[i], low + rounding), high - rounding);
            if (pinned[i] || afloat == etas[i])
                continue;
            int row = data.Rows[i];
            strengths[i] = rounding * data.WeightOf(row) * Math.Abs(family.At(Quantity.Score, data.Y[row], afloat));
            pinned[i] = true;
            anyHasSunk = true;
        }
        return anyHasSunk;
    }

    // Pins the rows whose next distance would be lost in rounding. Gives the distance of the farthest on the edge.
    private double? PinClosingRows(double[] before, double[] after, Evaluation at)
    {
        double rounding = RoundingAt(at);
        double? farthest = null;
        for (int i = 0; i < before.Length; i++)
        {
            double share = after[i] / before[i];
            if (!pinned[i] && share >= ClosingShare)
                continue;
            farthest = Math.Max(farthest ?? 0, after[i]);
            if (pinned[i] || after[i] * share >= rounding)
                continue;

            // The distance goes as a power of τ, so this part of a stage takes it down to the rounding.
            double stages = Math.Max(0, Math.Log(rounding / after[i]) / Math.Log(share));
            strengths[i] *= Math.Pow(StrengthRatio, stages);
            pinned[i] = true;
        }
        return farthest;
    }

    private RowSums WithBarrier(in RowBlock rows, bool observed)
    {
        RowSums sums = family.Irls(rows, observed);
        double loss = 0;
        for (int i = 0, count = rows.RowsInUse; i < count; i++)
        {
            loss += AddEdge(rows, i, distance: rows.Etas[i] - low, inward: 1);
            loss += AddEdge(rows, i, distance: high - rows.Etas[i], inward: -1);
        }
        return sums with { Loss = sums.Loss + loss, Magnitude = sums.Magnitude + loss };
    }

    // Adds one edge's slope and curvature to a row, and returns its loss. An infinitely distant edge adds nothing.
    private double AddEdge(in RowBlock rows, int i, double distance, int inward)
    {
        double strength = strengths[rows.Start + i];
        double near = 1 / distance;
        double far = 1 / (distance + range);
        rows.Scores[i] += inward * strength * (near - far);
        rows.Weights[i] += strength * (near * near - far * far);
        return 2 * strength * ScalarFunctions.Log1p(range * near);
    }
}
