using Linkfit.Numerics;

namespace Linkfit.Formulas;

/// <summary>
/// The basis of R's ns(): cubic B-splines without the first, reflected so that two of them carry the second derivatives
/// at the boundary knots and can be dropped. Beyond those knots it continues as a line.
/// </summary>
internal sealed class NaturalSpline
{
    private const int Degree = 3;

    private readonly BSplines cubics;
    private readonly double low;
    private readonly double high;

    // The normal of a Householder reflection for each boundary: a QR factorisation of the second derivatives there.
    private readonly List<double[]> reflections = [];

    /// <param name="distinctKnots">The knots in rising order, with the two at the boundaries.</param>
    public NaturalSpline(double[] distinctKnots)
    {
        low = distinctKnots[0];
        high = distinctKnots[^1];
        cubics = new(distinctKnots, Degree);

        AddReflection(low);
        AddReflection(high);
    }

    /// <summary>For each B-spline, the part of each function of the basis in its coefficient.</summary>
    public double[][] ControlPoints() =>
        [
            .. Enumerable
                .Range(0, cubics.Count)
                .Select(k =>
                    ReflectedWithoutFirst(ArrayMath.Unit(cubics.Count, k)).AsSpan(reflections.Count).ToArray()
                ),
        ];

    /// <summary>Writes the value of each function of the basis at x.</summary>
    public void Evaluate(double x, double[] values)
    {
        double inside = Math.Clamp(x, low, high);
        double[] splines = cubics.At(inside, derivative: 0);
        if (inside != x)
            VectorOps.AddScaled(x - inside, cubics.At(inside, derivative: 1), splines);
        ReflectedWithoutFirst(splines).AsSpan(reflections.Count).CopyTo(values);
    }

    /// <summary>
    /// Adds the reflection that gathers the second derivatives at a boundary into the next unused function.
    /// </summary>
    private void AddReflection(double boundary)
    {
        int pivot = reflections.Count;
        double[] normal = ReflectedWithoutFirst(cubics.At(boundary, derivative: 2));
        Array.Clear(normal, 0, pivot);

        // Taking the pivot's own sign avoids cancellation.
        int sign = normal[pivot] < 0 ? -1 : 1;
        normal[pivot] += sign * VectorOps.Norm(normal);
        reflections.Add(normal);
    }

    /// <summary>
    /// Drops the first B-spline, since with it they sum to the intercept, and applies the reflections.
    /// </summary>
    private double[] ReflectedWithoutFirst(double[] splines)
    {
        double[] reflected = splines.AsSpan(1).ToArray();
        foreach (double[] normal in reflections)
        {
            double multiple = -2 * VectorOps.Dot(normal, reflected) / VectorOps.Dot(normal, normal);
            VectorOps.AddScaled(multiple, normal, reflected);
        }
        return reflected;
    }
}
