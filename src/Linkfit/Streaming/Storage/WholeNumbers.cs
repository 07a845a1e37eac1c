using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace Linkfit.Streaming;

/// <summary>
/// Turns numbers of a few decimals into whole numbers of 4, 2 or 1 bytes, and back. In each width the least value
/// stands for a gap. Each takes whole vectors, and then the rest one by one.
/// </summary>
internal static class WholeNumbers
{
    /// <summary>Multiplies by a power of ten, and says whether dividing by it gives every value back.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static bool TryScale(ReadOnlySpan<double> values, double scale, Span<int> wholes)
    {
        ReadOnlySpan<Vector<double>> source = MemoryMarshal.Cast<double, Vector<double>>(values);
        Span<Vector<int>> target = MemoryMarshal.Cast<int, Vector<int>>(wholes);
        for (int k = 0; k < target.Length; k++)
        {
            if (
                !TryScale(source[2 * k], scale, out Vector<long> low)
                || !TryScale(source[2 * k + 1], scale, out Vector<long> high)
            )
            {
                return false;
            }
            target[k] = Vector.Narrow(low, high);
        }
        for (int i = target.Length * Vector<int>.Count; i < values.Length; i++)
        {
            if (!TryScale(new(values[i]), scale, out Vector<long> whole))
                return false;
            wholes[i] = (int)whole[0];
        }
        return true;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static void Unscale(ReadOnlySpan<int> wholes, double scale, int gap, Span<double> values)
    {
        ReadOnlySpan<Vector<int>> source = MemoryMarshal.Cast<int, Vector<int>>(wholes);
        Span<Vector<double>> target = MemoryMarshal.Cast<double, Vector<double>>(values);
        for (int k = 0; k < source.Length; k++)
        {
            Vector.Widen(source[k], out Vector<long> low, out Vector<long> high);
            (target[2 * k], target[2 * k + 1]) = (Unscaled(low, scale, gap), Unscaled(high, scale, gap));
        }
        for (int i = source.Length * Vector<int>.Count; i < wholes.Length; i++)
            values[i] = Unscaled(new(wholes[i]), scale, gap)[0];
    }

    /// <summary>The fewest bytes that hold each of some whole numbers, beside a gap.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static int WidthOf(ReadOnlySpan<int> wholes)
    {
        // The absolute value of a gap is itself, which is never the largest.
        ReadOnlySpan<Vector<int>> vectors = MemoryMarshal.Cast<int, Vector<int>>(wholes);
        Vector<int> largest = Vector<int>.Zero;
        foreach (Vector<int> vector in vectors)
            largest = Vector.Max(largest, Vector.Abs(vector));
        foreach (int whole in wholes[(vectors.Length * Vector<int>.Count)..])
            largest = Vector.Max(largest, Vector.Abs(new Vector<int>(whole)));

        if (Vector.LessThanOrEqualAll(largest, new(sbyte.MaxValue)))
            return sizeof(sbyte);
        return Vector.LessThanOrEqualAll(largest, new(short.MaxValue)) ? sizeof(short) : sizeof(int);
    }

    /// <summary>The target may start where the source does.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static void Narrow(ReadOnlySpan<int> wide, Span<short> narrow)
    {
        ReadOnlySpan<Vector<int>> source = MemoryMarshal.Cast<int, Vector<int>>(wide);
        Span<Vector<short>> target = MemoryMarshal.Cast<short, Vector<short>>(narrow);
        for (int k = 0; k < target.Length; k++)
            target[k] = Vector.NarrowWithSaturation(source[2 * k], source[2 * k + 1]);
        for (int i = target.Length * Vector<short>.Count; i < wide.Length; i++)
            narrow[i] = short.CreateSaturating(wide[i]);
    }

    /// <inheritdoc cref="Narrow(ReadOnlySpan{int}, Span{short})"/>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static void Narrow(ReadOnlySpan<short> wide, Span<sbyte> narrow)
    {
        ReadOnlySpan<Vector<short>> source = MemoryMarshal.Cast<short, Vector<short>>(wide);
        Span<Vector<sbyte>> target = MemoryMarshal.Cast<sbyte, Vector<sbyte>>(narrow);
        for (int k = 0; k < target.Length; k++)
            target[k] = Vector.NarrowWithSaturation(source[2 * k], source[2 * k + 1]);
        for (int i = target.Length * Vector<sbyte>.Count; i < wide.Length; i++)
            narrow[i] = sbyte.CreateSaturating(wide[i]);
    }

    /// <summary>The source may end where the target does. A gap keeps its narrow value.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static void Widen(ReadOnlySpan<sbyte> narrow, Span<short> wide)
    {
        ReadOnlySpan<Vector<sbyte>> source = MemoryMarshal.Cast<sbyte, Vector<sbyte>>(narrow);
        Span<Vector<short>> target = MemoryMarshal.Cast<short, Vector<short>>(wide);
        for (int k = 0; k < source.Length; k++)
            Vector.Widen(source[k], out target[2 * k], out target[2 * k + 1]);
        for (int i = source.Length * Vector<sbyte>.Count; i < narrow.Length; i++)
            wide[i] = narrow[i];
    }

    /// <inheritdoc cref="Widen(ReadOnlySpan{sbyte}, Span{short})"/>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static void Widen(ReadOnlySpan<short> narrow, Span<int> wide)
    {
        ReadOnlySpan<Vector<short>> source = MemoryMarshal.Cast<short, Vector<short>>(narrow);
        Span<Vector<int>> target = MemoryMarshal.Cast<int, Vector<int>>(wide);
        for (int k = 0; k < source.Length; k++)
            Vector.Widen(source[k], out target[2 * k], out target[2 * k + 1]);
        for (int i = source.Length * Vector<short>.Count; i < narrow.Length; i++)
            wide[i] = narrow[i];
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static bool TryScale(Vector<double> values, double scale, out Vector<long> wholes)
    {
        Vector<double> rounded = Vector.Round(values * scale);
        Vector<long> isGap = Vector.AsVectorInt64(Vector.IsNaN(values));
        Vector<long> isExact =
            Vector.Equals(Divide(rounded, scale), values)
            & Vector.LessThanOrEqual(Vector.Abs(rounded), new Vector<double>(int.MaxValue));
        wholes = Vector.ConditionalSelect(isGap, new Vector<long>(int.MinValue), Vector.ConvertToInt64Native(rounded));
        return (isExact | isGap) == Vector<long>.AllBitsSet;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Vector<double> Unscaled(Vector<long> wholes, double scale, int gap)
    {
        Vector<double> values = Vector.ConvertToDouble(wholes);
        return Vector.ConditionalSelect(
            Vector.Equals(wholes, new Vector<long>(gap)),
            new Vector<double>(double.NaN),
            Divide(values, scale)
        );
    }

    // A product, corrected by its exact remainder, is the quotient at a third of the cost.
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Vector<double> Divide(Vector<double> wholes, double scale)
    {
        var reciprocal = new Vector<double>(1 / scale);
        Vector<double> rough = wholes * reciprocal;
        Vector<double> remainder = Vector.MultiplyAddEstimate(rough, new(-scale), wholes);
        return Vector.MultiplyAddEstimate(remainder, reciprocal, rough);
    }
}
