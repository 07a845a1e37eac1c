using System.Collections.Concurrent;
using Linkfit.Numerics;

namespace Linkfit.CompilerServices;

/// <summary>The quasi-deviance −2∫ score dη, for a variance function that the algebra could not integrate.</summary>
internal sealed class QuasiIntegral(FamilyKernel family)
{
    // By response. Each is a costly integral to a limit, and many rows share a response on an edge, such as 0.
    private readonly ConcurrentDictionary<double, double> saturatedLossesOnEdges = new();

    /// <summary>
    /// The integral from the saturated η. For y on an edge it is from the anchor instead, so that it is finite where
    /// the deviance is not.
    /// </summary>
    public double Loss(double y, double eta)
    {
        EtaDomain domain = family.Domain;
        double saturatedEta = domain.EtaOfMean(y);
        bool standsForEdge = eta != saturatedEta && eta == domain.Inside(saturatedEta);
        if (standsForEdge && double.IsFinite(SaturatedLoss(y)))
            return SaturatedLoss(y);

        double from = domain.Contains(saturatedEta) ? saturatedEta : domain.Anchor;
        return -2 * IntegrateScore(y, from, to: eta);
    }

    /// <summary>The loss at the saturated η, which is 0 unless y is on an edge.</summary>
    public double SaturatedLoss(double y)
    {
        double saturatedEta = family.Domain.EtaOfMean(y);
        if (family.Domain.Contains(saturatedEta))
            return 0;
        return saturatedLossesOnEdges.GetOrAdd(y, _ => Loss(y, saturatedEta));
    }

    private double IntegrateScore(double y, double from, double to)
    {
        if (family.Domain.Contains(to))
            return Quadrature.IntegrateOutward(ScoreOf(y), from, to);
        if (from == to)
            return 0;
        return Quadrature.IntegrateToLimit(ScoreOf(y), from, bound: to);
    }

    private Func<double, double> ScoreOf(double y) => eta => family.At(Quantity.Score, y, eta);
}
