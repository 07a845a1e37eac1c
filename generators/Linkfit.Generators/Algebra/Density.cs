using System.Diagnostics.CodeAnalysis;
using Linkfit.Generators.Parsing;
using Linkfit.Symbolic;
using static Linkfit.Generators.Algebra.Differentiation;
using static Linkfit.Generators.Algebra.Integration;
using static Linkfit.Generators.Algebra.Rational;
using static Linkfit.Generators.Algebra.Simplifier;

namespace Linkfit.Generators.Algebra;

/// <summary>
/// What follows in terms of θ from f(y; θ) = a(θ)·b(y)·exp(T(y)·Q(θ)), before the link comes in. A fit sees only T(y), so
/// that is what <see cref="Y"/> stands for, and the mean and variance are its own.
/// </summary>
internal sealed class Density
{
    /// <summary>The symbol of the response itself, where it has to be told from its statistic.</summary>
    private const string ResponseName = "response";

    // What the checks evaluate. The order in which they are added is their order in the metadata.
    private readonly Dictionary<string, Expr> implied = [];
    private readonly Logarithms logarithms;
    private readonly Expr response;
    private readonly Expr statistic;

    public Density(Declaration declaration)
    {
        Declaration = declaration;
        Declared = Part.Read(declaration.Bodies);
        (double low, double high) = ThetaRange();
        Theta = Expr.Symbol(Sym.Theta, unsigned: low >= 0);
        Y = Expr.Symbol(Sym.Y, unsigned: Support != SupportKind.Real);
        response = HasStatistic ? Expr.Symbol(ResponseName, unsigned: declaration.Support != SupportKind.Real) : Y;
        Phi = declaration.BTakesPhi ? Expr.Symbol(Sym.Phi, unsigned: true) : 1;

        Dictionary<string, Expr> bodies = Declared.ToDictionary(part => part.Key, part => Normalise(part.Value));
        Link = LinkForms.For(declaration.Link, Theta, bodies);
        statistic = HasStatistic ? bodies[Part.T] : Y;

        logarithms = new(Theta);
        if (high <= 1)
            logarithms.AssumePositive(1 - Theta);
        if (bodies.TryGetValue(Part.Variance, out Expr? variance))
            DeriveFromVariance(variance);
        else
            DeriveFromDensity(bodies);

        implied[Part.ImpliedVariance] = Variance;
        implied[Part.ThetaLow] = Tightest(low, BoundsOnTheta(Part.LowestTheta, Part.LowestY), isLow: true);
        implied[Part.ThetaHigh] = Tightest(high, BoundsOnTheta(Part.HighestTheta, Part.HighestY), isLow: false);
        if (HasStatistic)
            implied[Part.Statistic] = Stabiliser.Apply(InResponse(Y));
    }

    public Declaration Declaration { get; }

    /// <summary>The bodies as they were written.</summary>
    public Dictionary<string, Expr> Declared { get; }

    /// <summary>The declared bodies, and then what they imply for the checks to evaluate.</summary>
    public IEnumerable<KeyValuePair<string, Expr>> Parts => Declared.Concat(implied);

    public bool HasStatistic => Declared.ContainsKey(Part.T);

    public bool HasBounds => Part.Optional.Except([Part.T]).Any(Declared.ContainsKey);

    /// <summary>The values that <see cref="Y"/> can take. Nothing is assumed of a statistic's.</summary>
    public SupportKind Support => HasStatistic ? SupportKind.Real : Declaration.Support;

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

    /// <summary>A formula in which y stands for the response itself, as it does in a density.</summary>
    public Expr InResponse(Expr e)
    {
        if (!HasStatistic)
            return e;
        return Substitute(Substitute(e, Y, statistic), response, Expr.Symbol(Sym.Y, response.Unsigned));
    }

    private static Expr Tightest(double fromLink, IEnumerable<Expr> declared, bool isLow) =>
        declared.Aggregate(Expr.Number(fromLink), (a, b) =>
            isLow ? Call(Fn.IfLess, a, b, b, a) : Call(Fn.IfLess, a, b, a, b)
        );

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
        implied[Part.LogDensity] = InResponse(KernelOf(Q, LogA) / Phi + LogB);
    }

    // A bound on y is one on θ too, where θ is its mean.
    private IEnumerable<Expr> BoundsOnTheta(string own, string ofY)
    {
        string[] parts = Declaration.ThetaIsMean && !HasStatistic ? [own, ofY] : [own];
        return parts.Where(Declared.ContainsKey).Select(part => Declared[part]);
    }

    // The link bounds θ, and so do any numbers declared, and the support where θ is the mean.
    private (double Low, double High) ThetaRange()
    {
        (double low, double high) = LinkForms.Range(Declaration.Link);
        if (Declaration.ThetaIsMean && Support != SupportKind.Real)
        {
            ResponseRange means = ResponseRange.Of(Support);
            (low, high) = (means.Low, Support is SupportKind.PositiveCounts ? means.High : Math.Min(high, means.High));
        }
        var declared = new PartEvaluator(Declared, new());
        return (
            Math.Max(low, declared.ValueOr(Part.LowestTheta, low)),
            Math.Min(high, declared.ValueOr(Part.HighestTheta, high))
        );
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
            Sym.Y => response,
            Sym.Phi => Phi,
            _ => e,
        };
    }
}
