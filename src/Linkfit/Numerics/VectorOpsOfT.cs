using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics.X86;
using Linkfit.CompilerServices;

namespace Linkfit.Numerics;

/// <summary>Each loop of <see cref="VectorOps"/>, written once for any width.</summary>
/// <remarks>
/// The busiest are marked <see cref="MethodImplOptions.AggressiveOptimization"/> to skip the JIT's first tier, in which
/// nothing is inlined and a first fit would crawl. This file has the loops over single columns: whole vectors first,
/// then the remainder one value at a time.
/// </remarks>
internal sealed unsafe partial class VectorOps<T> : VectorOps
    where T : unmanaged, IVector<T>, ILanes<T>
{
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public override double Dot(double* a, double* b, int count)
    {
        // Two sums, so that a multiply-add need not wait for the one before it.
        T even = 0;
        T odd = 0;
        int i = 0;
        for (; i + 2 * T.Count <= count; i += 2 * T.Count)
        {
            even = T.MultiplyAdd(T.Load(a + i), T.Load(b + i), even);
            odd = T.MultiplyAdd(T.Load(a + i + T.Count), T.Load(b + i + T.Count), odd);
        }

        // A column too short for the loop above is spared the sum across the lanes.
        double sum = i == 0 ? 0 : (even + odd).Sum();
        for (; i < count; i++)
            sum += a[i] * b[i];
        return sum;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public override void AddScaled(double factor, double* source, double* target, int count)
    {
        int i = 0;
        for (; i + T.Count <= count; i += T.Count)
        {
            T sum = T.MultiplyAdd(factor, T.Load(source + i), T.Load(target + i));
            sum.Store(target + i);
        }
        for (; i < count; i++)
            target[i] = double.MultiplyAddEstimate(factor, source[i], target[i]);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public override double SquaredLengthOfSum(double** vectors, double* factors, int terms, int count)
    {
        T squares = 0;
        int i = 0;
        for (; i + 2 * T.Count <= count; i += 2 * T.Count)
        {
            T first = 0;
            T second = 0;
            for (int k = 0; k < terms; k++)
            {
                first = T.MultiplyAdd(factors[k], T.Load(vectors[k] + i), first);
                second = T.MultiplyAdd(factors[k], T.Load(vectors[k] + i + T.Count), second);
            }
            squares += first * first + second * second;
        }

        double total = squares.Sum();
        for (; i < count; i++)
        {
            double sum = 0;
            for (int k = 0; k < terms; k++)
                sum += factors[k] * vectors[k][i];
            total += sum * sum;
        }
        return total;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public override void Multiply(double* a, double* b, double* product, int count)
    {
        int i = 0;
        for (; i + T.Count <= count; i += T.Count)
        {
            T products = T.Load(a + i) * T.Load(b + i);
            products.Store(product + i);
        }
        for (; i < count; i++)
            product[i] = a[i] * b[i];
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public override void Copy(double* source, double* target, int count, double* ahead)
    {
        int i = 0;
        for (; i + T.Count <= count; i += T.Count)
        {
            Prefetch(ahead + i);
            T.Load(source + i).Store(target + i);
        }
        for (; i < count; i++)
            target[i] = source[i];
    }

    public override void Exp(double* values, int paddedCount)
    {
        for (int i = 0; i < paddedCount; i += T.Count)
            T.Exp(T.Load(values + i)).Store(values + i);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public override (double Least, double Greatest) Range(double* values, int count)
    {
        T least = double.PositiveInfinity;
        T greatest = double.NegativeInfinity;

        // x − x is 0 for a finite x and NaN for any other, so its sum tests every value without a branch.
        T zerosOrNaNs = 0;
        int i = 0;
        for (; i + T.Count <= count; i += T.Count)
        {
            T x = T.Load(values + i);
            least = T.Min(least, x);
            greatest = T.Max(greatest, x);
            zerosOrNaNs += x - x;
        }

        (double low, double high) = LaneMath.Extremes(least, greatest);
        double zeroOrNaN = zerosOrNaNs.Sum();
        for (; i < count; i++)
        {
            low = Math.Min(low, values[i]);
            high = Math.Max(high, values[i]);
            zeroOrNaN += values[i] - values[i];
        }
        return (low + zeroOrNaN, high + zeroOrNaN);
    }

    /// <summary>Asks for an address to be brought into the second-level cache. It does nothing except on x86.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void Prefetch(double* address)
    {
        if (Sse.IsSupported)
            Sse.Prefetch1(address);
    }
}
