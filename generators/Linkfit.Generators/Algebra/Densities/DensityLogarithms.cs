using Linkfit.Generators.Parsing;
using Linkfit.Symbolic;
using static Linkfit.Generators.Algebra.Simplifier;

namespace Linkfit.Generators.Algebra;

/// <summary>
/// Takes the logarithm of a density that has no branches, through its sums too. Unlike <see cref="Logarithms"/> it brings
/// in no absolute value, so a parameter that has left its range makes the result NaN and the fit turns back.
/// </summary>
/// <param name="definitions">Names the parts of a sum's logarithm.</param>
/// <param name="yIsPositive">Whether the support excludes 0.</param>
internal sealed class DensityLogarithms(Definitions definitions, bool yIsPositive)
{
    private const int LogGammaOrder = -1;

    /// <summary>The logarithm of an expression that is positive wherever it is defined.</summary>
    public Expr Of(Expr e)
    {
        List<Expr> terms = [];
        List<Expr> ofUnknownSign = [];
        foreach (Expr factor in e.Factors)
        {
            if (OfFactor(factor) is { } term)
                terms.Add(term);
            else
                ofUnknownSign.Add(factor);
        }
        terms.Add(OfRemainder(Product(ofUnknownSign)));
        return WithGammaRises(Sum(terms));
    }

    /// <summary>Expands every logarithm inside an expression.</summary>
    public Expr Within(Expr e) => e.Calls(Fn.Log) ? Of(e.Args[0]) : Rebuild(e, Within);

    // log Γ(x + gap) − log Γ(x) becomes one function, which a large x does not make cancel.
    private static Expr WithGammaRises(Expr sum)
    {
        Expr[] gammas =
        [
            .. sum.Terms.Where(term => WithoutCoefficient(term).Calls(Fn.LogGamma) && Definitions.Varies(term)),
        ];
        foreach (Expr upper in gammas)
        {
            foreach (Expr lower in gammas.Where(other => other.Coefficient == -upper.Coefficient))
            {
                Expr x = WithoutCoefficient(lower).Args[0];
                Expr gap = Rational.Expand(WithoutCoefficient(upper).Args[0] - x);
                if (Definitions.Varies(gap) || gap.Terms.All(term => term.Coefficient < 0))
                    continue;
                return WithGammaRises(
                    sum - upper - lower + upper.Coefficient * Expr.Node(Fn.GammaRise, LogGammaOrder, x, gap)
                );
            }
        }
        return sum;
    }

    // Null if the factor's sign is not known. Only a positive base has a fractional power.
    private Expr? OfFactor(Expr factor)
    {
        if (factor.Op == Op.Number)
            return factor.Value >= 0 ? Log(factor) : null;

        (Expr x, Expr exponent) = (factor.Base, Within(factor.Exponent));
        Expr? logarithm = exponent switch
        {
            _ when IsUnsigned(x) || !exponent.IsInteger => OfBase(x),
            _ when IsEven(exponent) => Log(Call(Fn.Abs, Within(x))),
            _ => null,
        };
        if (logarithm is null)
            return null;

        // So that y^y is 1 at y = 0.
        bool mayBeZeroToZero = !Definitions.Varies(factor) && exponent.Op != Op.Number && !IsPositive(x);
        return mayBeZeroToZero ? Expr.Node(Fn.Times, exponent, logarithm) : exponent * logarithm;
    }

    // A lone factor of unknown sign must have the sign of the coefficient.
    private Expr OfRemainder(Expr product)
    {
        Expr shape = product.Op == Op.Product ? WithoutCoefficient(product) : product;
        if (shape.Op is Op.Product or Op.Number)
            return Log(Within(product));
        double coefficient = product.Op == Op.Product ? product.Coefficient : 1;
        return Log(Math.Abs(coefficient)) + shape.Exponent * OfBase(Math.Sign(coefficient) * shape.Base);
    }

