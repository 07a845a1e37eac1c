using Linkfit.CompilerServices;

namespace Linkfit.Numerics;

/// <summary>Lanes that say how accurate their arithmetic is. The defaults are those of doubles.</summary>
internal interface IRounded<T> : ILanes<T>
    where T : struct, IRounded<T>, ILanes<T>
{
    /// <summary>The relative error of one operation, or of an elementary function.</summary>
    static virtual T Roundoff => 2.3e-16;

    /// <summary>
    /// The absolute error of a product that may have underflowed. It is far above the least double so that its square
    /// is not subnormal, which processors are slow at.
    /// </summary>
    static virtual T Underflow => 1e-140;

    /// <summary>
    /// Whether its <see cref="ILanes{T}.GammaRise"/> keeps the digits that a plain difference would lose.
    /// </summary>
    static virtual bool HasStableGammaRise => true;

    /// <summary>Past this argument, an exponential may be finite and yet have no digits.</summary>
    static virtual T LargestExponent => double.PositiveInfinity;

    /// <summary>A bound on anything below e⁻²¹⁰⁰.</summary>
    static virtual T Vanishing => T.Underflow;

    /// <summary>
    /// a · b + addend for numbers that are not negative, to a few digits, which is all that a bound needs.
    /// </summary>
    static virtual T RoughMultiplyAdd(T a, T b, T addend) => T.MultiplyAdd(a, b, addend);
}
