using Linkfit.Numerics;

namespace Linkfit.Solvers;

/// <summary>
/// Minimises ½x′Qx + c′x within a box, exactly, for a Q that has a unit diagonal and may be singular. A basis of
/// independent variables keeps slopes of zero. The worst other variable is moved, with the basis following, until it
/// joins the basis or some variable meets its bound.
/// </summary>
internal sealed class BoxQuadratic
{
    /// <summary>A variable with less of its curvature to itself is a combination of the basis.</summary>
    private const double LeastOwnCurvature = 1e-12;

    /// <summary>Each variable moves once or twice. This limit only guards against a cycle in the rounding.</summary>
    private const int MaxMovesPerVariable = 50;

    private readonly double[][] q;
    private readonly (double Low, double High)[] box;
    private readonly List<int> basis = [];
    private readonly GrowingCholesky factor = new();

    /// <param name="q">By rows.</param>
    /// <param name="linear">c.</param>
    /// <param name="box">Each variable's bounds.</param>
    /// <param name="start">A point in the box.</param>
    public BoxQuadratic(double[][] q, double[] linear, (double Low, double High)[] box, double[] start)
    {
        this.q = q;
        this.box = box;
        Point = [.. start];
        Slopes = [.. linear.Select((value, r) => value + VectorOps.Dot(q[r], start))];
    }

    public double[] Point { get; }

    public double[] Slopes { get; }

    /// <summary>False if there is no minimum.</summary>
    /// <param name="tolerance">A slope up to this is zero.</param>
    public bool TryMinimise(double tolerance)
    {
        for (int move = 0; move < MaxMovesPerVariable * Point.Length; move++)
        {
            int worst = Enumerable.Range(0, Point.Length).MaxBy(Violation);
            if (Violation(worst) <= tolerance)
                break;
            if (!TryMove(worst))
                return false;
        }
        return true;
    }

    private double Violation(int r) => Room(r, -Slopes[r]) > 0 ? Math.Abs(Slopes[r]) : 0;

    private double Room(int r, double direction) => direction > 0 ? box[r].High - Point[r] : Point[r] - box[r].Low;

    private bool TryMove(int entering)
    {
        double sign = -Math.Sign(Slopes[entering]);
        double[] whitened = factor.Whiten([.. basis.Select(b => q[entering][b])]);
        double[] following = factor.Unwhiten(whitened).Times(-sign);
        double curvature = 1 - VectorOps.Dot(whitened, whitened);

        double toMinimum =
            curvature > LeastOwnCurvature ? Math.Abs(Slopes[entering]) / curvature : double.PositiveInfinity;
        double toOwnBound = Room(entering, sign);
        (double toBlock, int blocking) = FirstBlock(following);
        double length = Math.Min(toMinimum, Math.Min(toOwnBound, toBlock));
        if (double.IsInfinity(length))
            return false;

        Shift(entering, sign * length);
        for (int k = 0; k < basis.Count; k++)
            Shift(basis[k], following[k] * length);

        if (length == toMinimum)
        {
            basis.Add(entering);
            factor.Append(whitened, Math.Sqrt(curvature));
        }
        else if (length == toOwnBound)
        {
            PlaceOnBound(entering, sign);
        }
        else
        {
            PlaceOnBound(basis[blocking], following[blocking]);
            basis.RemoveAt(blocking);
            factor.RemoveAt(blocking);
        }

        foreach (int b in basis)
            Slopes[b] = 0;
        return true;
    }

    private (double Length, int Place) FirstBlock(double[] following)
    {
        (double Length, int Place) first = (double.PositiveInfinity, -1);
        for (int k = 0; k < basis.Count; k++)
        {
            double length = Math.Max(0, Room(basis[k], following[k])) / Math.Abs(following[k]);
            if (Math.Abs(following[k]) > LeastOwnCurvature && length < first.Length)
                first = (length, k);
        }
        return first;
    }

    private void Shift(int r, double amount)
    {
        Point[r] += amount;
        VectorOps.AddScaled(amount, q[r], Slopes);
    }

    private void PlaceOnBound(int r, double direction) => Point[r] = direction > 0 ? box[r].High : box[r].Low;
}
