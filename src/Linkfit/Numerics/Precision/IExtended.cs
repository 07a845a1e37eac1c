using System.Numerics;
using Linkfit.CompilerServices;

namespace Linkfit.Numerics;

/// <summary>
/// A single number with more digits and more range than a double, on which <see cref="Series{T}"/> runs.
/// </summary>
internal interface IExtended<T> : IRounded<T>
    where T : struct, IExtended<T>, ILanes<T>
{
    /// <summary>The binary digits that it holds.</summary>
    static abstract int Bits { get; }

    /// <summary>The number as a double, which may overflow or underflow.</summary>
    double Value { get; }

    /// <summary>log₂ of its size, to within 1. It is −∞ for zero.</summary>
    double BinaryOrder { get; }

    static abstract T FromInteger(BigInteger whole);
}
