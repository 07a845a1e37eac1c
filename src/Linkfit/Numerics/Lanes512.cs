using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;

namespace Linkfit.Numerics;

/// <summary>Eight doubles in a 512-bit vector.</summary>
internal readonly unsafe struct Lanes512(Vector512<double> value) : IVector<Lanes512>, IBinaryLanes<Lanes512>
{
    private readonly Vector512<double> vector = value;

    public static int Count => 8;

    public static implicit operator Lanes512(double value) => new(Vector512.Create(value));

    public static Lanes512 operator +(Lanes512 a, Lanes512 b) => new(a.vector + b.vector);

    public static Lanes512 operator -(Lanes512 a, Lanes512 b) => new(a.vector - b.vector);

    public static Lanes512 operator *(Lanes512 a, Lanes512 b) => new(a.vector * b.vector);

    public static Lanes512 operator /(Lanes512 a, Lanes512 b) => new(a.vector / b.vector);

    public static Lanes512 operator -(Lanes512 x) => new(-x.vector);

    public static Lanes512 Abs(Lanes512 x) => new(Vector512.Abs(x.vector));

    public static Lanes512 Sqrt(Lanes512 x) => new(Vector512.Sqrt(x.vector));

    public static Lanes512 Exp(Lanes512 x) => ExpAndLog.Exp(x);

    public static Lanes512 Log(Lanes512 x) => ExpAndLog.Log(x);

    public static Lanes512 LogGamma(Lanes512 x) => GammaLanes.Of(GammaLanes.LogGammaOrder, x);

    public static Lanes512 Polygamma(int order, Lanes512 x) => GammaLanes.Of(order, x);

    public static Lanes512 GammaRise(int order, Lanes512 x, Lanes512 gap) => GammaLanes.Rise(order, x, gap);

    public static Lanes512 ShiftIntoExponent(Lanes512 x) => new(x.vector << ExpAndLog.FractionBits);

    public static Lanes512 ShiftFromExponent(Lanes512 x) => new(x.vector >>> ExpAndLog.FractionBits);

    public static Lanes512 And(Lanes512 a, Lanes512 b) => new(a.vector & b.vector);

    public static Lanes512 Or(Lanes512 a, Lanes512 b) => new(a.vector | b.vector);

    public static Lanes512 Min(Lanes512 a, Lanes512 b) => new(Vector512.MinNative(a.vector, b.vector));

    public static Lanes512 Max(Lanes512 a, Lanes512 b) => new(Vector512.MaxNative(a.vector, b.vector));

    public static Lanes512 Load(double* source) => new(Vector512.Load(source));

    public void Store(double* destination) => vector.Store(destination);

    public double Sum() => Vector512.Sum(vector);

    public static Lanes512 Map(Lanes512 x, Func<double, double> function) => LaneMath.Map(x, function);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Lanes512 MultiplyAdd(Lanes512 a, Lanes512 b, Lanes512 addend) =>
        new(Vector512.MultiplyAddEstimate(a.vector, b.vector, addend.vector));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Lanes512 ProductError(Lanes512 a, Lanes512 b, Lanes512 product) =>
        new(Vector512.FusedMultiplyAdd(a.vector, b.vector, -product.vector));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Lanes512 WhereLess(Lanes512 a, Lanes512 b, Lanes512 then, Lanes512 otherwise) =>
        new(Vector512.ConditionalSelect(Vector512.LessThan(a.vector, b.vector), then.vector, otherwise.vector));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Lanes512 WhereZero(Lanes512 x, Lanes512 then, Lanes512 otherwise) =>
        new(Vector512.ConditionalSelect(Vector512.IsZero(x.vector), then.vector, otherwise.vector));
}
