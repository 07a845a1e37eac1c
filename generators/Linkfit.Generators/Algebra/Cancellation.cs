using Linkfit.Generators.Parsing;
using Linkfit.Symbolic;

namespace Linkfit.Generators.Algebra;

/// <summary>
/// Proves from their form that a family's formulas keep their digits, so that they can run with no bound on their error.
/// It lists what is safe. Whatever it does not recognise is watched at run time, which costs only speed.
/// </summary>
internal sealed class Cancellation(Density density, Derivation derivation)
{
    /// <summary>A power multiplies its base's relative error by its exponent.</summary>
    private const double LargestSafeExponent = 100;

    public bool IsRuledOut()
    {
        Expr[] ofEta = [derivation.Mean, derivation.MeanSlope, derivation.Variance, derivation.Information];
        DevianceForms deviance = derivation.Deviance;
        Expr?[] sums = [derivation.Score, deviance.Loss, deviance.SaturatedLoss, deviance.LogLikelihood];
        return !density.HasBounds
            && ResidualKeepsDigitsAtEdges()
            && ofEta.Select(Stabiliser.Apply).All(KeepsDigits)
            && sums.OfType<Expr>().SelectMany(sum => Stabiliser.Apply(sum).Terms).All(IsSoundTerm);
    }

    // y − μ cancels where μ tends to a response other than 0. Only a proportion's score is arranged against that.
    private bool ResidualKeepsDigitsAtEdges()
    {
        Declaration declaration = density.Declaration;
        bool hasKnownMeans = declaration.ThetaIsMean && declaration.Link != LinkKind.Custom;
        bool meanTendsToOne =
            density.Support == SupportKind.PositiveCounts
            || (density.Link is ProbabilityLink && density.Support != SupportKind.Proportion);
        return hasKnownMeans && !meanTendsToOne;
    }

    // The size of such terms is summed beside them, so they may cancel each other, and a logarithm may be near 0.
    private bool IsSoundTerm(Expr e) =>
        e.Op switch
        {
            Op.Product => e.Args.All(IsSoundTerm),
            Op.Power when e.Exponent.Is(2) && IsResidual(e.Base) => true,
            Op.Sum when IsResidual(e) => true,
            Op.Call when e.Name is Fn.Log or Fn.LogGamma or Fn.PowerIntegral => e.Args.All(KeepsDigits),
            Op.Call when e.Name is Fn.Times or Fn.Quotient => e.Args.All(IsSoundTerm),
            _ => KeepsDigits(e),
        };

    private bool IsResidual(Expr e)
    {
        bool hasY = e.Terms.Any(term => Simplifier.WithoutCoefficient(term).Equals(density.Y));
        return hasY && e.Terms.All(KeepsDigits);
    }

    /// <summary>Whether the relative error of an expression stays near that of one operation.</summary>
    private bool KeepsDigits(Expr e) =>
        e.Op switch
        {
            Op.Number or Op.Symbol => true,
            Op.Product => e.Args.All(KeepsDigits),
            Op.Sum => IsOfInputsAlone(e) || (SignOf(e) != 0 && e.Args.All(KeepsDigits)),
            Op.Power when IsInput(e.Base) => KeepsDigits(e.Exponent),
            Op.Power => e.Exponent is { Op: Op.Number, Value: > -LargestSafeExponent and < LargestSafeExponent }
                && KeepsDigits(e.Base),
            _ => CallKeepsDigits(e),
        };

    private bool CallKeepsDigits(Expr call)
    {
        Expr x = call.Args[0];
        return call.Name switch
        {
            Fn.Exp or Fn.Expm1 or Fn.Abs or Fn.Atan or Fn.Sinh or Fn.Cosh or Fn.Tanh => KeepsDigits(x),
            Fn.Log or Fn.Log1mExp => IsInput(x),
            Fn.Log1p => IsInput(x) || (SignOf(x) > 0 && KeepsDigits(x)),
            _ => false,
        };
    }

    // 1 − η is rounded once. So is 2 − power, and 1/φ − 1 is as good as the last digit of φ.
    private static bool IsOfInputsAlone(Expr sum) =>
        sum.Args.Length == 2 && sum.Args.All(term => IsInput(term) || IsFixedMonomial(term));

    private static bool IsFixedMonomial(Expr term) =>
        !LinkForms.DependsOnEta(term) && !term.Any(node => node.Op is Op.Call or Op.Sum);

    /// <summary>A number or a symbol that carries no error, with either sign.</summary>
    private static bool IsInput(Expr e)
    {
        if (e is { Op: Op.Product, Args: [var sign, var negated] } && sign.Is(-1))
            return IsInput(negated);
        return e.Args.Length == 0 && !ProbabilityLink.IsTail(e);
    }

    /// <summary>1 or −1 if an expression never has the other sign, and 0 if that is not known.</summary>
    private int SignOf(Expr e) =>
        e.Op switch
        {
            _ when Simplifier.IsUnsigned(e) || density.IsKnownPositive(e) => 1,
            Op.Number => -1,
            Op.Product => e.Args.Aggregate(1, (sign, factor) => sign * SignOf(factor)),
            Op.Sum => e.Args.Select(SignOf).Distinct().ToArray() is [var only] ? only : 0,
            Op.Power => SignOf(e.Base),
            _ => 0,
        };
}
