using Linkfit.Symbolic;

namespace Linkfit.Compiling;

/// <summary>
/// Builds the parts of a traced mean in forms that neither cancel nor overflow. The library needs none of these, since it
/// can fall back on more digits.
/// </summary>
internal static class SafeForms
{
    /// <summary>a + b, with 1 − eˣ by way of Expm1.</summary>
    public static Expr Sum(Expr a, Expr b) =>
        a.Is(1) && b is { Name: MeanTranslator.Negation, Args: [{ Name: Fn.Exp, Args: [var x] }] }
            ? Negated(Expr.Node(Fn.Expm1, x))
            : Expr.Node("+", a, b);

    /// <summary>log x, with log(1 + y) by way of Log1p.</summary>
    public static Expr Log(Expr x) =>
        x is { Op: Op.Sum, Args: [var first, var y] } && first.Is(1) ? Expr.Node(Fn.Log1p, y) : Expr.Node(Fn.Log, x);

    /// <summary>a / b. Where b is eˣ − 1 and a has the factor eˣ, as under truncation, a large x is divided out.</summary>
    public static Expr Quotient(Expr a, Expr b)
    {
        if (b is { Name: MeanTranslator.Negation, Args: [var positive] })
            return Negated(Quotient(a, positive));

        Expr plain = Expr.Node(MeanTranslator.Quotient, a, b);
        if (b is not { Name: Fn.Expm1, Args: [var x] } || WithoutExp(a, x) is not { } rest)
            return plain;
        Expr reduced = Expr.Node(MeanTranslator.Quotient, rest, Negated(Expr.Node(Fn.Expm1, Negated(x))));
        return x.Calls(Fn.Exp) ? reduced : Expr.Node(Fn.IfLess, x, 1, plain, reduced);
    }

    public static Expr Negated(Expr x) =>
        x is { Name: MeanTranslator.Negation, Args: [var positive] } ? positive : Expr.Node(MeanTranslator.Negation, x);

    // A product less its factor eˣ, or null if it has none.
    private static Expr? WithoutExp(Expr product, Expr x) =>
        product switch
        {
            { Name: Fn.Exp, Args: [var power] } when power.Equals(x) => 1,
            { Name: Fn.Exp, Args: [{ Op: Op.Sum, Args: [var a, var b] }] } when a.Equals(x) || b.Equals(x) => Expr.Node(
                Fn.Exp,
                a.Equals(x) ? b : a
            ),
            { Name: MeanTranslator.Negation, Args: [var inner] } when WithoutExp(inner, x) is { } rest => Negated(rest),
            { Op: Op.Product, Args: [var a, var b] } when WithoutExp(a, x) is { } rest => Expr.Node("*", rest, b),
            { Op: Op.Product, Args: [var a, var b] } when WithoutExp(b, x) is { } rest => Expr.Node("*", a, rest),
            _ => (Expr?)null,
        };
}
