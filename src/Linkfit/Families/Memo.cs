using System.Collections.Concurrent;
using System.Diagnostics.CodeAnalysis;

namespace Linkfit.CompilerServices;

/// <summary>
/// Costly values of a pure function, shared between threads. It starts afresh when full, to bound its memory.
/// </summary>
internal sealed class Memo<TKey, TValue>
    where TKey : notnull
{
    /// <summary>Room for every count that recurs in a sample.</summary>
    private const int Capacity = 10_000;

    private ConcurrentDictionary<TKey, TValue> values = new();

    // The dictionary's own count would take all of its locks.
    private int added;

    public bool TryGet(TKey key, [MaybeNullWhen(false)] out TValue value) => values.TryGetValue(key, out value);

    public TValue Keep(TKey key, TValue value)
    {
        if (Interlocked.Increment(ref added) % Capacity == 0)
            values = new();
        return values[key] = value;
    }
}
