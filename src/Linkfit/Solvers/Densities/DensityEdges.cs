using Linkfit.CompilerServices;
using Linkfit.Matrices;
using Linkfit.Numerics;

namespace Linkfit.Solvers;

/// <summary>A parameter that is running to an end of its range.</summary>
/// <param name="Part">Its place.</param>
/// <param name="Rising">The rows in which its η is rising without end.</param>
/// <param name="Falling">Those in which it is falling.</param>
internal sealed record Edge(int Part, int Rising, int Falling);

/// <summary>
/// Tells a finite optimum from a limit. Near either the likelihood has stopped rising. But near an optimum the steps
/// shrink to nothing, while toward a limit each still moves some η about as far as the last.
/// </summary>
internal sealed class DensityEdges(
    Design design,
    PartLayout layout,
    DensityKernel density,
    DensityObjective objective,
    Resources resources
)
{
    /// <summary>
    /// Toward a limit a step moves η by about 1 under the log or logit, and by 0.04 under the cloglog.
    /// </summary>
    private const double LeastMove = 0.01;

    /// <summary>
    /// At a limit, a coefficient whose standard error would move η by this much has no rows to go by.
    /// </summary>
    private const double UndeterminedError = 300;

    /// <summary>The parameters that a descent's next step would still move.</summary>
    public Edge[] Of(Descent descent) =>
        descent.Step is { } step
            ? [.. layout.All.Select(part => EdgeOf(part, step, UnitOf(part, descent.At))).OfType<Edge>()]
            : [];

    /// <summary>The edges toward which some unitless η's have gone further than a distance.</summary>
    public Edge[] Beyond(double distance, double[] travelled) =>
        [
            .. layout
                .All.Where(part => density.Parameters[part].IsUnitless)
                .Select(part => EdgeOf(part, travelled, distance / LeastMove))
                .OfType<Edge>(),
        ];

    /// <summary>
    /// The limit: the coefficients that the steps move are infinite, and those left without information undetermined.
    /// </summary>
    public Solution LimitOf(Descent descent, Edge[] edges)
    {
        Triangle factor = Triangle.Cholesky(descent.At.Observed!, design.Size, objective.Free);
        double[] units = [.. layout.All.Select(part => UnitOf(part, descent.At))];
        double[] direction = new double[design.Size];
        foreach (Edge edge in edges)
        {
            // Where all rows go one way the intercept alone takes them, and the slopes only wander.
            int first = layout.StartOf(edge.Part);
            if (layout.HasIntercept(edge.Part) && Math.Max(edge.Rising, edge.Falling) == design.RowCount)
            {
                direction[first] = 2 * Math.Sign(edge.Rising - edge.Falling);
                continue;
            }
            foreach (int j in layout.ColumnsOf(edge.Part))
                direction[j] = descent.Step![j] / (LeastMove * units[edge.Part]);
        }

        int[] infinite =
        [
            .. objective.Free.Where(j => Math.Abs(direction[j]) * design.Bounds[j] > 1 || IsUndetermined(j)),
        ];
        return new(Outcome.Converged, descent.Beta, descent.Iterations)
        {
            At = descent.At,
            Factor = factor,
            Infinite = infinite,
            Directions = [direction],
        };

        // A column that the factor left out has a variance of 0.
        bool IsUndetermined(int j)
        {
            double error = Math.Sqrt(factor.Variances[j] * objective.MeanWeight) * design.Bounds[j];
            return error == 0 || error > UndeterminedError * units[layout.Owners[j]];
        }
    }

    // For an η with units, the change that one row could just detect.
    private double UnitOf(int part, Evaluation at) =>
        density.Parameters[part].IsUnitless
            ? 1
            : Math.Sqrt(objective.TotalWeight / objective.CurvatureOf(part, at.Observed!));

    private Edge? EdgeOf(int part, double[] step, double unit)
    {
        double least = LeastMove * unit;
        Design own = layout.DesignOf(part, design);
        if (own.BoundOnProduct(step.AsSpan(layout.RangeOf(part))) <= least)
            return null;
        double[] moves = RowPass.Multiply(own, step.AsSpan(layout.RangeOf(part)), offset: null, resources);
        var edge = new Edge(
            part,
            Rising: moves.Count(move => move > least),
            Falling: moves.Count(move => move < -least)
        );
        return edge.Rising + edge.Falling > 0 ? edge : null;
    }
}
