using System.Collections.Concurrent;
using System.Numerics;
using Linkfit.CompilerServices;

namespace Linkfit.Numerics;

/// <summary>
/// The gamma function and its relatives by Stirling's series, to as many digits as a kind of number holds.
/// </summary>
internal static class GammaSeries<T>
    where T : struct, IExtended<T>, ILanes<T>
{
    /// <summary>An argument climbs to the series by steps of 1. From below this it gives up instead.</summary>
    private const double LowestArgument = -1e4;

    private static readonly ConcurrentDictionary<int, T[]> BernoulliByBits = new();

    // From this argument up, the terms fall past the last digit before the Bernoulli numbers run out.
    private static int Threshold => T.Bits / 3;

    /// <summary>B₂, B₄ and so on.</summary>
    private static T[] Bernoulli => BernoulliByBits.GetOrAdd(T.Bits, bits => BernoulliNumbers(count: bits / 6));

    /// <summary>log |Γ(x)|.</summary>
    public static T LogGamma(T x)
    {
        if (IsExactly(x, 1) || IsExactly(x, 2))
            return 0;
        if (!double.IsFinite(x.BinaryOrder))
            return double.IsNaN(x.Value) ? x : double.PositiveInfinity;
        if (x.Value < LowestArgument)
            return double.NaN;
        if (x.Value >= Threshold)
            return Stirling(x);

        // Γ(x) = Γ(x + 1) / x. At a pole the product is 0, and the result infinite.
        T risingProduct = 1;
        for (; x.Value < Threshold; x += 1)
            risingProduct *= x;
        return Stirling(x) - T.Log(T.Abs(risingProduct));
    }

    /// <summary>Γ(x), which is negative on (−1, 0), (−3, −2) and so on.</summary>
    public static T Gamma(T x)
    {
        T size = T.Exp(LogGamma(x));
        bool isNegative = x.Value < 0 && (T.Sin(T.Pi * x)).Value < 0;
        return isNegative ? -size : size;
    }

    /// <summary>The derivative of log Γ of order n + 1.</summary>
    public static T Polygamma(int n, T x)
    {
        if (!(x.Value > LowestArgument))
            return double.NaN;

        // The sum is (−1)^(n + 1)/n! times the result. Each step of the recurrence adds 1/x^(n + 1) to it.
        T sum = 0;
        for (; x.Value < Threshold + n; x += 1)
            sum += 1 / T.WholePower(x, n + 1);

        T inversePower = 1 / T.WholePower(x, n + 1);
        sum += (n == 0 ? -T.Log(x) : inversePower * x / n) + 0.5 * inversePower;

        // Σ B₂ₖ·(2k + n − 1)! / (n!·(2k)!·x^(2k + n)).
        T factor = inversePower * (0.5 * (n + 1)) / x;
        foreach ((int index, T bernoulli) in Bernoulli.Index())
        {
            T term = bernoulli * factor;
            sum += term;
            if (Series<T>.IsNegligible(term, sum))
                break;
            double twoK = 2 * (index + 1);
            factor = factor * ((twoK + n) * (twoK + n + 1)) / ((twoK + 1) * (twoK + 2) * x * x);
        }

        for (int k = 2; k <= n; k++)
            sum *= k;
        return n % 2 == 0 ? -sum : sum;
    }

    private static bool IsExactly(T x, double value) => double.IsNegativeInfinity((x - value).BinaryOrder);

    // (x − ½)·log x − x + log √(2π) + Σ B₂ₖ / (2k·(2k − 1)·x^(2k − 1)).
    private static T Stirling(T x)
    {
        T sum = (x - 0.5) * T.Log(x) - x + T.LogSqrtTwoPi;
        T inversePower = 1 / x;
        T inverseSquare = inversePower * inversePower;
        T[] bernoulli = Bernoulli;
        for (int k = 1; k <= bernoulli.Length; k++)
        {
            T term = bernoulli[k - 1] * inversePower / (2.0 * k * (2 * k - 1));
            sum += term;
            if (Series<T>.IsNegligible(term, sum))
                break;
            inversePower *= inverseSquare;
        }
        return sum;
    }

    // B₂ₖ = (−1)^(k − 1)·2k·Tₖ / (4ᵏ·(4ᵏ − 1)), where the tangent numbers Tₖ are whole.
    private static T[] BernoulliNumbers(int count)
    {
        BigInteger[] tangents = TangentNumbers(count);
        var numbers = new T[count];
        for (int k = 1; k <= count; k++)
        {
            BigInteger powerOfFour = BigInteger.One << (2 * k);
            T size = T.FromInteger(2 * k * tangents[k - 1]) / T.FromInteger(powerOfFour * (powerOfFour - 1));
            numbers[k - 1] = k % 2 == 1 ? size : -size;
        }
        return numbers;
    }

    // 1, 2, 16, 272, …: the odd derivatives of tan at 0, by Knuth and Buckholtz's recurrence.
    private static BigInteger[] TangentNumbers(int count)
    {
        var tangents = new BigInteger[count];
        tangents[0] = 1;
        for (int k = 1; k < count; k++)
            tangents[k] = k * tangents[k - 1];
        for (int k = 1; k < count; k++)
        {
            for (int j = k; j < count; j++)
                tangents[j] = (j - k) * tangents[j - 1] + (j - k + 2) * tangents[j];
        }
        return tangents;
    }
}
