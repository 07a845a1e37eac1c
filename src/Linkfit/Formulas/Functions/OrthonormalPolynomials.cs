namespace Linkfit.Formulas;

/// <summary>The basis of R's poly(): polynomials that are orthonormal over the training values.</summary>
/// <remarks>
/// They come from Stieltjes' recurrence b[k+1]·p[k+1] = (x − a[k])·p[k] − b[k]·p[k−1], with p[−1] = 0 and
/// p[0] = 1/b[0]. Here a is called the centre and b the norm.
/// </remarks>
/// <param name="recurrence">The constants, as a saved model holds them: b0, a0, b1, a1, ..., ending on a b.</param>
internal sealed class OrthonormalPolynomials(double[] recurrence)
{
    public static int ConstantCount(int degree) => 2 * degree + 1;

    /// <summary>The constants for some values.</summary>
    public static double[] LearnRecurrence(Points points, int degree)
    {
        double[] constants = [Math.Sqrt(points.Total)];
        for (int k = 0; k < degree; k++)
        {
            var known = new OrthonormalPolynomials(constants);
            double centre = points.Sum(x => x * Square(known.Highest(x)));

            // With a norm of 1, the next polynomial is the one whose length is sought.
            var unscaled = new OrthonormalPolynomials([.. constants, centre, 1]);
            constants = [.. constants, centre, Math.Sqrt(points.Sum(x => Square(unscaled.Highest(x))))];
        }
        return constants;

        static double Square(double value) => value * value;
    }

    /// <summary>Writes p[1], p[2] and so on at x. The constant p[0] is left to the intercept.</summary>
    public void Evaluate(double x, double[] values) => Evaluate(x, values.AsSpan());

    private double Highest(double x) => Evaluate(x, stackalloc double[recurrence.Length / 2]);

    private double Evaluate(double x, Span<double> values)
    {
        double previous = 0;
        double current = 1 / recurrence[0];
        for (int k = 0; k < values.Length; k++)
        {
            double norm = recurrence[2 * k];
            double centre = recurrence[2 * k + 1];
            double nextNorm = recurrence[2 * k + 2];
            double next = ((x - centre) * current - norm * previous) / nextNorm;
            values[k] = next;
            previous = current;
            current = next;
        }
        return current;
    }
}
