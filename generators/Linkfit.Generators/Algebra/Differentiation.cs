using Linkfit.Symbolic;
using static Linkfit.Generators.Algebra.Simplifier;

namespace Linkfit.Generators.Algebra;

/// <summary>Symbolic derivatives.</summary>
internal static class Differentiation
{
    private static readonly double SqrtTwoPi = Math.Sqrt(2 * Math.PI);

    /// <summary>The derivative with respect to one symbol, the others being constant.</summary>
    public static Expr Derivative(Expr e, Expr variable) => Derivative(e, symbol => symbol.Equals(variable) ? 1 : 0);

    /// <summary>The derivative, given that of each symbol.</summary>
    public static Expr Derivative(Expr e, Func<Expr, Expr> ofSymbol) =>
        e.Op switch
        {
            Op.Number => 0,
            Op.Symbol => ofSymbol(e),
            Op.Sum => SumRule(e.Args, ofSymbol),
            Op.Product => ProductRule(e.Args, ofSymbol),
            Op.Power => PowerRule(e, ofSymbol),
            _ when e.IsBranch => MapBranches(e, value => Derivative(value, ofSymbol)),
            _ => ChainRule(e, ofSymbol),
        };

    private static Expr SumRule(Expr[] terms, Func<Expr, Expr> ofSymbol) =>
        Sum(terms.Select(term => Derivative(term, ofSymbol)));

    private static Expr ProductRule(Expr[] factors, Func<Expr, Expr> ofSymbol)
    {
        var terms = new Expr[factors.Length];
        for (int i = 0; i < factors.Length; i++)
        {
            IEnumerable<Expr> others = factors.Take(i).Concat(factors.Skip(i + 1));
            terms[i] = Product([Derivative(factors[i], ofSymbol), .. others]);
        }
        return Sum(terms);
    }

    // (xᵏ)′ = k·xᵏ⁻¹·x′ + xᵏ·log x·k′.
    private static Expr PowerRule(Expr power, Func<Expr, Expr> ofSymbol)
    {
        Expr x = power.Base;
        Expr k = power.Exponent;
        Expr exponentSlope = Derivative(k, ofSymbol);
        Expr throughBase = k * Power(x, k - 1) * Derivative(x, ofSymbol);
        Expr throughExponent = exponentSlope.Is(0) ? 0 : power * Log(x) * exponentSlope;
        return throughBase + throughExponent;
    }

    private static Expr ChainRule(Expr call, Func<Expr, Expr> ofSymbol)
    {
        // The first argument of these two is their order. A rise's gap never varies.
        Expr x = call.Name is Fn.Polygamma or Fn.GammaRise ? call.Args[1] : call.Args[0];

        // log |x| has the derivative of log x.
        if (call.Name == Fn.Log && x.Calls(Fn.Abs))
            x = x.Args[0];
        Expr innerSlope = Derivative(x, ofSymbol);
        return innerSlope.Is(0) ? 0 : OuterSlope(call, x) * innerSlope;
    }

    private static Expr OuterSlope(Expr call, Expr x) =>
        call.Name switch
        {
            Fn.Exp => call,
            Fn.Log => 1 / x,
            Fn.Abs => call / x,
            Fn.Cbrt => 1 / (3 * call * call),
            Fn.Sin => Call(Fn.Cos, x),
            Fn.Cos => -Call(Fn.Sin, x),
            Fn.Tan => 1 + call * call,
            Fn.Asin => Power(1 - x * x, -0.5),
            Fn.Acos => -Power(1 - x * x, -0.5),
            Fn.Atan => 1 / (1 + x * x),
            Fn.Sinh => Call(Fn.Cosh, x),
            Fn.Cosh => Call(Fn.Sinh, x),
            Fn.Tanh => Power(Call(Fn.Cosh, x), -2),
            Fn.Asinh => Power(1 + x * x, -0.5),
            Fn.Acosh => Power(x * x - 1, -0.5),
            Fn.Atanh => 1 / ((1 - x) * (1 + x)),
            Fn.Log1p => 1 / (1 + x),
            Fn.NormalQuantile => 1 / OverSqrtTwoPi(logarithm: -call * call / 2),
            Fn.GammaRise => Expr.Node(Fn.GammaRise, call.Args[0] + 1, x, call.Args[2]),
            Fn.Gamma => call * Digamma(x),
            Fn.LogGamma => Digamma(x),
            Fn.Polygamma => Call(Fn.Polygamma, call.Args[0] + 1, x),
            Fn.NormalCdf => OverSqrtTwoPi(logarithm: -x * x / 2),
            Fn.LogNormalCdf => OverSqrtTwoPi(logarithm: -x * x / 2 - call),
            Fn.PowerIntegral => Power(x, call.Args[1] - 1),
            _ => throw new ArgumentException($"{call.Name} has no derivative.", nameof(call)),
        };

    // The lanes know log √(2π) to all their digits, as they do Φ.
    private static Expr OverSqrtTwoPi(Expr logarithm) =>
        ExactConstants.AreKept
            ? Exp(logarithm - ExactConstants.Literal(ScalarFunctions.LogSqrtTwoPi))
            : Exp(logarithm) / SqrtTwoPi;

    private static Expr Digamma(Expr x) => Call(Fn.Polygamma, 0, x);
}
