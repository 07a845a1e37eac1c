using Linkfit.Numerics;

namespace Linkfit.CompilerServices;

/// <summary>The named links on single numbers, where no generated formula is at hand.</summary>
internal static class LinkFunctions
{
    public static double Apply(Link link, double theta) =>
        link switch
        {
            Link.Identity => theta,
            Link.Log => Math.Log(theta),
            Link.Inverse => 1 / theta,
            Link.InverseSquare => 1 / (theta * theta),
            Link.Sqrt => Math.Sqrt(theta),
            Link.Logit => Quantiles.Logit<Scalar>(theta).Sum(),
            Link.Probit => Quantiles.Probit<Scalar>(theta).Sum(),
            Link.CLogLog => Quantiles.CLogLog<Scalar>(theta).Sum(),
            Link.LogLog => Quantiles.LogLog<Scalar>(theta).Sum(),
            _ => Quantiles.Cauchit<Scalar>(theta).Sum(),
        };

    /// <summary>An η below 0, where it has to be positive, counts as 0.</summary>
    public static double Inverse(Link link, double eta) =>
        link switch
        {
            Link.Identity => eta,
            Link.Log => Math.Exp(eta),
            Link.Inverse => 1 / eta,
            Link.InverseSquare => 1 / Math.Sqrt(Math.Max(0, eta)),
            Link.Sqrt => Math.Pow(Math.Max(0, eta), 2),
            Link.Logit => Tails.Logit<Scalar>(eta).Theta.Sum(),
            Link.Probit => Tails.Probit<Scalar>(eta).Theta.Sum(),
            Link.CLogLog => Tails.CLogLog<Scalar>(eta).Theta.Sum(),
            Link.LogLog => Tails.LogLog<Scalar>(eta).Theta.Sum(),
            _ => Tails.Cauchit<Scalar>(eta).Theta.Sum(),
        };
}
