using System.Runtime.CompilerServices;
using Linkfit.Symbolic;

namespace Linkfit.Generators.Algebra;

/// <summary>
/// Builds expressions in a normal form: flat, sorted, with like terms and like factors collected. A term is a numeric
/// coefficient times a shape, and like terms are those of the same shape.
/// </summary>
internal static class Simplifier
{
    /// <summary>Coefficients that cancel to within a few units of rounding were meant to cancel exactly.</summary>
    private const double CancellationTolerance = 1e-15;

    public static Expr Exp(Expr x) => Call(Fn.Exp, x);

    public static Expr Log(Expr x) => Call(Fn.Log, x);

    public static Expr Sum(IEnumerable<Expr> terms)
    {
        var collected = new SortedDictionary<string, Multiple>(StringComparer.Ordinal);
        foreach (Expr term in terms.SelectMany(operand => operand.Terms))
        {
            WorkLimit.Spend(term);
            CollectTerm(term, collected);
        }

        var remaining = new List<Expr>();
        foreach (Multiple term in collected.Values)
        {
            if (term.Coefficient != 0)
                remaining.Add(Scaled(term.Coefficient, term.Shape));
        }
        return Join("+", remaining, identity: 0);
    }

    public static Expr Product(IEnumerable<Expr> factors)
    {
        double coefficient = 1;
        var argumentsOfExp = new List<Expr>();
        var powers = new SortedDictionary<string, Raised>(StringComparer.Ordinal);
        foreach (Expr factor in factors.SelectMany(operand => operand.Factors))
        {
            WorkLimit.Spend(factor);
            if (factor.Op == Op.Number)
                coefficient *= factor.Value;
            else if (factor.Calls(Fn.Exp))
                argumentsOfExp.Add(factor.Args[0]);
            else
                coefficient *= CollectPower(factor, powers);
        }
        if (coefficient == 0)
            return 0;

        List<Expr> merged = [.. powers.Values.Select(power => Power(power.Base, power.Exponent))];
        merged.Add(Exp(Sum(argumentsOfExp)));
        merged.RemoveAll(factor => factor.Is(1));

        // Merging can give a number or a product, as √(2x)·√(2x) does, whose parts must be collected in turn.
        if (merged.Any(factor => factor.Op is Op.Number or Op.Product))
            return Product([coefficient, .. merged]);

        // A number is multiplied into a lone sum.
        if (merged is [{ Op: Op.Sum } sum])
            return Sum(sum.Args.Select(term => Scaled(coefficient * term.Coefficient, WithoutCoefficient(term))));
        return Scaled(coefficient, Join("*", merged, identity: 1));
    }

    public static Expr Power(Expr x, Expr exponent)
    {
        if (exponent.Is(0) || x.Is(1))
            return 1;
        if (exponent.Is(1))
            return x;
        if (x.Op == Op.Number && exponent.Op == Op.Number)
            return ExactConstants.Fold(Math.Pow(x.Value, exponent.Value), "^", x, exponent);
        if (x.Calls(Fn.Exp))
            return Exp(x.Args[0] * exponent);
        if (x.Op == Op.Power)
            return PowerOfPower(x, exponent);
        if (x.Op == Op.Product && PowerDistributes(x, exponent))
            return Product(x.Args.Select(factor => Power(factor, exponent)));
        if (exponent.IsInteger)
        {
            (double content, Expr primitive) = ExtractContent(x);
            if (content != 1)
                return Scaled(Math.Pow(content, exponent.Value), Expr.Node("^", primitive, exponent));
        }
        return Expr.Node("^", x, exponent);
    }

    public static Expr Call(string function, params Expr[] args)
    {
        if (function is Fn.IfLess or Fn.IfEqual)
            return Branch(function, args[0], args[1], then: args[2], otherwise: args[3]);
        if (function != Fn.Constant && args.All(argument => argument.Op == Op.Number))
            return ExactConstants.Fold(new Interpreter().Evaluate(Expr.Node(function, args)), function, args);
        Expr x = args[0];
        return function switch
        {
            Fn.Log when x.Calls(Fn.Exp) => x.Args[0],
            Fn.Exp when x.Calls(Fn.Log) => x.Args[0],
            Fn.Abs when IsUnsigned(x) => x,
            Fn.Cbrt when IsUnsigned(x) => Power(x, ExactConstants.Literal(1.0 / 3)),
            _ => Expr.Node(function, args),
        };
    }

    /// <summary>A branch with something done to each of its two values.</summary>
    public static Expr MapBranches(Expr branch, Func<Expr, Expr> map) =>
        Branch(branch.Name, branch.Args[0], branch.Args[1], map(branch.Args[2]), map(branch.Args[3]));

    /// <summary>The node with other arguments, simplified again.</summary>
    public static Expr Rebuild(Expr e, Func<Expr, Expr> map)
    {
        RuntimeHelpers.EnsureSufficientExecutionStack();
        return e.Op switch
        {
            Op.Sum => Sum(e.Args.Select(map)),
            Op.Product => Product(e.Args.Select(map)),
            Op.Power => Power(map(e.Base), map(e.Exponent)),
            Op.Call => Call(e.Name, [.. e.Args.Select(map)]),
            _ => e,
        };
    }

