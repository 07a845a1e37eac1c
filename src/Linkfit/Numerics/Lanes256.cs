using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;

namespace Linkfit.Numerics;

/// <summary>Four doubles in a 256-bit vector.</summary>
internal readonly unsafe struct Lanes256(Vector256<double> value) : IVector<Lanes256>, IBinaryLanes<Lanes256>
{
    private readonly Vector256<double> vector = value;

    public static int Count => 4;

    public static implicit operator Lanes256(double value) => new(Vector256.Create(value));

    public static Lanes256 operator +(Lanes256 a, Lanes256 b) => new(a.vector + b.vector);

    public static Lanes256 operator -(Lanes256 a, Lanes256 b) => new(a.vector - b.vector);

    public static Lanes256 operator *(Lanes256 a, Lanes256 b) => new(a.vector * b.vector);

    public static Lanes256 operator /(Lanes256 a, Lanes256 b) => new(a.vector / b.vector);

    public static Lanes256 operator -(Lanes256 x) => new(-x.vector);

    public static Lanes256 Abs(Lanes256 x) => new(Vector256.Abs(x.vector));

    public static Lanes256 Sqrt(Lanes256 x) => new(Vector256.Sqrt(x.vector));

    public static Lanes256 Exp(Lanes256 x) => ExpAndLog.Exp(x);

    public static Lanes256 Log(Lanes256 x) => ExpAndLog.Log(x);

    public static Lanes256 LogGamma(Lanes256 x) => GammaLanes.Of(GammaLanes.LogGammaOrder, x);

    public static Lanes256 Polygamma(int order, Lanes256 x) => GammaLanes.Of(order, x);

    public static Lanes256 GammaRise(int order, Lanes256 x, Lanes256 gap) => GammaLanes.Rise(order, x, gap);

    public static Lanes256 ShiftIntoExponent(Lanes256 x) => new(x.vector << ExpAndLog.FractionBits);

    public static Lanes256 ShiftFromExponent(Lanes256 x) => new(x.vector >>> ExpAndLog.FractionBits);

    public static Lanes256 And(Lanes256 a, Lanes256 b) => new(a.vector & b.vector);

    public static Lanes256 Or(Lanes256 a, Lanes256 b) => new(a.vector | b.vector);

    public static Lanes256 Min(Lanes256 a, Lanes256 b) => new(Vector256.MinNative(a.vector, b.vector));

    public static Lanes256 Max(Lanes256 a, Lanes256 b) => new(Vector256.MaxNative(a.vector, b.vector));

    public static Lanes256 Load(double* source) => new(Vector256.Load(source));

    public void Store(double* destination) => vector.Store(destination);

    public double Sum() => Vector256.Sum(vector);

    public static Lanes256 Map(Lanes256 x, Func<double, double> function) => LaneMath.Map(x, function);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Lanes256 MultiplyAdd(Lanes256 a, Lanes256 b, Lanes256 addend) =>
        new(Vector256.MultiplyAddEstimate(a.vector, b.vector, addend.vector));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Lanes256 ProductError(Lanes256 a, Lanes256 b, Lanes256 product) =>
        new(Vector256.FusedMultiplyAdd(a.vector, b.vector, -product.vector));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Lanes256 WhereLess(Lanes256 a, Lanes256 b, Lanes256 then, Lanes256 otherwise) =>
        new(Vector256.ConditionalSelect(Vector256.LessThan(a.vector, b.vector), then.vector, otherwise.vector));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Lanes256 WhereZero(Lanes256 x, Lanes256 then, Lanes256 otherwise) =>
        new(Vector256.ConditionalSelect(Vector256.IsZero(x.vector), then.vector, otherwise.vector));
}
