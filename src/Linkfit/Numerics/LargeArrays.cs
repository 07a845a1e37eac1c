using System.Runtime.InteropServices;

namespace Linkfit.Numerics;

/// <summary>Allocates the arrays that hold a value for every row.</summary>
internal static unsafe partial class LargeArrays
{
    /// <summary>A smaller array seldom covers a whole huge page, which is 2 MB.</summary>
    private const long MinBytesForHugePages = 3 << 20;

    /// <summary>Linux's MADV_HUGEPAGE.</summary>
    private const int PreferHugePages = 14;

    /// <summary>
    /// An array whose contents are undefined. Linux is asked to back a large one with huge pages, as NumPy does, since
    /// taking it a small page at a time costs as much as filling it.
    /// </summary>
    public static T[] Uninitialised<T>(int length)
        where T : unmanaged
    {
        T[] array = GC.AllocateUninitializedArray<T>(length);
        long bytes = (long)length * sizeof(T);
        if (bytes < MinBytesForHugePages || !OperatingSystem.IsLinux())
            return array;

        // It is only advice, so a refusal changes nothing.
        fixed (T* start = array)
        {
            nuint intoPage = (nuint)start % (nuint)Environment.SystemPageSize;
            _ = Advise((byte*)start - intoPage, (nuint)bytes + intoPage, PreferHugePages);
        }
        return array;
    }

    [LibraryImport("libc", EntryPoint = "madvise")]
    private static partial int Advise(void* start, nuint length, int advice);
}
