namespace Linkfit;

/// <summary>The one limit that depends on the machine.</summary>
internal static class MemoryLimit
{
    /// <summary>Refuses a file whose columns alone would take more memory than the process may have.</summary>
    public static void Require(string source, double bytes)
    {
        // Asking costs a little, and every machine has this much.
        const double Ample = 1 << 24;
        long available = bytes > Ample ? GC.GetGCMemoryInfo().TotalAvailableMemoryBytes : 0;
        if (available > 0 && bytes > available)
        {
            throw Error.Limit(
                $"{source} will not fit in memory: its columns take about {bytes / (1 << 20):F0} MB, and there are {available >> 20} MB. "
                    + $"Stream it, with --engine stream or a StreamSource."
            );
        }
    }
}
