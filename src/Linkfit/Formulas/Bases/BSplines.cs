namespace Linkfit.Formulas;

/// <summary>
/// The B-splines of one degree on some knots. Beyond the boundary knots each continues as the polynomial that it was.
/// </summary>
internal sealed class BSplines
{
    private readonly int degree;

    // With each boundary knot repeated, as B-splines need.
    private readonly double[] knots;

    /// <param name="distinctKnots">The knots in rising order, with the two at the boundaries.</param>
    /// <param name="degree">3 for cubic ones.</param>
    public BSplines(double[] distinctKnots, int degree)
    {
        this.degree = degree;
        knots =
        [
            .. Enumerable.Repeat(distinctKnots[0], degree),
            .. distinctKnots,
            .. Enumerable.Repeat(distinctKnots[^1], degree),
        ];
    }

    public int Count => knots.Length - degree - 1;

    /// <summary>
    /// Each B-spline at x, or its derivative: the Cox–de Boor recursion, whose last steps differentiate.
    /// </summary>
    public double[] At(double x, int derivative = 0) => Recurse(IntervalOf(x), _ => x, derivative);

    /// <summary>
    /// Each B-spline's k-th Bézier coefficient between two neighbouring knots: the same recursion, with its first k steps
    /// taken at the upper knot and the rest at the lower.
    /// </summary>
    public double[] BezierCoefficients(double low, double high, int k) =>
        Recurse(IntervalOf(low), order => order <= k ? high : low, derivative: 0);

    // The upper boundary belongs to the last interval of any length.
    private int IntervalOf(double x) => Math.Clamp(Array.FindLastIndex(knots, knot => knot <= x), degree, Count - 1);

    private double[] Recurse(int interval, Func<int, double> pointOfStep, int derivative)
    {
        // Degree 0 is 1 in the one interval.
        double[] splines = new double[knots.Length - 1];
        splines[interval] = 1;

        for (int order = 1; order <= degree; order++)
        {
            double x = pointOfStep(order);
            bool differentiates = order > degree - derivative;
            for (int i = interval - order; i <= interval; i++)
            {
                // Repeated knots make 0/0, which counts as 0.
                double left = splines[i] == 0 ? 0 : splines[i] / (knots[i + order] - knots[i]);
                double right = splines[i + 1] == 0 ? 0 : splines[i + 1] / (knots[i + order + 1] - knots[i + 1]);
                splines[i] = differentiates
                    ? order * (left - right)
                    : (x - knots[i]) * left + (knots[i + order + 1] - x) * right;
            }
        }

        // Each step leaves one function fewer.
        return splines.AsSpan(0, Count).ToArray();
    }
}
