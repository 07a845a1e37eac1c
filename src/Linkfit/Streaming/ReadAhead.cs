using Linkfit.Numerics;

namespace Linkfit.Streaming;

/// <summary>Makes each item of a sequence on another thread, while the one before it is being used.</summary>
internal static class ReadAhead
{
    public static IEnumerable<T> Of<T>(IEnumerable<T> items, Resources resources) =>
        resources.Threads > 1 ? OnAnotherThread(items) : items;

    private static IEnumerable<T> OnAnotherThread<T>(IEnumerable<T> items)
    {
        using IEnumerator<T> source = items.GetEnumerator();
        Task<bool> next = Task.Run(source.MoveNext);
        try
        {
            while (next.GetAwaiter().GetResult())
            {
                T item = source.Current;
                next = Task.Run(source.MoveNext);
                yield return item;
            }
        }
        finally
        {
            // The source must be at rest before it is disposed of. Whatever it then throws is for an item that nobody
            // wants.
            Task.WaitAny(next);
        }
    }
}
