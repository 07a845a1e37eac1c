using Linkfit.Generators.Parsing;
using Linkfit.Symbolic;

namespace Linkfit.Generators.Algebra;

/// <summary>
/// The members of the core's Tails for a link onto (0, 1), which one call computes, and their slopes.
/// </summary>
/// <param name="link">The link.</param>
/// <param name="eta">Its argument.</param>
/// <param name="local">The local that holds the call's result in the emitted code, which names the symbols.</param>
internal sealed class TailSymbols(LinkKind link, Expr eta, string local)
{
    public Expr Probability { get; } = Member(local, "Theta", unsigned: true);

    public Expr Complement { get; } = Member(local, "Complement", unsigned: true);

    public Expr LogProbability { get; } = Member(local, "LogTheta", unsigned: false);

    public Expr LogComplement { get; } = Member(local, "LogComplement", unsigned: false);

    // The slope over θ and over 1 − θ stay finite where all three underflow. The logit's slope is θ·(1 − θ).
    public Expr SlopeOverTheta => link == LinkKind.Logit ? Complement : Member(local, "SlopeOverTheta", unsigned: true);

    public Expr SlopeOverComplement =>
        link == LinkKind.Logit ? Probability : Member(local, "SlopeOverComplement", unsigned: true);

    // θ″/θ′, the derivative of the log of the slope. The last case is the Cauchit link.
    private Expr Bend =>
        link switch
        {
            LinkKind.Logit => Complement - Probability,
            LinkKind.Probit => -eta,
            LinkKind.CLogLog => 1 - SlopeOverComplement,
            LinkKind.LogLog => SlopeOverTheta - 1,
            _ => -2 * eta / (1 + eta * eta),
        };

    /// <summary>The derivative of a member with respect to the link's argument, and 0 for any other symbol.</summary>
    public Expr SlopeOf(Expr symbol)
    {
        if (symbol.Equals(Probability))
            return Probability * SlopeOverTheta;
        if (symbol.Equals(Complement))
            return -Complement * SlopeOverComplement;
        if (symbol.Equals(LogProbability))
            return SlopeOverTheta;
        if (symbol.Equals(LogComplement))
            return -SlopeOverComplement;
        if (symbol.Equals(SlopeOverTheta))
            return SlopeOverTheta * (Bend - SlopeOverTheta);
        if (symbol.Equals(SlopeOverComplement))
            return SlopeOverComplement * (Bend + SlopeOverComplement);
        return 0;
    }

    private static Expr Member(string local, string name, bool unsigned) => Expr.Symbol($"{local}.{name}", unsigned);
}
