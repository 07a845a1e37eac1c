using Linkfit.Symbolic;
using static Linkfit.Generators.Algebra.Rational;
using static Linkfit.Generators.Algebra.Simplifier;

namespace Linkfit.Generators.Algebra;

/// <summary>Derives the deviance and the log-likelihood in η from the kernel y·Q(θ) + log a(θ).</summary>
internal sealed class DevianceDeriver(Density density)
{
    private readonly Expr theta = density.Theta;
    private readonly Expr y = density.Y;

    public DevianceForms Derive()
    {
        if (density.Kernel() is not { } kernel)
            return new(Loss: null, SaturatedLoss: null, LogLikelihood: null);

        // The kernel's terms with θ and without it, and the first at the θ that fits y exactly.
        Expr varying = Sum(Expand(kernel).Terms.Where(term => term.Contains(theta)));
        Expr constant = Expand(kernel) - varying;
        Expr? saturated = SaturatedTheta() is { } best ? Substitute(varying, theta, best) : null;

        if (saturated is not null && WithSquaredResidual(2 * (saturated - varying)) is { } deviance)
            return FromWholeDeviance(deviance, saturated, constant);
        return FromKernel(varying, saturated, constant);
    }

    // The loss is the deviance itself, and the log-likelihood falls from its peak by deviance / 2φ.
    private DevianceForms FromWholeDeviance(Expr deviance, Expr saturated, Expr constant)
    {
        Expr loss = density.Link.InEta(deviance);
        Expr? logLikelihood = null;
        if (WithLogB(saturated + constant) is { } peak)
            logLikelihood = peak - loss / (2 * density.Phi);
        return new(loss, SaturatedLoss: 0, logLikelihood);
    }

    // The loss is −2 times the terms with θ, and the deviance is what it exceeds its saturated value by.
    private DevianceForms FromKernel(Expr varying, Expr? saturated, Expr constant)
    {
        Expr varyingInEta = GatheredInEta(varying);
        Expr loss = -2 * varyingInEta;

        Expr? saturatedLoss = null;
        if (saturated is not null)
            saturatedLoss = -2 * Stabiliser.GuardEdges(new Logarithms(y).Within(saturated), y);

        Expr? logLikelihood = null;
        if (WithLogB(constant) is { } termsInY)
            logLikelihood = termsInY + Sum(varyingInEta.Terms.Select(term => term / density.Phi));
        return new(loss, saturatedLoss, logLikelihood);
    }

    // Terms of the kernel as they stand in the log of the density, or null for a quasi-family.
    private Expr? WithLogB(Expr kernelTerms) =>
        density.LogB is { } logB ? Expand(kernelTerms / density.Phi + logB) : null;

    // One term for each function of θ, so that (1 − y)·log(1 − θ) is exactly 0 at y = 1.
    private Expr GatheredInEta(Expr varying)
    {
        var gathered = new List<Expr>();
        foreach (IGrouping<Expr, Expr> terms in varying.Terms.GroupBy(FactorsWithTheta))
        {
            Expr functionOfTheta = terms.Key;
            Expr coefficient = Sum(terms.Select(term => term / functionOfTheta));
            gathered.Add(coefficient * density.Link.InEta(functionOfTheta));
        }
        return Sum(gathered);
    }

    private Expr FactorsWithTheta(Expr term) => Product(term.Factors.Where(factor => factor.Contains(theta)));

    // Solves mean(θ) = y where that is linear in θ once over its denominator.
    private Expr? SaturatedTheta()
    {
        if (density.Declaration.ThetaIsMean)
            return y;
        Expr difference = Together(density.Mean - y, theta);
        Expr numerator = Product(difference.Factors.Where(factor => factor.Contains(y) && factor.Exponent.Is(1)));
        if (Coefficients(numerator, theta) is not [var intercept, var slope])
            return null;
        return -intercept / slope;
    }

    // A rational deviance has the factor (y − θ)². Left multiplied out, it would cancel when y is large.
    private Expr? WithSquaredResidual(Expr deviance)
    {
        bool isRational = !deviance.Any(node => node.Op == Op.Call);
        if (!isRational)
            return null;

        Expr product = Together(deviance, theta);
        bool dividesByY = ExponentOf(product, y).Value < 0;
        bool yCanBeZero = density.Support is not (SupportKind.Positive or SupportKind.PositiveCounts);
        if (dividesByY && yCanBeZero)
            return null;

        foreach (Expr sum in product.Factors.Where(factor => factor.Op == Op.Sum))
        {
            if (OverResidual(sum) is { } once && OverResidual(once) is { } twice)
                return product / sum * twice * Power(y - theta, 2);
        }
        return null;
    }

    private Expr? OverResidual(Expr polynomial) => Divide(polynomial, y - theta, theta);
}
