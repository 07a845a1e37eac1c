namespace Linkfit.Numerics;

/// <summary>One double as a single lane, for one row at a time and for hardware without vectors.</summary>
internal readonly unsafe struct Scalar(double value) : IVector<Scalar>
{
    private readonly double number = value;

    public static int Count => 1;

    public static implicit operator Scalar(double value) => new(value);

    public static Scalar operator +(Scalar a, Scalar b) => new(a.number + b.number);

    public static Scalar operator -(Scalar a, Scalar b) => new(a.number - b.number);

    public static Scalar operator *(Scalar a, Scalar b) => new(a.number * b.number);

    public static Scalar operator /(Scalar a, Scalar b) => new(a.number / b.number);

    public static Scalar operator -(Scalar x) => new(-x.number);

    public static Scalar Abs(Scalar x) => new(Math.Abs(x.number));

    public static Scalar Sqrt(Scalar x) => new(Math.Sqrt(x.number));

    public static Scalar Exp(Scalar x) => new(Math.Exp(x.number));

    public static Scalar Log(Scalar x) => new(Math.Log(x.number));

    public static Scalar GammaRise(int order, Scalar x, Scalar gap) => GammaLanes.Rise(order, x, gap);

    public static Scalar Min(Scalar a, Scalar b) => new(Math.Min(a.number, b.number));

    public static Scalar Max(Scalar a, Scalar b) => new(Math.Max(a.number, b.number));

    public static Scalar Load(double* source) => new(*source);

    public void Store(double* destination) => *destination = number;

    public double Sum() => number;

    public static Scalar Map(Scalar x, Func<double, double> function) => new(function(x.number));

    public static Scalar MultiplyAdd(Scalar a, Scalar b, Scalar addend) =>
        new(double.MultiplyAddEstimate(a.number, b.number, addend.number));

    public static Scalar ProductError(Scalar a, Scalar b, Scalar product) =>
        new(Math.FusedMultiplyAdd(a.number, b.number, -product.number));

    public static Scalar WhereLess(Scalar a, Scalar b, Scalar then, Scalar otherwise) =>
        a.number < b.number ? then : otherwise;

    public static Scalar WhereZero(Scalar x, Scalar then, Scalar otherwise) => x.number == 0 ? then : otherwise;
}
