namespace Linkfit.Symbolic;

/// <summary>
/// Spreads a range of amounts over the whole line: as it is, by the log of the distance from its one end, or by the
/// logit. A density that is a power near an end is then a bounded one with an exponential tail.
/// </summary>
internal readonly struct ResponseScale(double low, double high)
{
    /// <summary>Places on a logarithmic scale stop here, so that the square of a response is still a double.</summary>
    private const double FarthestLog = 300;

    private const double FarthestAmount = 1e130;

    /// <summary>Nearer to an end than this share of it, the distance from it has too few digits.</summary>
    private const double LeastShareOfEnd = 1e-9;

    /// <summary>Whether the places are the responses themselves.</summary>
    public bool IsPlain => !HasLow && !HasHigh;

    public double LeastPlace => HasLow ? LogOfNearest(low) : -Farthest;

    public double GreatestPlace => HasHigh ? -LogOfNearest(high) : Farthest;

    private bool HasLow => !double.IsInfinity(low);

    private bool HasHigh => !double.IsInfinity(high);

    private double Farthest => IsPlain ? FarthestAmount : FarthestLog;

    private double LogWidth => HasLow && HasHigh ? Math.Log(high - low) : 0;

    public double PlaceOf(double y) =>
        IsPlain ? y : (HasLow ? Math.Log(y - low) : 0) - (HasHigh ? Math.Log(high - y) : 0);

    public double ResponseAt(double place) =>
        (HasLow, HasHigh) switch
        {
            (true, true) when place > 0 => high - (high - low) / (1 + Math.Exp(place)),
            (true, true) => low + (high - low) / (1 + Math.Exp(-place)),
            (true, false) => low + Math.Exp(place),
            (false, true) => high - Math.Exp(-place),
            _ => place,
        };

    /// <summary>The log of the response's slope in the place.</summary>
    public double LogSlope(double place) =>
        (HasLow, HasHigh) switch
        {
            (true, true) => LogWidth - Math.Abs(place) - 2 * Math.Log(1 + Math.Exp(-Math.Abs(place))),
            (true, false) => place,
            (false, true) => -place,
            _ => 0,
        };

    private double LogOfNearest(double end) =>
        Math.Max(-FarthestLog, Math.Log(LeastShareOfEnd * Math.Abs(end)) - LogWidth);
}
