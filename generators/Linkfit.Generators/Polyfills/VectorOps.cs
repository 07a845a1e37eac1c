namespace Linkfit.Numerics;

/// <summary>The core's operations of the same names, without its hardware vectors.</summary>
internal static class VectorOps
{
    public static double Dot(ReadOnlySpan<double> a, ReadOnlySpan<double> b)
    {
        double sum = 0;
        for (int i = 0; i < a.Length; i++)
            sum += a[i] * b[i];
        return sum;
    }

    public static void AddScaled(double factor, ReadOnlySpan<double> source, Span<double> target)
    {
        for (int i = 0; i < source.Length; i++)
            target[i] += factor * source[i];
    }

    public static double Norm(ReadOnlySpan<double> a) => Math.Sqrt(Dot(a, a));
}

internal static class ArrayMath
{
    public static double[] Unit(int size, int j) => [.. Enumerable.Range(0, size).Select(k => k == j ? 1.0 : 0)];
}
