namespace Linkfit.Symbolic;

/// <summary>The values that a response can take: a support, narrowed by any declared bounds.</summary>
internal readonly record struct ResponseRange(SupportKind Support, double Low, double High)
{
    public bool IsDiscrete => Support is SupportKind.Counts or SupportKind.PositiveCounts;

    public static ResponseRange Of(SupportKind support) =>
        support switch
        {
            SupportKind.Real => new(support, double.NegativeInfinity, double.PositiveInfinity),
            SupportKind.Proportion => new(support, 0, 1),
            SupportKind.PositiveCounts => new(support, 1, double.PositiveInfinity),
            _ => new(support, 0, double.PositiveInfinity),
        };

    /// <summary>The range under a declaration's bounds, or null while one of them awaits a constant.</summary>
    public static ResponseRange? Of(SupportKind support, PartEvaluator parts)
    {
        if (parts.AwaitsConstants(Part.LowestY) || parts.AwaitsConstants(Part.HighestY))
            return null;
        ResponseRange whole = Of(support);
        double low = Math.Max(whole.Low, parts.ValueOr(Part.LowestY, whole.Low));
        double high = Math.Min(whole.High, parts.ValueOr(Part.HighestY, whole.High));
        return whole.IsDiscrete ? new(support, Math.Ceiling(low), Math.Floor(high)) : new(support, low, high);
    }

    public bool Contains(double y) => y >= Low && y <= High;

    /// <summary>
    /// Some responses over several orders of magnitude, off the round numbers where a formula is special.
    /// </summary>
    public IEnumerable<double> Samples()
    {
        double[] amounts = [0.013, 0.37, 0.83, 1.7, 3.1, 7.3, 29, 130];
        double[] counts = [0, 1, 2, 3, 4, 5, 8, 13, 30, 100];
        (double low, double high) = (Low, High);
        if (IsDiscrete)
            return counts.Select(count => low + count).Where(y => y <= high);
        if (double.IsInfinity(low) && double.IsInfinity(high))
            return amounts.Concat(amounts.Select(amount => -amount));
        if (double.IsInfinity(low))
            return amounts.Select(amount => high - amount);
        if (double.IsInfinity(high))
            return amounts.Select(amount => low + amount);
        return amounts.Select(amount => low + (high - low) * amount / (1 + amount));
    }
}
