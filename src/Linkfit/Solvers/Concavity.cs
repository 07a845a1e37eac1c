using Linkfit.CompilerServices;
using Linkfit.Matrices;
using Linkfit.Numerics;

namespace Linkfit.Solvers;

/// <summary>
/// Tells whether a log-likelihood is concave in η, in which case it has one maximum whatever the start.
/// </summary>
internal static class Concavity
{
    /// <summary>The means tried lie up to this many steps to each side of a typical one.</summary>
    private const int Steps = 6;

    /// <summary>Each step multiplies the distance from the edge, or the odds between two edges, by this.</summary>
    private const double StepRatio = 4;

    /// <summary>
    /// A curvature is negative only beyond this share of the expected information, which rounding is not.
    /// </summary>
    private const double RoundingShare = 1e-6;

    /// <summary>A limit of the mean is read at a finite η, so one beyond this stands for an infinite one.</summary>
    private const double EndlessMean = 1e6;

    /// <summary>A row's curvature is linear in y, so the least and the greatest response speak for all.</summary>
    public static bool Holds(Observations data, FamilyKernel family)
    {
        if (family.IsCanonical)
            return true;

        (double least, double greatest) = RangeOfResponses(data);
        EtaDomain domain = family.Domain;
        for (int step = -Steps; step <= Steps; step++)
        {
            double eta = domain.EtaOfMean(MeanAt(domain, Math.Pow(StepRatio, step), least, greatest));
            if (domain.Contains(eta) && (CurvesUp(family, least, eta) || CurvesUp(family, greatest, eta)))
                return false;
        }
        return true;
    }

    private static bool CurvesUp(FamilyKernel family, double y, double eta) =>
        family.At(Quantity.Curvature, y, eta) < -RoundingShare * family.At(Quantity.Information, y, eta);

    private static double MeanAt(EtaDomain domain, double ratio, double least, double greatest)
    {
        (double low, double high) = (domain.LeastMean, domain.GreatestMean);
        return (Math.Abs(low) < EndlessMean, Math.Abs(high) < EndlessMean) switch
        {
            (true, true) => low + (high - low) * ratio / (1 + ratio),
            (true, false) => low + Math.Abs(greatest - low) * ratio,
            (false, true) => high - Math.Abs(high - least) * ratio,
            _ => (Math.Abs(greatest) > Math.Abs(least) ? greatest : least) * ratio,
        };
    }

    private static (double Least, double Greatest) RangeOfResponses(Observations data)
    {
        (double Least, double Greatest)[] ranges =
        [
            .. data.Rows.Pages(withDesign: false).Select(page => RangeOf(data.Y, page.Rows)),
        ];
        return (ranges.Min(range => range.Least), ranges.Max(range => range.Greatest));
    }

    private static (double Least, double Greatest) RangeOf(double[] y, RowSet rows)
    {
        if (rows.List is not { } list)
            return ArrayMath.Range(y.AsSpan(0, rows.Total));
        return (list.Min(row => y[row]), list.Max(row => y[row]));
    }
}
