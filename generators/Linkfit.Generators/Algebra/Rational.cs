using Linkfit.Symbolic;
using static Linkfit.Generators.Algebra.Simplifier;

namespace Linkfit.Generators.Algebra;

/// <summary>Multiplying out, common denominators and polynomial division.</summary>
internal static class Rational
{
    // A product of more terms, or a power of higher degree, is left whole. They trade the cancellations that can be
    // found against the size of the expressions.
    private const int MaxTerms = 200;
    private const int MaxDegree = 12;

    /// <summary>Multiplies out every product of sums. Denominators and the arguments of functions stay whole.</summary>
    public static Expr Expand(Expr e) => Sum(e.Terms.Select(ExpandTerm));

    /// <summary>Rewrites as one product: sums go over a common denominator, and shared factors come out.</summary>
    public static Expr Together(Expr e, Expr variable) =>
        e.Op switch
        {
            Op.Sum when Approach.Current.JoinsFractions => SumTogether(e, variable),
            Op.Product => Product(e.Args.Select(factor => Together(factor, variable))),
            Op.Power => Power(Together(e.Base, variable), e.Exponent),
            _ => e,
        };

    /// <summary>The coefficients of a polynomial from the constant up, or null for anything else.</summary>
    public static Expr[]? Coefficients(Expr e, Expr variable)
    {
        var coefficients = new List<Expr> { 0 };
        foreach (Expr term in Expand(e).Terms)
        {
            Expr degree = ExponentOf(term, variable);
            Expr coefficient = term / Power(variable, degree);
            bool hasPolynomialDegree = degree.IsInteger && degree.Value is >= 0 and <= MaxDegree;
            if (!hasPolynomialDegree || coefficient.Contains(variable))
                return null;
            while (coefficients.Count <= degree.Value)
                coefficients.Add(0);
            coefficients[(int)degree.Value] += coefficient;
        }
        return [.. coefficients];
    }

    /// <summary>The exact quotient of a polynomial by a linear one with a numeric slope, or null.</summary>
    public static Expr? Divide(Expr polynomial, Expr linear, Expr variable)
    {
        if (Coefficients(linear, variable) is not [var intercept, { Op: Op.Number } slope])
            return null;
        if (Coefficients(polynomial, variable) is not { Length: > 1 } coefficients)
            return null;

        // Synthetic division, from the highest power down. What is carried past the constant is the remainder.
        Expr quotient = 0;
        Expr carry = coefficients[coefficients.Length - 1];
        for (int k = coefficients.Length - 2; k >= 0; k--)
        {
            quotient += carry / slope * Power(variable, k);
            carry = Expand(coefficients[k] - carry / slope * intercept);
        }
        return carry.Is(0) ? Expand(quotient) : null;
    }

    /// <summary>The power to which x is a factor of a term, which is 0 when it is none.</summary>
    public static Expr ExponentOf(Expr term, Expr x)
    {
        Expr? power = term.Factors.FirstOrDefault(factor => factor.Base.Equals(x));
        return power is null ? 0 : power.Exponent;
    }

    private static Expr ExpandTerm(Expr term)
    {
        Expr product = 1;
        foreach (Expr factor in term.Factors)
        {
            if (IsExpandablePowerOfSum(factor))
            {
                Expr sum = Expand(factor.Base);
                for (int k = 0; k < factor.Exponent.Value; k++)
                    product = Distribute(product, sum);
            }
            else
            {
                product = Distribute(product, factor);
            }
        }
        return product;
    }

    private static bool IsExpandablePowerOfSum(Expr factor) =>
        factor.Base.Op == Op.Sum && factor.Exponent is { IsInteger: true, Value: >= 1 and <= MaxDegree };

    private static Expr Distribute(Expr a, Expr b)
    {
        if (a.Terms.Count * b.Terms.Count > MaxTerms)
            return a * b;
        return Sum(a.Terms.SelectMany(_ => b.Terms, (left, right) => left * right));
    }

    private static Expr SumTogether(Expr sum, Expr variable)
    {
        // The common factor holds each denominator, as a negative power.
        Expr[] terms = [.. sum.Args.Select(term => Together(term, variable))];
        Expr common = CommonFactor(terms);
        Expr numerator = Expand(DivideEach(terms, common));

        // Once terms have cancelled, those that are left may share more.
        Expr alsoCommon = CommonFactor(numerator.Terms);
        numerator = DivideEach(numerator.Terms, alsoCommon);
        return WithLinearFactorsOut(common * alsoCommon, numerator, variable);
    }

    /// <summary>
    /// common·numerator, with the numerator divided as often as it can be by each sum in the common factor, so that
    /// they merge or cancel, and by 1 − x, for which the links onto probabilities have a stable form.
    /// </summary>
    private static Expr WithLinearFactorsOut(Expr common, Expr numerator, Expr variable)
    {
        IEnumerable<Expr> sums = common.Factors.Select(factor => factor.Base).Where(x => x.Op == Op.Sum);
        Expr[] divisors = [.. sums, 1 - variable];
        foreach (Expr divisor in divisors)
        {
            while (numerator.Op == Op.Sum && Divide(numerator, divisor, variable) is { } quotient)
            {
                numerator = quotient;
                common *= divisor;
            }
        }
        return common * numerator;
    }

    private static Expr DivideEach(IEnumerable<Expr> terms, Expr divisor) => Sum(terms.Select(term => term / divisor));

    // Each base to its lowest power, where the powers differ by numbers; also an exponential that every term has.
    private static Expr CommonFactor(IReadOnlyList<Expr> terms)
    {
        IEnumerable<Expr> factors = terms.SelectMany(term => term.Factors).Where(factor => factor.Op != Op.Number);
        var common = new List<Expr>();
        foreach (Expr x in factors.Select(factor => factor.Base).Distinct())
        {
            Expr firstExponent = ExponentOf(terms[0], x);
            Expr[] gaps = [.. terms.Select(term => ExponentOf(term, x) - firstExponent)];
            if (gaps.All(gap => gap.Op == Op.Number))
                common.Add(Power(x, firstExponent + gaps.Min(gap => gap.Value)));
        }
        return Product(common);
    }
}
