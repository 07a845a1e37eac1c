using System.Runtime.InteropServices;

namespace Linkfit.Numerics;

/// <summary>Zeroed doubles outside the managed heap, aligned so that no vector load straddles a cache line.</summary>
internal sealed unsafe class Scratch : IDisposable
{
    private void* allocation;

    public Scratch(long length)
    {
        allocation = NativeMemory.AllocZeroed((nuint)(length + Hardware.MaxLanes), sizeof(double));
        Start = (double*)(((nuint)allocation + 63) & ~(nuint)63);
    }

    public double* Start { get; }

    public void Dispose()
    {
        NativeMemory.Free(allocation);
        allocation = null;
    }
}
