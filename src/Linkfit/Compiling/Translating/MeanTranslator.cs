using Linkfit.Symbolic;
using static Linkfit.Compiling.Steps;

namespace Linkfit.Compiling;

/// <summary>Turns the formula of a mean, as a saved model holds it, into steps.</summary>
internal sealed class MeanTranslator(Step[] etas)
{
    public const string Quotient = "/";
    public const string Negation = "-";
    public const string Sqrt = "Sqrt";
    public const string MillsRatio = "MillsRatio";
    public const string Digamma = "Digamma";

    private static readonly Dictionary<string, Func<Step[], Step>> Functions = new()
    {
        ["+"] = Sum,
        ["*"] = Product,
        [Quotient] = x => x[0] / x[1],
        [Negation] = x => -x[0],
        [Sqrt] = x => Steps.Sqrt(x[0]),
        [Fn.Abs] = x => Abs(x[0]),
        [Fn.Exp] = x => Exp(x[0]),
        [Fn.Log] = x => Log(x[0]),
        [Fn.Expm1] = x => SpecialSteps.Expm1(x[0]),
        [Fn.Log1p] = x => SpecialSteps.Log1p(x[0]),
        [Fn.Sin] = x => Call(Fn.Sin, x[0]),
        [Fn.Cos] = x => Call(Fn.Cos, x[0]),
        [Fn.Tan] = x => Call(Fn.Tan, x[0]),
        [Fn.Atan] = x => Call(Fn.Atan, x[0]),
        [Fn.LogGamma] = x => SpecialSteps.LogGamma(x[0]),
        [Digamma] = x => SpecialSteps.Digamma(x[0]),
        [MillsRatio] = x => SpecialSteps.MillsRatio(x[0]),
        [Fn.IfLess] = x => If(Less(x[0], x[1]), x[2], x[3]),
        [Fn.IfEqual] = x => If(Equal(x[0], x[1]), x[2], x[3]),
    };

    private readonly Dictionary<Expr, Step> translated = etas.Index()
        .ToDictionary(eta => SymbolOf(eta.Index), eta => eta.Item);

    /// <summary>The symbol of one of the linear predictors.</summary>
    public static Expr SymbolOf(int parameter) => Expr.Symbol(Message.Text($"{Sym.Eta}{parameter}"));

    /// <summary>Whether this release knows every function in a formula.</summary>
    public static bool CanTranslate(Expr formula) =>
        !formula.Any(part => part.Args.Length > 0 && !Functions.ContainsKey(part.Name));

    public Step Of(Expr formula)
    {
        if (!translated.TryGetValue(formula, out Step? step))
        {
            translated[formula] = step =
                formula.Op == Op.Number ? formula.Value : Functions[formula.Name](Array.ConvertAll(formula.Args, Of));
        }

        return step;
    }
}
