using System.Runtime.CompilerServices;
using Linkfit.Numerics;

namespace Linkfit.CompilerServices;

/// <summary>A computed number, and what its error is to be judged against.</summary>
/// <param name="number">The number and the bound on its error.</param>
/// <param name="scale">A size that counts beside its own, for a number that may rightly be near zero.</param>
internal readonly struct Judged<T>(Bounded<T> number, T scale)
    where T : struct, IRounded<T>, ILanes<T>
{
    /// <summary>
    /// The share that the error may reach. The bound is a worst case, so about twelve digits are right.
    /// </summary>
    public const double Tolerance = 1e-11;

    public Bounded<T> Number => number;

    public T Scale => scale;

    /// <summary>
    /// 0 in each lane that is accurate enough, and 1 in the others. No double can show an error below the least.
    /// </summary>
    public T Doubt
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        get => T.WhereLess(number.Error, T.MultiplyAdd(T.Abs(number.Value) + scale, Tolerance, double.Epsilon), 0, 1);
    }
}
