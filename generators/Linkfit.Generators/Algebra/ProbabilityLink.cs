using Linkfit.Generators.Parsing;
using Linkfit.Symbolic;
using static Linkfit.Generators.Algebra.Simplifier;

namespace Linkfit.Generators.Algebra;

/// <summary>A link onto (0, 1), whose forms are the <see cref="TailSymbols"/>.</summary>
internal sealed class ProbabilityLink(LinkKind link, Expr theta, Expr eta) : LinkForms(theta, eta)
{
    private const string Local = "tails";

    private readonly TailSymbols tails = new(link, eta, Local);

    public override Expr? G => null;

    /// <summary>Whether a node is the symbol of a member of Tails.</summary>
    public static bool IsTail(Expr node) => node.Name.StartsWith(Local + ".", StringComparison.Ordinal);

    public override Expr InEta(Expr e)
    {
        if (e.Equals(Theta))
            return tails.Probability;
        if (e.Equals(1 - Theta))
            return tails.Complement;
        if (e.Equals(Theta - 1))
            return -tails.Complement;
        if (e.Equals(Log(Theta)))
            return tails.LogProbability;
        if (e.Equals(Log(1 - Theta)))
            return tails.LogComplement;

        int powerOfSlope = (int)Rational.ExponentOf(e, Slope).Value;
        if (powerOfSlope == 0)
            return Rebuild(e, InEta);
        Expr result = InEta(e / Power(Slope, powerOfSlope));
        for (int k = 0; k < powerOfSlope; k++)
            result = TimesSlope(result);
        return result;
    }

    public override Expr DerivativeInEta(Expr e) =>
        Differentiation.Derivative(e, symbol => symbol.Equals(Eta) ? 1 : tails.SlopeOf(symbol));

    // The slope can be written with a factor of θ or of 1 − θ. Take the one that the product divides by more.
    private Expr TimesSlope(Expr product)
    {
        double powerOfComplement = Rational.ExponentOf(product, tails.Complement).Value;
        double powerOfProbability = Rational.ExponentOf(product, tails.Probability).Value;
        if (powerOfComplement < powerOfProbability)
            return product * (tails.Complement * tails.SlopeOverComplement);
        return product * (tails.Probability * tails.SlopeOverTheta);
    }
}
