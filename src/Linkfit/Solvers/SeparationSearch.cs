using Linkfit.Matrices;
using Linkfit.Numerics;

namespace Linkfit.Solvers;

/// <summary>
/// Looks for a direction that moves no extreme row the wrong way. With a = s·x for each row, the shortest Σ(1 + λ)a
/// over λ ≥ 0 is such a direction, or is zero when none exists. That is a non-negative least-squares problem, solved
/// here by Lawson and Hanson's active-set method with one pass over X a step.
/// </summary>
/// <param name="rows">The extreme rows.</param>
/// <param name="signOf">The way in which a source row may run off.</param>
/// <param name="basis">The directions allowed, orthonormal in X′X.</param>
/// <param name="resources">The threads.</param>
internal sealed class SeparationSearch(Design rows, Func<int, int> signOf, double[][] basis, Resources resources)
{
    /// <summary>
    /// In this basis a separating sum has a length of at least 1, so one that is shorter is on its way to zero.
    /// </summary>
    private const double MinSeparatingLength = 0.5;

    /// <summary>
    /// The method takes a few steps for each dimension. This limit only guards against a cycle in the rounding.
    /// </summary>
    private const int MaxStepsPerDimension = 100;

    /// <summary>A few units in the last place.</summary>
    private const double RelativeRounding = 1e-15;

    /// <summary>A margin is negative only beyond this many times its estimated rounding.</summary>
    private const double MarginSafety = 10;

    /// <summary>A row is independent of the supporting ones only beyond this many times its rounding.</summary>
    private const double IndependenceSafety = 100;

    // The rows with λ > 0, which Lawson and Hanson call the passive set, and the QR of their coordinates.
    private readonly List<SupportRow> support = [];
    private readonly GrowingQr span = new();

    // How far rounding can move a row's coordinates, which is much more than an ulp when X is ill-conditioned.
    private readonly double coordinateRounding =
        RelativeRounding * basis.Sum(direction => rows.BoundOnProduct(direction));

    private double[]? signs;

    /// <summary>The direction, or null if the rows are not separated.</summary>
    public Candidate? Run()
    {
        double[] total = Coordinates(
            rows.Pages.Select(page => ColumnSums.Weighted(page, SignsOf(page))).Aggregate(ArrayMath.Plus)
        );
        double[] residual = total;
        HashSet<int> refused = [];
        int maxSteps = MaxStepsPerDimension * (basis.Length + 1);
        for (int step = 0; step < maxSteps && VectorOps.Norm(residual) > MinSeparatingLength; step++)
        {
            (Candidate candidate, Violation? violation) = CandidateAlong(residual, refused);
            if (violation is not { } worst)
                return candidate;

            if (TryAddSupport(worst.SignedRow, total))
            {
                refused.Clear();
                Rebalance(total);
                residual = span.Residual(total);
            }
            else
            {
                refused.Add(worst.Place);
            }
        }
        return null;
    }

    // Rows in memory are one page, whose signs are kept.
    private double[] SignsOf(Design page) => rows.Rows.Paged is null ? signs ??= Signs(page) : Signs(page);

    private double[] Signs(Design page) => [.. page.Rows.All.Select(row => (double)signOf(row))];

    // With the row that it moves furthest the wrong way, if any that has not been refused is moved beyond the rounding.
    private (Candidate Candidate, Violation? Worst) CandidateAlong(double[] residual, HashSet<int> refused)
    {
        double[] direction = new double[rows.Size];
        for (int k = 0; k < basis.Length; k++)
            VectorOps.AddScaled(residual[k], basis[k], direction);

        double rounding = RoundingOf(residual);
        (double least, double greatest) = (double.PositiveInfinity, double.NegativeInfinity);
        Violation? worst = null;
        foreach (Page page in rows.Rows.Pages(withDesign: true))
        {
            Design own = rows.On(page.Rows);
            double[] ownSigns = SignsOf(own);
            double[] moves = RowPass.Multiply(own, direction, offset: null, resources);
            (int place, double margin) = (-1, worst?.Margin ?? -rounding);
            for (int i = 0; i < moves.Length; i++)
            {
                double here = ownSigns[i] * moves[i];
                (least, greatest) = (Math.Min(least, here), Math.Max(greatest, here));
                if (here < margin && !refused.Contains(page.Start + i))
                    (place, margin) = (i, here);
            }
            if (place >= 0)
                worst = new(page.Start + place, margin, RowPass.Row(own, place).Times(ownSigns[place]));
        }
        return (new(direction, greatest, Math.Max(rounding, -least)), worst);
    }

    // Rounding enters through the row's own coordinates, and through all those that were summed into the residual.
    private double RoundingOf(double[] residual)
    {
        double totalWeight = rows.RowCount + support.Sum(row => row.Weight);
        double typicalRowLength = Math.Sqrt((double)basis.Length / rows.RowCount);
        return MarginSafety * coordinateRounding * (VectorOps.Norm(residual) + totalWeight * typicalRowLength);
    }

    // A row is of use only if it is independent of the supporting ones, and its least-squares λ is positive.
    private bool TryAddSupport(double[] signedRow, double[] total)
    {
        double[] coordinates = Coordinates(signedRow);
        double minOwnShare = IndependenceSafety * coordinateRounding / VectorOps.Norm(coordinates);
        if (!span.TryAdd(coordinates, minOwnShare) || span.Coefficients(total)[^1] >= 0)
        {
            span.Truncate(support.Count);
            return false;
        }
        support.Add(new(coordinates));
        return true;
    }

    // Moves the weights toward their least-squares values, dropping each that reaches zero on the way.
    private void Rebalance(double[] total)
    {
        while (true)
        {
            double[] target = [.. span.Coefficients(total).Select(coefficient => -coefficient)];
            (double share, int first) = FirstToReachZero(target);
            for (int k = 0; k < support.Count; k++)
                support[k].Weight += Math.Min(1, share) * (target[k] - support[k].Weight);
            if (share > 1)
                return;
            DropSupport(first);
        }
    }

    // The share of the way to the target at which a weight first reaches zero, which is infinite if none does.
    private (double Share, int Index) FirstToReachZero(double[] target)
    {
        (double Share, int Index) first = (double.PositiveInfinity, -1);
        for (int k = 0; k < support.Count; k++)
        {
            if (target[k] > 0)
                continue;
            double share = support[k].Weight / (support[k].Weight - target[k]);

            // This order puts NaN first, so a weight that is zero and is to stay so is dropped at once.
            if (share.CompareTo(first.Share) < 0)
                first = (share, k);
        }
        return first;
    }

    private void DropSupport(int index)
    {
        support.RemoveAt(index);
        span.Truncate(index);
        for (int k = index; k < support.Count; k++)
            span.TryAdd(support[k].Coordinates, 0);
    }

    private double[] Coordinates(double[] x) => Array.ConvertAll(basis, direction => VectorOps.Dot(direction, x));

    /// <summary>
    /// A direction, the furthest that it moves a row its own way, and how much of such a margin may be rounding.
    /// </summary>
    public sealed record Candidate(double[] Direction, double GreatestMargin, double Rounding);

    /// <summary>
    /// A row that a direction moves the wrong way: its place, how far, and its values times its sign.
    /// </summary>
    private sealed record Violation(int Place, double Margin, double[] SignedRow);

    private sealed class SupportRow(double[] coordinates)
    {
        public double[] Coordinates => coordinates;

        /// <summary>The row's λ.</summary>
        public double Weight { get; set; }
    }
}
