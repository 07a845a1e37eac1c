namespace Linkfit.Numerics;

/// <summary>
/// SplitMix64 (Steele, Lea and Flood 2014). Each replicate gets a stream of its own from the seed and its number, so
/// results depend neither on threads nor on the runtime's generator.
/// </summary>
internal sealed class SeededRandom(int seed, long stream)
{
    private const ulong Golden = 0x9E3779B97F4A7C15;

    private ulong state = Mix(Mix((ulong)seed + Golden) + (ulong)stream * Golden);

    /// <summary>Uniform, and strictly between 0 and 1.</summary>
    public double Uniform() => ((Mix(state += Golden) >> 12) + 0.5) / (1UL << 52);

    public int Below(int bound) => (int)Math.BigMul(Mix(state += Golden), (ulong)bound, out _);

    public void Shuffle<T>(T[] items)
    {
        for (int i = items.Length - 1; i > 0; i--)
        {
            int j = Below(i + 1);
            (items[i], items[j]) = (items[j], items[i]);
        }
    }

    private static ulong Mix(ulong z)
    {
        z = (z ^ (z >> 30)) * 0xBF58476D1CE4E5B9;
        z = (z ^ (z >> 27)) * 0x94D049BB133111EB;
        return z ^ (z >> 31);
    }
}
