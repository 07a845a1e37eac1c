using Linkfit.CompilerServices;

namespace Linkfit.Solvers;

/// <summary>
/// A family's pass with each row's loss continued as a straight line in the far tails, where a guarded family would take
/// thousands of bits. It serves rough climbs, which wander there.
/// </summary>
internal sealed class StraightTails(FamilyKernel family)
{
    /// <summary>
    /// A row with less than this share of a typical one's information, or the reciprocal, is in a tail.
    /// </summary>
    private const double SpentShare = 1e-12;

    private const double SearchGrowth = 1.2;

    private readonly double low = StartOfTail(family, side: -1);
    private readonly double high = StartOfTail(family, side: 1);

    public RowSums Irls(in RowBlock rows, bool observed)
    {
        Span<double> etas = rows.Etas;
        Span<double> excesses = stackalloc double[etas.Length];
        for (int i = 0; i < etas.Length; i++)
        {
            double inside = Math.Clamp(etas[i], low, high);
            excesses[i] = etas[i] - inside;
            etas[i] = inside;
        }

        RowSums sums = family.Irls(rows, observed);
        double added = 0;
        for (int i = 0; i < etas.Length; i++)
            added -= 2 * rows.Scores[i] * excesses[i];
        return sums with { Loss = sums.Loss + added, Magnitude = sums.Magnitude + Math.Abs(added) };
    }

    // Infinite if the domain ends first.
    private static double StartOfTail(FamilyKernel family, int side)
    {
        EtaDomain domain = family.Domain;
        double typical = family.At(Quantity.Information, y: 0, domain.Anchor);
        for (double distance = 1; distance < 1 / SpentShare; distance *= SearchGrowth)
        {
            double eta = domain.Anchor + side * distance;
            if (!domain.Contains(eta))
                break;
            if (family.At(Quantity.Information, y: 0, eta) / typical is < SpentShare or > 1 / SpentShare)
                return eta;
        }
        return side * double.PositiveInfinity;
    }
}
