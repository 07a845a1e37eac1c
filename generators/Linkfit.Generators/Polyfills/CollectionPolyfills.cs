namespace Linkfit;

internal static class CollectionPolyfills
{
    public static IEnumerable<(int Index, T Item)> Index<T>(this IEnumerable<T> items) =>
        items.Select((item, index) => (index, item));

    public static IEnumerable<T> Order<T>(this IEnumerable<T> items, IComparer<T>? comparer = null) =>
        items.OrderBy(item => item, comparer);

    public static T? MinBy<T, TKey>(this IEnumerable<T> items, Func<T, TKey> keyOf) =>
        items.OrderBy(keyOf).FirstOrDefault();

    public static TValue? GetValueOrDefault<TKey, TValue>(this Dictionary<TKey, TValue> map, TKey key) =>
        map.TryGetValue(key, out TValue value) ? value : default;

    public static TValue GetValueOrDefault<TKey, TValue>(
        this Dictionary<TKey, TValue> map,
        TKey key,
        TValue otherwise
    ) => map.TryGetValue(key, out TValue value) ? value : otherwise;

    public static bool TryAdd<TKey, TValue>(this Dictionary<TKey, TValue> map, TKey key, TValue value)
    {
        if (map.ContainsKey(key))
            return false;
        map.Add(key, value);
        return true;
    }
}