    public static Expr Substitute(Expr e, Expr symbol, Expr value) =>
        e.Equals(symbol) ? value : Rebuild(e, part => Substitute(part, symbol, value));

    public static bool IsEven(Expr e) => e.IsInteger && e.Value % 2 == 0;

    /// <summary>Whether a power is cheap enough to be computed as a repeated product.</summary>
    public static bool IsSmallExponent(double exponent) => exponent is 2 or 3 or 4;

    /// <summary>Whether the form of an expression shows that it is never negative where it is defined.</summary>
    public static bool IsUnsigned(Expr e) =>
        e.Op switch
        {
            Op.Number => e.Value >= 0,
            Op.Symbol => e.Unsigned,
            Op.Sum or Op.Product => e.Args.All(IsUnsigned),
            Op.Power => !IsOdd(e.Exponent) || IsUnsigned(e.Base),
            _ when e.Name == Fn.Gamma => IsUnsigned(e.Args[0]),
            _ when e.IsBranch => e.Args.Skip(2).All(IsUnsigned),
            _ => e.Name is Fn.Exp or Fn.Abs or Fn.Cosh or Fn.NormalCdf or Fn.Constant,
        };

    /// <summary>The shape of a term: 2·x·y gives x·y, and a number gives 1.</summary>
    public static Expr WithoutCoefficient(Expr term)
    {
        if (term.Factors[0].Op != Op.Number)
            return term;
        return Join("*", [.. term.Factors.Skip(1)], identity: 1);
    }

    private static Expr Branch(string comparison, Expr a, Expr b, Expr then, Expr otherwise)
    {
        if (a.Op == Op.Number && b.Op == Op.Number)
            return Interpreter.Holds(comparison, a.Value, b.Value) ? then : otherwise;
        return then.Equals(otherwise) ? then : Expr.Node(comparison, a, b, then, otherwise);
    }

    private static bool IsOdd(Expr e) => e.IsInteger && !IsEven(e);

    private static void CollectTerm(Expr term, SortedDictionary<string, Multiple> collected)
    {
        Expr shape = WithoutCoefficient(term);

        // The empty key puts the constant term first.
        string key = shape.Is(1) ? "" : shape.Key;
        double earlier = collected.TryGetValue(key, out Multiple like) ? like.Coefficient : 0;
        double coefficient = term.Coefficient + earlier;
        if (Math.Abs(coefficient) < CancellationTolerance * Math.Abs(term.Coefficient))
            coefficient = 0;
        collected[key] = new(coefficient, shape);
    }

    /// <summary>Adds a factor to the power of its base, and returns the number that came out of the base.</summary>
    private static double CollectPower(Expr factor, SortedDictionary<string, Raised> powers)
    {
        Expr exponent = factor.Exponent;
        (double content, Expr primitive) = exponent.IsInteger ? ExtractContent(factor.Base) : new(1, factor.Base);
        if (powers.TryGetValue(primitive.Key, out Raised like))
            powers[primitive.Key] = new(primitive, like.Exponent + exponent);
        else
            powers[primitive.Key] = new(primitive, exponent);
        return content == 1 ? 1 : Math.Pow(content, exponent.Value);
    }

    private static Expr PowerOfPower(Expr power, Expr exponent)
    {
        // √(x²) is |x|, not x.
        bool losesSign = IsEven(power.Exponent) && !exponent.IsInteger;
        Expr x = losesSign ? Call(Fn.Abs, power.Base) : power.Base;
        return Power(x, power.Exponent * exponent);
    }

    // √(a·b) is not √a·√b when both are negative.
    private static bool PowerDistributes(Expr product, Expr exponent) =>
        exponent.IsInteger || product.Args.Count(factor => !IsUnsigned(factor)) <= 1;

    /// <summary>Takes a number out of a sum, so that θ − 1 and 2 − 2θ are both seen as multiples of 1 − θ.</summary>
    private static Multiple ExtractContent(Expr e)
    {
        double content = e.Op == Op.Sum ? ContentOf(e.Args) : 1;
        if (content == 1)
            return new(1, e);
        Expr[] terms = [.. e.Args.Select(term => Scaled(term.Coefficient / content, WithoutCoefficient(term)))];
        return new(content, Expr.Node("+", terms));
    }

    private static double ContentOf(Expr[] terms)
    {
        double first = terms[0].Coefficient;
        bool areEqual = terms.All(term => Math.Abs(term.Coefficient) == Math.Abs(first));
        if (areEqual && ExactConstants.MayDivideBy(first))
            return first;

        // Unequal coefficients give up only a sign, since dividing them would round.
        return first < 0 ? -1 : 1;
    }

    private static Expr Scaled(double coefficient, Expr shape)
    {
        if (shape.Is(1))
            return coefficient;
        if (coefficient == 1)
            return shape;
        return Expr.Node("*", [coefficient, .. shape.Factors]);
    }

    private static Expr Join(string op, List<Expr> operands, double identity) =>
        operands.Count switch
        {
            0 => Expr.Number(identity),
            1 => operands[0],
            _ => Expr.Node(op, [.. operands]),
        };

    /// <summary>A number times an expression.</summary>
    private readonly record struct Multiple(double Coefficient, Expr Shape);

    /// <summary>A base and its exponent, not yet simplified as a power.</summary>
    private readonly record struct Raised(Expr Base, Expr Exponent);
}
