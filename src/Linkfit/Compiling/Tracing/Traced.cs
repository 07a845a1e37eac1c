using Linkfit.CompilerServices;
using Linkfit.Symbolic;

namespace Linkfit.Compiling;

/// <summary>A number whose arithmetic builds the formula that a <see cref="MeanTranslator"/> reads.</summary>
internal readonly struct Traced(Expr formula) : ILanes<Traced>
{
    /// <summary>Stands for a function that scoring code does not have.</summary>
    private const string Unknown = "Unknown";

    public Expr Formula => formula;

    // Then the links call Log1p, and do not correct for rounding themselves.
    static bool ILanes<Traced>.BoundsErrors => true;

    public static implicit operator Traced(double value) => new(value);

    public static Traced operator +(Traced a, Traced b) => new(SafeForms.Sum(a.Formula, b.Formula));

    public static Traced operator -(Traced a, Traced b) => a + -b;

    public static Traced operator *(Traced a, Traced b) => Call("*", a, b);

    public static Traced operator /(Traced a, Traced b) => new(SafeForms.Quotient(a.Formula, b.Formula));

    public static Traced operator -(Traced x) => new(SafeForms.Negated(x.Formula));

    public static Traced Abs(Traced x) => Call(Fn.Abs, x);

    public static Traced Sqrt(Traced x) => Call(MeanTranslator.Sqrt, x);

    public static Traced Exp(Traced x) => Call(Fn.Exp, x);

    public static Traced Log(Traced x) => new(SafeForms.Log(x.Formula));

    public static Traced Expm1(Traced x) => Call(Fn.Expm1, x);

    public static Traced Log1p(Traced x) => Call(Fn.Log1p, x);

    public static Traced Sin(Traced x) => Call(Fn.Sin, x);

    public static Traced Cos(Traced x) => Call(Fn.Cos, x);

    public static Traced Tan(Traced x) => Call(Fn.Tan, x);

    public static Traced Atan(Traced x) => Call(Fn.Atan, x);

    public static Traced LogGamma(Traced x) => Call(Fn.LogGamma, x);

    public static Traced Gamma(Traced x) => Exp(LogGamma(x));

    public static Traced Polygamma(int order, Traced x) => Call(order == 0 ? MeanTranslator.Digamma : Unknown, x);

    public static Traced Times(Traced a, Traced b) =>
        a.Formula.Op == Op.Number && !a.Formula.Is(0) ? a * b : IfEqual(a, 0, 0, a * b);

    public static Traced IfEqual(Traced a, Traced b, Traced ifTrue, Traced otherwise) =>
        Call(Fn.IfEqual, a, b, ifTrue, otherwise);

    static Traced ILanes<Traced>.MillsRatio(Traced x) => Call(MeanTranslator.MillsRatio, x);

    static Traced ILanes<Traced>.MultiplyAdd(Traced a, Traced b, Traced addend) => a * b + addend;

    static Traced ILanes<Traced>.WhereLess(Traced a, Traced b, Traced then, Traced otherwise) =>
        Call(Fn.IfLess, a, b, then, otherwise);

    static Traced ILanes<Traced>.WhereZero(Traced x, Traced then, Traced otherwise) => IfEqual(x, 0, then, otherwise);

    static Traced ILanes<Traced>.Map(Traced x, Func<double, double> function) => Call(Unknown, x);

    private static Traced Call(string function, params Traced[] arguments) =>
        new(Expr.Node(function, Array.ConvertAll(arguments, argument => argument.Formula)));
}
