using System.Diagnostics.CodeAnalysis;
using Linkfit.Generators.Parsing;
using Linkfit.Symbolic;
using static Linkfit.Generators.Algebra.Differentiation;
using static Linkfit.Generators.Algebra.Integration;
using static Linkfit.Generators.Algebra.Rational;
using static Linkfit.Generators.Algebra.Simplifier;

namespace Linkfit.Generators.Algebra;

/// <summary>What follows in terms of θ from f(y; θ) = a(θ)·b(y)·exp(y·Q(θ)), before the link comes in.</summary>
internal sealed class Density
{
    // What the checks evaluate. The order in which they are added is their order in the metadata.
    private readonly Dictionary<string, Expr> implied = [];
    private readonly Logarithms logarithms;

    public Density(Declaration declaration)
    {
        Declaration = declaration;
        (double low, double high) = ThetaRange(declaration);
        Theta = Expr.Symbol(Sym.Theta, unsigned: low >= 0);
        Y = Expr.Symbol(Sym.Y, unsigned: declaration.Support != SupportKind.Real);
        Phi = declaration.BTakesPhi ? Expr.Symbol(Sym.Phi, unsigned: true) : 1;

        Declared = Part.Read(declaration.Bodies);
        Dictionary<string, Expr> bodies = Declared.ToDictionary(part => part.Key, part => Normalise(part.Value));
        Link = LinkForms.For(declaration.Link, Theta, bodies);

        logarithms = new(Theta);
        if (high <= 1)
            logarithms.AssumePositive(1 - Theta);
        if (bodies.TryGetValue(Part.Variance, out Expr? variance))
            DeriveFromVariance(variance);
        else
            DeriveFromDensity(bodies);

        implied[Part.ImpliedVariance] = Variance;
        implied[Part.ThetaLow] = low;
        implied[Part.ThetaHigh] = high;
    }

    public Declaration Declaration { get; }

    /// <summary>The bodies as they were written.</summary>
    public Dictionary<string, Expr> Declared { get; }

    /// <summary>The declared bodies, and then what they imply for the checks to evaluate.</summary>
    public IEnumerable<KeyValuePair<string, Expr>> Parts => Declared.Concat(implied);

    public LinkForms Link { get; }

    public Expr Theta { get; }

    public Expr Y { get; }

    /// <summary>The dispersion φ, or 1 for a density that has none.</summary>
    public Expr Phi { get; }

    /// <summary>The natural parameter, or null for a variance function that could not be integrated.</summary>
    public Expr? Q { get; private set; }

    /// <summary>log a(θ), or null when <see cref="Q"/> is.</summary>
    public Expr? LogA { get; private set; }

    /// <summary>log b(y), or null for a quasi-family.</summary>
    public Expr? LogB { get; private set; }

    /// <summary>Q′(θ).</summary>
    public Expr QSlope { get; private set; }

    public Expr Mean { get; private set; }

    public Expr Variance { get; private set; }

    /// <summary>y·Q(θ) + log a(θ), or null for a variance function that could not be integrated.</summary>
    public Expr? Kernel() => Q is null || LogA is null ? null : KernelOf(Q, LogA);

    /// <summary>
    /// Whether the density exists only where a constant is positive, as a negative binomial's size must be.
    /// </summary>
    public bool IsKnownPositive(Expr e) => e.IsFamilyConstant && logarithms.IsKnownPositive(e);

    private Expr KernelOf(Expr q, Expr logA) => Y * q + logA;

    // A quasi-likelihood is the family with Q′ = 1/V and (log a)′ = −θ/V.
    [MemberNotNull(nameof(QSlope), nameof(Mean), nameof(Variance))]
    private void DeriveFromVariance(Expr declaredVariance)
    {
        Mean = Theta;
        Variance = Together(declaredVariance, Theta);
        QSlope = 1 / Variance;
        if (Integral(QSlope, Theta) is not { } q)
            return;
        if (Integral(Theta * QSlope, Theta) is not { } minusLogA)
            return;
        Q = logarithms.Within(q);
        LogA = -logarithms.Within(minusLogA);
    }

    // The mean is −(log a)′/Q′, and the variance is μ′/Q′.
    [MemberNotNull(nameof(QSlope), nameof(Mean), nameof(Variance))]
    private void DeriveFromDensity(Dictionary<string, Expr> bodies)
    {
        // The order matters: each logarithm teaches signs that the later ones use.
        Q = logarithms.Within(bodies[Part.Q]);
        LogA = logarithms.Of(bodies[Part.A]);
        LogB = logarithms.Of(bodies[Part.B]);

        QSlope = Together(Derivative(Q, Theta), Theta);
        Expr impliedMean = Together(-Derivative(LogA, Theta) / QSlope, Theta);
        Mean = Declaration.ThetaIsMean ? Theta : impliedMean;
        Variance = Together(Derivative(Mean, Theta) / QSlope, Theta);

        implied[Part.QSlope] = QSlope;
        implied[Part.ImpliedMean] = impliedMean;
        implied[Part.LogDensity] = KernelOf(Q, LogA) / Phi + LogB;
    }

    // The link bounds θ, and the support does too where θ is the mean.
    private static (double Low, double High) ThetaRange(Declaration declaration)
    {
        (double low, double high) = LinkForms.Range(declaration.Link);
        if (!declaration.ThetaIsMean)
            return (low, high);
        return declaration.Support switch
        {
            SupportKind.Real => (low, high),
            SupportKind.Proportion => (0, 1),
            SupportKind.PositiveCounts => (1, double.PositiveInfinity),
            _ => (0, high),
        };
    }

    // Simplifies a declared body, putting in the symbols that carry what is known of their signs.
    private Expr Normalise(Expr e)
    {
        if (e.Op == Op.Number)
            return ExactConstants.Literal(e.Value);
        if (e.Op != Op.Symbol)
            return Rebuild(e, Normalise);
        return e.Name switch
        {
            Sym.Theta => Theta,
            Sym.Y => Y,
            Sym.Phi => Phi,
            _ => e,
        };
    }
}
