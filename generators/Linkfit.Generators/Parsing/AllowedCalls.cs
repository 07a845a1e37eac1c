using Linkfit.Symbolic;
using Microsoft.CodeAnalysis;
using static Linkfit.Generators.Parsing.AsWritten;

namespace Linkfit.Generators.Parsing;

/// <summary>The library functions that a body may call.</summary>
internal static class AllowedCalls
{
    public const string Summary =
        "arithmetic, constants, locals, branches on y or on constants, the class's own helpers, the functions of Special, "
        + "and the powers, logarithms, and trigonometric and hyperbolic functions of Math";

    /// <summary>How to build the call from its arguments, or null for a method outside the list.</summary>
    public static Func<Expr[], Expr>? Find(IMethodSymbol method) =>
        method.ContainingType?.ToDisplayString() switch
        {
            "System.Math" or "double" => FindElementary(method.Name, method.Parameters.Length),
            "Linkfit.Special" => FindSpecial(method.Name, method.Parameters.Length),
            _ => null,
        };

    /// <summary>Whether a call is a branch on its arguments.</summary>
    public static bool Compares(IMethodSymbol method) => method.Name is "Min" or "Max";

    private static Func<Expr[], Expr>? FindElementary(string name, int arity) =>
        (name, arity) switch
        {
            (Fn.Exp or Fn.Log or Fn.Abs or Fn.Cbrt, 1) => CallOf(name),
            (Fn.Sin or Fn.Cos or Fn.Tan or Fn.Asin or Fn.Acos or Fn.Atan, 1) => CallOf(name),
            (Fn.Sinh or Fn.Cosh or Fn.Tanh or Fn.Asinh or Fn.Acosh or Fn.Atanh, 1) => CallOf(name),
            (Fn.Log, 2) => args => LogToBase(args[0], args[1]),
            ("Log2", 1) => args => LogToBase(args[0], 2),
            ("Log10", 1) => args => LogToBase(args[0], 10),

            // The algebra sees through these two, and the stabiliser puts them back.
            ("LogP1", 1) => args => Expr.Node(Fn.Log, Add(1, args[0])),
            ("ExpM1", 1) => args => Subtract(Expr.Node(Fn.Exp, args[0]), 1),
            ("Pow", 2) => args => Power(args[0], args[1]),
            ("Exp2", 1) => args => Power(2, args[0]),
            ("Exp10", 1) => args => Power(10, args[0]),
            ("Sqrt", 1) => args => Power(args[0], 0.5),
            ("Min", 2) => args => Expr.Node(Fn.IfLess, args[0], args[1], args[0], args[1]),
            ("Max", 2) => args => Expr.Node(Fn.IfLess, args[0], args[1], args[1], args[0]),
            _ => null,
        };

    private static Func<Expr[], Expr>? FindSpecial(string name, int arity) =>
        (name, arity) switch
        {
            (Fn.Gamma or Fn.LogGamma or Fn.NormalCdf or Fn.NormalQuantile, 1) => CallOf(name),
            ("Factorial", 1) => args => Factorial(args[0]),
            ("Beta", 2) => args => Divide(Multiply(Gamma(args[0]), Gamma(args[1])), Gamma(Add(args[0], args[1]))),
            ("Choose", 2) => args =>
                Divide(Factorial(args[0]), Multiply(Factorial(args[1]), Factorial(Subtract(args[0], args[1])))),
            _ => null,
        };

    private static Func<Expr[], Expr> CallOf(string function) => args => Expr.Node(function, args);

    private static Expr LogToBase(Expr x, Expr logBase) => Divide(Expr.Node(Fn.Log, x), Expr.Node(Fn.Log, logBase));

    private static Expr Gamma(Expr x) => Expr.Node(Fn.Gamma, x);

    private static Expr Factorial(Expr x) => Gamma(Add(x, 1));
}
