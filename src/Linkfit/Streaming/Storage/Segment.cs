using System.Buffers;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace Linkfit.Streaming;

/// <summary>
/// One array of one page, in the fewest bytes that lose nothing: as <see cref="WholeNumbers"/>, single or double precision.
/// </summary>
/// <param name="File">Where it is kept.</param>
/// <param name="Start">Its first byte there.</param>
/// <param name="Count">The number of values.</param>
/// <param name="Width">The bytes of each.</param>
/// <param name="Scale">What the whole numbers are divided by, or 0 for floating-point ones.</param>
internal sealed record Segment(TemporaryFile File, long Start, int Count, int Width, double Scale)
{
    private const double MaxScale = 1e9;

    private int Gap => -1 << (8 * Width - 1);

    public static Segment Write(TemporaryFile file, ReadOnlySpan<double> values)
    {
        using IMemoryOwner<int> rented = MemoryPool<int>.Shared.Rent(values.Length);
        Span<int> scratch = rented.Memory.Span[..values.Length];
        for (double scale = 1; scale <= MaxScale; scale *= 10)
        {
            if (WholeNumbers.TryScale(values, scale, scratch))
                return WriteWhole(file, scratch, scale);
        }

        Span<float> singles = MemoryMarshal.Cast<int, float>(scratch);
        return TryShorten(values, singles) ? Append<float>(file, singles, scale: 0) : Append(file, values, scale: 0);
    }

    public static Segment Write(TemporaryFile file, ReadOnlySpan<int> codes)
    {
        using IMemoryOwner<int> rented = MemoryPool<int>.Shared.Rent(codes.Length);
        codes.CopyTo(rented.Memory.Span);
        return WriteWhole(file, rented.Memory.Span[..codes.Length], scale: 1);
    }

    public void Read(double[] target)
    {
        if (Width == sizeof(double))
        {
            File.Read(Start, MemoryMarshal.AsBytes(target.AsSpan(0, Count)));
            return;
        }

        using IMemoryOwner<int> rented = MemoryPool<int>.Shared.Rent(Count);
        Span<int> stored = rented.Memory.Span[..Count];
        Read(stored);
        if (Scale > 0)
        {
            WholeNumbers.Unscale(stored, Scale, Gap, target);
            return;
        }
        Span<float> singles = MemoryMarshal.Cast<int, float>(stored);
        for (int i = 0; i < singles.Length; i++)
            target[i] = singles[i];
    }

    // Narrow values are read into the end of the target, and widened from there.
    public void Read(Span<int> target)
    {
        target = target[..Count];
        Span<short> shorts = MemoryMarshal.Cast<int, short>(target)[Count..];
        Span<byte> bytes = MemoryMarshal.AsBytes(target)[^(Count * Width)..];
        File.Read(Start, bytes);
        if (Width == sizeof(sbyte))
            WholeNumbers.Widen(MemoryMarshal.Cast<byte, sbyte>(bytes), shorts);
        if (Width <= sizeof(short))
            WholeNumbers.Widen(shorts, target);
    }

    private static bool TryShorten(ReadOnlySpan<double> values, Span<float> singles)
    {
        for (int i = 0; i < values.Length; i++)
        {
            singles[i] = (float)values[i];
            if (singles[i] != values[i] && !double.IsNaN(values[i]))
                return false;
        }
        return true;
    }

    // The numbers are narrowed in place.
    private static Segment WriteWhole(TemporaryFile file, Span<int> wholes, double scale)
    {
        int width = WholeNumbers.WidthOf(wholes);
        if (width == sizeof(int))
            return Append<int>(file, wholes, scale);

        Span<short> shorts = MemoryMarshal.Cast<int, short>(wholes)[..wholes.Length];
        WholeNumbers.Narrow(wholes, shorts);
        if (width == sizeof(short))
            return Append<short>(file, shorts, scale);

        Span<sbyte> bytes = MemoryMarshal.Cast<short, sbyte>(shorts)[..wholes.Length];
        WholeNumbers.Narrow(shorts, bytes);
        return Append<sbyte>(file, bytes, scale);
    }

    private static Segment Append<T>(TemporaryFile file, ReadOnlySpan<T> values, double scale)
        where T : unmanaged =>
        new(file, file.Append(MemoryMarshal.AsBytes(values)), values.Length, Unsafe.SizeOf<T>(), scale);
}