    private Expr OfBase(Expr x)
    {
        if (definitions.LogarithmOf(x) is { } ofProbability)
            return ofProbability;
        return x switch
        {
            { Op: Op.Sum } => OfSum(x),
            { Op: Op.Product or Op.Power } when x.Factors.Any(IsUnsigned) => Of(x),
            { Op: Op.Call, Name: Fn.Exp } => Within(x.Args[0]),
            { Op: Op.Call, Name: Fn.Gamma } => Call(Fn.LogGamma, Within(x.Args[0])),
            { Op: Op.Call, Name: Fn.NormalCdf } => Call(Fn.LogNormalCdf, Within(x.Args[0])),
            _ => Log(Within(x)),
        };
    }

    // Each term goes through its own logarithm, provided that none can be zero, where that would have no slope.
    private Expr OfSum(Expr sum)
    {
        Expr[] added = [.. sum.Args.Where(IsPositive)];
        Expr[] subtracted = [.. sum.Args.Select(term => -term).Where(IsPositive)];
        if (!Definitions.Varies(sum) || added.Length == 0 || added.Length + subtracted.Length < sum.Args.Length)
            return Log(Rebuild(sum, Within));
        if (sum.Args is [{ Value: 1 }, _] && subtracted is [{ Name: Fn.NormalCdf } chance])
            return Call(Fn.LogNormalCdf, -Within(chance.Args[0]));

        Expr ofAdded = added.Select(Of).Aggregate(OfTotal);
        return subtracted.Length == 0
            ? ofAdded
            : ofAdded + OfComplement(subtracted.Select(Of).Aggregate(OfTotal) - ofAdded);
    }

    // log(eᵃ + eᵇ). The share of the first term is the logistic function of a − b.
    private Expr OfTotal(Expr a, Expr b)
    {
        if (a.Is(0) || (a.Op == Op.Number && !b.Is(0)))
            (a, b) = (b, a);
        Expr gap = a - b;
        TailSymbols shares = definitions.TailsOf(LinkKind.Logit, gap);

        // A second term that is never far from 1 can stand as it is, and may then cancel against others.
        Expr bySecond = b - shares.LogComplement;
        if (
            !b.Any(node => node.Op == Op.Call && Definitions.Varies(node))
            && !b.Contains(Expr.Symbol(Sym.Y))
            && !b.Any(IsDefined)
        )
        {
            return bySecond;
        }
        return definitions.Define(
            "total",
            Expr.Node(Fn.IfLess, gap, 0, bySecond, a - shares.LogProbability),
            (_, eta) =>
                shares.Probability * definitions.Derivative(a, eta) + shares.Complement * definitions.Derivative(b, eta)
        );

        static bool IsDefined(Expr node) =>
            node.Op == Op.Symbol
            && Definitions.Varies(node)
            && !node.Name.StartsWith(Sym.Eta, StringComparison.Ordinal);
    }

    // log(1 − eˣ), whose slope is minus the odds eˣ/(1 − eˣ).
    private Expr OfComplement(Expr x)
    {
        Expr odds = definitions.Define("odds", -Exp(x) / Expr.Node(Fn.Expm1, x), (symbol, eta) =>
            symbol * (1 + symbol) * definitions.Derivative(x, eta)
        );
        return definitions.Define("complement", Expr.Node(Fn.Log1mExp, x), (_, eta) =>
            -odds * definitions.Derivative(x, eta)
        );
    }

    /// <summary>Whether the form of an expression shows that it is above zero.</summary>
    private bool IsPositive(Expr e) =>
        e.Op switch
        {
            Op.Number => e.Value > 0,
            Op.Symbol => e.Name == Sym.Y ? yIsPositive : definitions.LogarithmOf(e) is not null,
            Op.Sum => IsUnsigned(e) && e.Args.Any(IsPositive),
            Op.Product => e.Args.All(IsPositive),
            Op.Power => IsPositive(e.Base),
            _ when e.Name == Fn.Gamma => IsPositive(e.Args[0]),
            _ => e.Name is Fn.Exp or Fn.Cosh or Fn.NormalCdf or Fn.Constant,
        };
}
