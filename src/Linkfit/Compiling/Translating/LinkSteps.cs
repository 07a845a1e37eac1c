using static Linkfit.Compiling.Steps;

namespace Linkfit.Compiling;

/// <summary>The inverses of the named links, as steps. Each has its limits where η is infinite.</summary>
internal static class LinkSteps
{
    public static Step Inverse(Link link, Step eta) =>
        link switch
        {
            Link.Identity => eta,
            Link.Log => Exp(eta),
            Link.Inverse => 1 / eta,
            Link.InverseSquare => 1 / Sqrt(eta),
            Link.Sqrt => eta * eta,
            Link.Logit => 1 / (1 + CappedExp(-eta)),
            _ => Tails(link, eta).Below,
        };

    /// <summary>Under a link of probabilities, θ and 1 − θ, each with all its digits.</summary>
    public static (Step Below, Step Above) Tails(Link link, Step eta)
    {
        if (link is Link.CLogLog or Link.LogLog)
        {
            Step logAbove = -CappedExp(link == Link.CLogLog ? eta : -eta);
            (Step below, Step above) = (-SpecialSteps.Expm1(logAbove), Exp(logAbove));
            return link == Link.CLogLog ? (below, above) : (above, below);
        }

        Step small = SmallTail(link, distance: Abs(eta));
        Step large = 1 - small;
        Step isNegative = Less(eta, 0);
        return (If(isNegative, small, large), If(isNegative, large, small));
    }

    private static Step SmallTail(Link link, Step distance) =>
        link switch
        {
            Link.Logit => 1 / (1 + CappedExp(distance)),
            Link.Probit => SpecialSteps.NormalTail(distance),
            Link.Cauchit => If(Equal(distance, 0), 0.5, Call(nameof(Math.Atan), 1 / distance) / Math.PI),
            _ => throw new FormatException(),
        };
}
