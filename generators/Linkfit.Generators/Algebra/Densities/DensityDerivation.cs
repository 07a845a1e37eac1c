using Linkfit.Generators.Parsing;
using Linkfit.Symbolic;
using static Linkfit.Generators.Algebra.Simplifier;

namespace Linkfit.Generators.Algebra;

/// <summary>
/// The formulas in the η's that a fit of several parameters needs. The density is split at its branches, and each case is
/// simplified and differentiated on its own, so that at y = 0 a count's factorial and powers fall away.
/// </summary>
internal sealed class DensityDerivation
{
    private readonly Dictionary<Expr, Expr> linkForms = [];
    private readonly Expr[] etas;
    private readonly Expr y;
    private readonly DensityLogarithms logarithms;

    public DensityDerivation(Declaration declaration)
    {
        Dictionary<string, Expr> declared = Part.Read(declaration.Bodies);
        Parameters = DeclaredParameter.ListIn(declared);
        y = Expr.Symbol(Sym.Y, unsigned: declaration.Support != SupportKind.Real);
        logarithms = new(
            Definitions,
            yIsPositive: declaration.Support is SupportKind.Positive or SupportKind.PositiveCounts
        );
        etas = Array.ConvertAll(Parameters, AddLinkForms);

        Expr[] formulas = ByCases(WithCaseOfZero(Normalise(declared[Part.Density], y), declaration.Support));
        LogDensity = formulas[0];
        Kernel = formulas[1];
        Slopes = [.. formulas.Skip(2)];
        Mean = declared.TryGetValue(Part.Mean, out Expr? mean) ? InEta(Normalise(mean, y)) : null;
    }

    public DeclaredParameter[] Parameters { get; }

    public Definitions Definitions { get; } = new();

    public Expr LogDensity { get; }

    /// <summary>The log-density but for terms in y alone.</summary>
    public Expr Kernel { get; }

    /// <summary>Each score, and then the lower triangle of the observed information by rows.</summary>
    public Expr[] Slopes { get; }

    public Expr? Mean { get; }

    /// <summary>
    /// The declared bodies, and the log-density in the parameters themselves, for the checks to evaluate.
    /// </summary>
    public static Dictionary<string, Expr> PartsOf(Declaration declaration)
    {
        Dictionary<string, Expr> parts = Part.Read(declaration.Bodies);
        Expr y = Expr.Symbol(Sym.Y, unsigned: declaration.Support != SupportKind.Real);
        parts[Part.LogDensity] = LogByCases(Normalise(parts[Part.Density], y));
        return parts;

        Expr LogByCases(Expr e) =>
            Cases.Split(e, y) is var (branch, then, otherwise)
                ? Call(branch.Name, branch.Args[0], branch.Args[1], LogByCases(then), LogByCases(otherwise))
                : Cases.SumInLogs(e, y);
    }

    private static Expr Normalise(Expr e, Expr y)
    {
        if (e.Op == Op.Number)
            return ExactConstants.Literal(e.Value);
        return e.Equals(y) ? y : Rebuild(e, part => Normalise(part, y));
    }

    private Expr AddLinkForms(DeclaredParameter parameter)
    {
        var link = (LinkKind)Enum.Parse(typeof(LinkKind), parameter.Link);
        Expr theta = Expr.Symbol(parameter.Symbol);
        Expr eta = Expr.Symbol(
            Definitions.EtaName(parameter.Index),
            unsigned: link is LinkKind.Sqrt or LinkKind.InverseSquare
        );
        if (parameter.IsProbability)
        {
            TailSymbols tails = Definitions.TailsOf(link, eta);
            linkForms[theta] = tails.Probability;
            linkForms[1 - theta] = tails.Complement;
            linkForms[theta - 1] = -tails.Complement;
            return eta;
        }

        linkForms[theta] = link switch
        {
            LinkKind.Log => Exp(eta),
            LinkKind.Inverse => 1 / eta,
            LinkKind.InverseSquare => Power(eta, -0.5),
            LinkKind.Sqrt => eta * eta,
            _ => eta,
        };
        return eta;
    }

    private Expr InEta(Expr e) => linkForms.TryGetValue(e, out Expr? form) ? form : Rebuild(e, InEta);

    // The slope of y^k in k holds log y, which has no value at 0. For a positive k the power is simply 0 there.
    private Expr WithCaseOfZero(Expr density, SupportKind support)
    {
        bool allowsZero = support is SupportKind.Counts or SupportKind.NonNegative or SupportKind.Proportion;
        return allowsZero && density.Any(VanishesAtZero)
            ? Expr.Node(Fn.IfEqual, y, 0, AtZero(density), density)
            : density;

        Expr AtZero(Expr e) => VanishesAtZero(e) ? 0 : Rebuild(e, AtZero);

        bool VanishesAtZero(Expr e) =>
            e.Op == Op.Power
            && e.Base.Equals(y)
            && Definitions.Varies(e.Exponent)
            && !e.Exponent.Contains(y)
            && IsUnsigned(InEta(e.Exponent));
    }

    private Expr[] ByCases(Expr density)
    {
        if (Cases.Split(density, y) is not var (branch, then, otherwise))
            return Differentiate(logarithms.Of(InEta(density)));
        return
        [
            .. ByCases(then).Zip(ByCases(otherwise), (a, b) => Call(branch.Name, branch.Args[0], branch.Args[1], a, b)),
        ];
    }

    private Expr[] Differentiate(Expr logDensity)
    {
        Expr kernel = Sum(logDensity.Terms.Where(Definitions.Varies));
        Expr[] scores = Array.ConvertAll(etas, eta => Definitions.Derivative(kernel, eta));
        IEnumerable<Expr> information = scores.SelectMany(
            (score, k) => etas.Take(k + 1).Select(eta => -Definitions.Derivative(score, eta))
        );
        return [logDensity, kernel, .. scores, .. information];
    }
}
