using static Linkfit.Symbolic.PartEvaluator;

namespace Linkfit.Symbolic;

/// <summary>The values of θ at which a declaration is tested.</summary>
internal sealed class ThetaGrid(PartEvaluator parts, bool thetaIsMean)
{
    /// <summary>Points over three orders of magnitude, off the round numbers where formulas are special.</summary>
    private static readonly double[] ThetaScales = [0.013, 0.11, 0.37, 0.83, 1.7, 3.1, 7.3, 29];

    /// <summary>The same without the largest two, at which an inverse link may have saturated.</summary>
    private static readonly double[] EtaScales = [0.013, 0.11, 0.37, 0.83, 1.7, 3.1];

    private static readonly string[] Bounds = [Part.ThetaLow, Part.ThetaHigh];

    private readonly double low = parts.ValueOr(Part.ThetaLow, double.NegativeInfinity);
    private readonly double high = parts.ValueOr(Part.ThetaHigh, double.PositiveInfinity);

    /// <summary>False while the range of θ depends on a constant whose value is not known.</summary>
    public bool IsAvailable =>
        (thetaIsMean || !parts.AwaitsConstants(Part.InverseG)) && !Bounds.Any(parts.AwaitsConstants);

    public bool IsEmpty => !(low < high);

    /// <summary>Points across the range of θ, in ascending order.</summary>
    public IEnumerable<double> Points()
    {
        if (!thetaIsMean && parts.Has(Part.InverseG))
            return PointsOfCustomLink().Where(theta => theta > low && theta < high);
        if (double.IsInfinity(low))
        {
            return double.IsInfinity(high)
                ? WithBothSigns(ThetaScales)
                : ThetaScales.Select(scale => high - scale).Reverse();
        }
        if (double.IsInfinity(high))
            return ThetaScales.Select(scale => low + scale);
        return ThetaScales.Select(scale => low + (high - low) * scale / (1 + scale));
    }

    /// <summary>
    /// The points at which a part can be judged. A constant may bound θ, as n does a binomial count's mean, so only
    /// points where Q exists count.
    /// </summary>
    public double[] UsablePoints(string part)
    {
        bool awaitsQ = parts.AwaitsConstants(Part.Q) && parts[part].Any(node => node.IsFamilyConstant);
        if (awaitsQ || Bounds.Any(parts.AwaitsConstants))
            return [];
        double[] defined = [.. Points().Where(theta => IsFinite(parts.At(part, theta)) && QMayExistAt(theta))];

        // The fit will have more digits than a check has. But a formula that is rounding everywhere is truly zero.
        double[] accurate = [.. defined.Where(theta => parts.KeepsDigitsAt(part, theta))];
        return accurate.Length > 0 ? accurate : defined;
    }

    private bool QMayExistAt(double theta) => !parts.CanEvaluate(Part.Q) || IsFinite(parts.At(Part.Q, theta));

    // A custom link shows its range only when evaluated: keep to the branch on which G undoes it.
    private IEnumerable<double> PointsOfCustomLink()
    {
        var points = new List<double>();
        foreach (double eta in WithBothSigns(EtaScales))
        {
            double theta = parts.InverseLinkAt(eta);
            if (!IsFinite(theta))
                continue;
            if (eta > 0 || LinkLeadsBack(theta, eta))
                points.Add(theta);
        }
        return points.OrderBy(theta => theta);
    }

    private bool LinkLeadsBack(double theta, double eta) =>
        parts.CanEvaluate(Part.G) && IsClose(parts.At(Part.G, theta), eta);

    private static IEnumerable<double> WithBothSigns(double[] scales) =>
        scales.Select(scale => -scale).Reverse().Concat(scales);
}
