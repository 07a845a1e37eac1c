using System.Runtime.CompilerServices;
using Linkfit.CompilerServices;

namespace Linkfit.Numerics;

/// <summary>
/// A number with a running bound on its rounding error. It is a kind of lanes, so running a family's formulas on it
/// shows how many digits they have lost, whatever their form.
/// </summary>
/// <remarks>
/// An error of NaN means that nothing is known, as after dividing by what may be zero. On extended numbers a value of
/// NaN means more: the formula is undefined at any precision.
/// The larger operations are not inlined, since a whole formula's worth would exhaust the JIT's allowance.
/// </remarks>
internal readonly partial struct Bounded<T>(T value, T error) : ILanes<Bounded<T>>
    where T : struct, IRounded<T>, ILanes<T>
{
    /// <summary>
    /// For the long operations, which would use up the inlining of a formula, and are hot from the start.
    /// </summary>
    private const MethodImplOptions OutOfLine = MethodImplOptions.NoInlining | MethodImplOptions.AggressiveOptimization;

    public readonly T Value = value;
    public readonly T Error = error;

    public static bool BoundsErrors => true;

    public static Bounded<T> Pi => Rounded(T.Pi, 0);

    public static Bounded<T> LogSqrtTwoPi => Rounded(T.LogSqrtTwoPi, 0);

    /// <summary>What its size is sure to reach: 0 when it may be zero or is unknown.</summary>
    public T LeastSize
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        get => T.WhereLess(Error, T.Abs(Value), T.Abs(Value) - Error, 0);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static implicit operator Bounded<T>(double value) => new(value, 0);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Bounded<T> operator -(Bounded<T> x) => new(-x.Value, x.Error);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Bounded<T> operator +(Bounded<T> a, Bounded<T> b) => Rounded(a.Value + b.Value, ErrorOfSum(a, b));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Bounded<T> operator -(Bounded<T> a, Bounded<T> b) => Rounded(a.Value - b.Value, ErrorOfSum(a, b));

    [MethodImpl(OutOfLine)]
    public static Bounded<T> operator *(Bounded<T> a, Bounded<T> b)
    {
        T throughA = T.RoughMultiplyAdd(T.Abs(b.Value), a.Error, T.Underflow);
        return Rounded(
            a.Value * b.Value,
            T.RoughMultiplyAdd(T.RoughMultiplyAdd(T.Abs(a.Value), 1, a.Error), b.Error, throughA)
        );
    }

    [MethodImpl(OutOfLine)]
    public static Bounded<T> operator /(Bounded<T> a, Bounded<T> b)
    {
        T quotient = a.Value / b.Value;
        T carried = T.RoughMultiplyAdd(T.Abs(quotient), b.Error, a.Error) / (T.Abs(b.Value) - b.Error);
        return IfClearOfZero(b, Rounded(quotient, carried + T.Underflow));
    }

    /// <summary>A number that is taken as it stands, such as y or η.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Bounded<T> Exact(T value) => new(value, 0);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Bounded<T> Ratio(double numerator, double denominator) => Rounded(T.Ratio(numerator, denominator), 0);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Bounded<T> Abs(Bounded<T> x) => new(T.Abs(x.Value), x.Error);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Bounded<T> MultiplyAdd(Bounded<T> a, Bounded<T> b, Bounded<T> addend) => a * b + addend;

    /// <summary>Only an exact zero cancels an infinity.</summary>
    [MethodImpl(OutOfLine)]
    public static Bounded<T> Times(Bounded<T> a, Bounded<T> b) => WhereExactlyZero(a, then: 0, otherwise: a * b);

    // The branches of a formula meet where it switches, so the error of the condition does not matter.
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Bounded<T> WhereLess(Bounded<T> a, Bounded<T> b, Bounded<T> then, Bounded<T> otherwise) =>
        Choose(a.Value, b.Value, then, otherwise);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Bounded<T> WhereZero(Bounded<T> x, Bounded<T> then, Bounded<T> otherwise) =>
        new(T.WhereZero(x.Value, then.Value, otherwise.Value), T.WhereZero(x.Value, then.Error, otherwise.Error));

    /// <summary>Nothing is known of how an arbitrary function carries an error.</summary>
    public static Bounded<T> Map(Bounded<T> x, Func<double, double> function) =>
        new(T.Map(x.Value, function), double.NaN);

    /// <summary>The result of one operation: it adds its own rounding to the error that its operands carried.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Bounded<T> Rounded(T value, T carried) =>
        new(value, T.RoughMultiplyAdd(T.Abs(value), T.Roundoff, carried));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static T ErrorOfSum(Bounded<T> a, Bounded<T> b) => T.RoughMultiplyAdd(a.Error, 1, b.Error);

    /// <summary>Any finite value serves, as long as it cannot pass for the NaN of an undefined formula.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Bounded<T> Unknown(Bounded<T> argument) =>
        new(T.WhereLess(T.Abs(argument.Value), double.PositiveInfinity, 1, argument.Value), double.NaN);

    /// <summary>A result, provided that a number is at least twice its error.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Bounded<T> IfClearOfZero(Bounded<T> x, Bounded<T> result) =>
        Choose(x.Error + x.Error, T.Abs(x.Value), result, Unknown(x));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Bounded<T> Choose(T a, T b, Bounded<T> ifLess, Bounded<T> otherwise) =>
        new(T.WhereLess(a, b, ifLess.Value, otherwise.Value), T.WhereLess(a, b, ifLess.Error, otherwise.Error));

    private static Bounded<T> WhereExactlyZero(Bounded<T> x, Bounded<T> then, Bounded<T> otherwise) =>
        WhereZero(Exact(T.Abs(x.Value) + x.Error), then, otherwise);
}

/// <summary>What is asked of one double with its bound.</summary>
internal static class BoundedScalars
{
    /// <summary>The bound is a worst case, so this leaves about ten decimals.</summary>
    private const double RoughTolerance = 1e-8;

    /// <summary>Whether the log of a density is good enough to be summed or integrated.</summary>
    public static bool IsRoughlyKnown(this Bounded<Scalar> logDensity, out double value)
    {
        value = logDensity.Value.Sum();
        return logDensity.Error.Sum() <= RoughTolerance * Math.Max(1, Math.Abs(value));
    }
}
