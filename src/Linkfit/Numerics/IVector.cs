using Linkfit.CompilerServices;

namespace Linkfit.Numerics;

/// <summary>Lanes that live in memory as consecutive doubles.</summary>
/// <remarks>
/// The runtime has no public interface over its vector widths, so the adapters <see cref="Lanes512"/>,
/// <see cref="Lanes256"/>, <see cref="Lanes128"/> and <see cref="Scalar"/> supply this one. They hold no logic: all of
/// that is generic over them.
/// </remarks>
internal unsafe interface IVector<T> : IRounded<T>
    where T : unmanaged, IVector<T>, ILanes<T>
{
    /// <summary>The number of lanes.</summary>
    static abstract int Count { get; }

    static abstract T Load(double* source);

    /// <summary>The lesser in each lane. Whether a NaN comes through depends on the hardware.</summary>
    static abstract T Min(T a, T b);

    /// <summary>The greater in each lane. Whether a NaN comes through depends on the hardware.</summary>
    static abstract T Max(T a, T b);

    /// <summary>What rounding took from a · b, exactly.</summary>
    static abstract T ProductError(T a, T b, T product);

    void Store(double* destination);

    /// <summary>The total of the lanes, which for a <see cref="Scalar"/> is its value.</summary>
    double Sum();
}
