using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;

namespace Linkfit.Numerics;

/// <summary>Two doubles in a 128-bit vector.</summary>
internal readonly unsafe struct Lanes128(Vector128<double> value) : IVector<Lanes128>, IBinaryLanes<Lanes128>
{
    private readonly Vector128<double> vector = value;

    public static int Count => 2;

    public static implicit operator Lanes128(double value) => new(Vector128.Create(value));

    public static Lanes128 operator +(Lanes128 a, Lanes128 b) => new(a.vector + b.vector);

    public static Lanes128 operator -(Lanes128 a, Lanes128 b) => new(a.vector - b.vector);

    public static Lanes128 operator *(Lanes128 a, Lanes128 b) => new(a.vector * b.vector);

    public static Lanes128 operator /(Lanes128 a, Lanes128 b) => new(a.vector / b.vector);

    public static Lanes128 operator -(Lanes128 x) => new(-x.vector);

    public static Lanes128 Abs(Lanes128 x) => new(Vector128.Abs(x.vector));

    public static Lanes128 Sqrt(Lanes128 x) => new(Vector128.Sqrt(x.vector));

    public static Lanes128 Exp(Lanes128 x) => ExpAndLog.Exp(x);

    public static Lanes128 Log(Lanes128 x) => ExpAndLog.Log(x);

    public static Lanes128 LogGamma(Lanes128 x) => GammaLanes.Of(GammaLanes.LogGammaOrder, x);

    public static Lanes128 Polygamma(int order, Lanes128 x) => GammaLanes.Of(order, x);

    public static Lanes128 GammaRise(int order, Lanes128 x, Lanes128 gap) => GammaLanes.Rise(order, x, gap);

    public static Lanes128 ShiftIntoExponent(Lanes128 x) => new(x.vector << ExpAndLog.FractionBits);

    public static Lanes128 ShiftFromExponent(Lanes128 x) => new(x.vector >>> ExpAndLog.FractionBits);

    public static Lanes128 And(Lanes128 a, Lanes128 b) => new(a.vector & b.vector);

    public static Lanes128 Or(Lanes128 a, Lanes128 b) => new(a.vector | b.vector);

    public static Lanes128 Min(Lanes128 a, Lanes128 b) => new(Vector128.MinNative(a.vector, b.vector));

    public static Lanes128 Max(Lanes128 a, Lanes128 b) => new(Vector128.MaxNative(a.vector, b.vector));

    public static Lanes128 Load(double* source) => new(Vector128.Load(source));

    public void Store(double* destination) => vector.Store(destination);

    public double Sum() => Vector128.Sum(vector);

    public static Lanes128 Map(Lanes128 x, Func<double, double> function) => LaneMath.Map(x, function);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Lanes128 MultiplyAdd(Lanes128 a, Lanes128 b, Lanes128 addend) =>
        new(Vector128.MultiplyAddEstimate(a.vector, b.vector, addend.vector));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Lanes128 ProductError(Lanes128 a, Lanes128 b, Lanes128 product) =>
        new(Vector128.FusedMultiplyAdd(a.vector, b.vector, -product.vector));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Lanes128 WhereLess(Lanes128 a, Lanes128 b, Lanes128 then, Lanes128 otherwise) =>
        new(Vector128.ConditionalSelect(Vector128.LessThan(a.vector, b.vector), then.vector, otherwise.vector));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Lanes128 WhereZero(Lanes128 x, Lanes128 then, Lanes128 otherwise) =>
        new(Vector128.ConditionalSelect(Vector128.IsZero(x.vector), then.vector, otherwise.vector));
}
