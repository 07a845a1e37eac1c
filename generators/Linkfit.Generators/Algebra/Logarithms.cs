using Linkfit.Symbolic;
using static Linkfit.Generators.Algebra.Simplifier;

namespace Linkfit.Generators.Algebra;

/// <summary>
/// Pushes logarithms through products, powers and gamma functions. Whatever has a logarithm is positive, and that is
/// remembered: log(θ/(k + θ)) shows k + θ to be positive, after which log(k/(k + θ)) splits without absolute values.
/// </summary>
internal sealed class Logarithms(Expr variable)
{
    private readonly HashSet<Expr> positive = [];

    private enum Sign
    {
        Unknown,
        Positive,
        Negative,
    }

    public void AssumePositive(Expr e) => positive.Add(e);

    public bool IsKnownPositive(Expr e) => positive.Contains(e);

    /// <summary>Expands every logarithm inside an expression.</summary>
    public Expr Within(Expr e) =>
        e switch
        {
            { IsBranch: true } => MapBranches(e, value => Copy().Within(value)),
            _ when e.Calls(Fn.Log) => Of(e.Args[0]),
            _ => Rebuild(e, Within),
        };

    /// <summary>The expanded logarithm of a positive expression.</summary>
    public Expr Of(Expr e)
    {
        // An absolute value says nothing about the signs of its factors.
        if (e.Calls(Fn.Abs))
            return Sum(e.Args[0].Factors.Select(factor => factor.Exponent * OfMagnitude(factor.Base)));

        // 1 − 1/(1 + θ) splits only once it is θ/(1 + θ).
        if (e.Op == Op.Sum && e.Args.Any(DividesBySum))
            e = Rational.Together(e, variable);
        InferSigns(e);
        return Sum(e.Factors.Select(factor => Within(factor.Exponent) * OfMagnitude(factor.Base)));
    }

    // What is learnt on one side of a branch need not hold on the other.
    private Logarithms Copy()
    {
        var copy = new Logarithms(variable);
        copy.positive.UnionWith(positive);
        return copy;
    }

    private static bool DividesBySum(Expr term) =>
        term.Factors.Any(factor => factor.Exponent.Value < 0 && factor.Base.Op == Op.Sum);

    // Remembers what follows for the factors of a product from its being positive.
    private void InferSigns(Expr product)
    {
        var oddPowers = new List<Expr>();
        Expr[] ofUnknownSign = [.. product.Factors.Where(HasBaseOfUnknownSign)];
        foreach (Expr factor in ofUnknownSign)
        {
            // Only a positive base has a fractional power.
            if (factor.Exponent.IsInteger)
                oddPowers.Add(factor);
            else
                AssumePositive(factor.Base);
        }

        // A lone factor of unknown sign must have the sign of the others' product.
        if (oddPowers is [var lone])
        {
            bool othersAreNegative = product.Factors.Count(IsNegative) % 2 == 1;
            AssumePositive(othersAreNegative ? -lone.Base : lone.Base);
        }
    }

    private bool HasBaseOfUnknownSign(Expr factor) =>
        factor.Op != Op.Number && !IsEven(factor.Exponent) && SignOf(factor.Base) == Sign.Unknown;

    private bool IsNegative(Expr factor) => !IsEven(factor.Exponent) && SignOf(factor.Base) == Sign.Negative;

    // log |x|.
    private Expr OfMagnitude(Expr x)
    {
        if (x.IsBranch)
            return MapBranches(x, value => Copy().Of(SignOf(x) == Sign.Positive ? value : Expr.Node(Fn.Abs, value)));
        if (x.Calls(Fn.Exp))
            return Within(x.Args[0]);
        if (x.Calls(Fn.Gamma))
            return Call(Fn.LogGamma, Within(x.Args[0]));
        if (x.Calls(Fn.NormalCdf))
            return Call(Fn.LogNormalCdf, Within(x.Args[0]));
        if (x.Calls(Fn.Abs))
            return Of(x);

        Sign sign = SignOf(x);
        if (x.Op == Op.Product)
            return Of(sign == Sign.Positive ? x : Expr.Node(Fn.Abs, x));
        if (sign == Sign.Unknown)
            return Log(Call(Fn.Abs, Within(x)));
        double unit = sign == Sign.Positive ? 1 : -1;
        return Log(unit * Within(x));
    }

    private Sign SignOf(Expr e)
    {
        if (IsUnsigned(e) || positive.Contains(e))
            return Sign.Positive;
        if (IsUnsigned(-e) || positive.Contains(-e))
            return Sign.Negative;
        return Sign.Unknown;
    }
}
