namespace Linkfit.Symbolic;

/// <summary>
/// A distribution of amounts, with perhaps some mass at either end. Each area is taken away from the peak.
/// </summary>
internal sealed class ContinuousDistribution : ResponseDistribution
{
    /// <summary>A quantile is found when its tail is right to this share.</summary>
    private const double TailTolerance = 1e-10;

    private const int MaxQuantileSteps = 200;

    /// <summary>A tail whose logarithm falls by less than this for each unit of place has no finite area.</summary>
    private const double LeastDecay = 1e-6;

    private readonly Func<double, double> logDensity;
    private readonly ResponseRange range;
    private readonly ResponseScale scale;
    private readonly Peak peak;
    private readonly double atLow;
    private readonly double atHigh;
    private readonly double belowPeak;
    private readonly double abovePeak;

    public ContinuousDistribution(Func<double, double> logDensity, ResponseRange range, MassPlaces places, double hint)
    {
        this.logDensity = logDensity;
        this.range = range;
        scale = new(range.Low, range.High);
        atLow = places.AtLow ? Math.Exp(logDensity(range.Low)) : 0;
        atHigh = places.AtHigh ? Math.Exp(logDensity(range.High)) : 0;
        if (!places.Between)
            return;

        double start = PartEvaluator.IsFinite(scale.PlaceOf(hint)) ? scale.PlaceOf(hint) : 0;
        peak = Peak.Find(LogHeight, start, scale.LeastPlace, scale.GreatestPlace, isWhole: false);
        belowPeak = Tail(Height, peak.Place, side: -1);
        abovePeak = Tail(Height, peak.Place, side: 1);
    }

    public override double Total => atLow + Between + atHigh;

    private double Between => belowPeak + abovePeak;

    public override Chances Around(double y)
    {
        if (y <= range.Low)
            return Shares(below: 0, atLow, Between + atHigh);
        if (y >= range.High)
            return Shares(atLow + Between, atHigh, above: 0);
        if (Between == 0)
            return Shares(atLow, at: 0, atHigh);

        double place = scale.PlaceOf(y);
        int side = place < peak.Place ? -1 : 1;
        double far = Math.Min(Between, Tail(Height, place, side));
        double near = Between - far;
        return side < 0 ? Shares(atLow + far, at: 0, near + atHigh) : Shares(atLow + near, at: 0, far + atHigh);
    }

    public override double Quantile(double probability)
    {
        double below = probability * Total - atLow;
        double above = (1 - probability) * Total - atHigh;
        if (below <= 0)
            return range.Low;
        if (above <= 0 || Between == 0)
            return range.High;
        return scale.ResponseAt(below < belowPeak ? PlaceWithTail(below, side: -1) : PlaceWithTail(above, side: 1));
    }

    public override double MeanOf(Func<double, double> function)
    {
        double sum = (atLow > 0 ? atLow * function(range.Low) : 0) + (atHigh > 0 ? atHigh * function(range.High) : 0);
        if (Between > 0)
            sum += Tail(Weighted, peak.Place, side: -1) + Tail(Weighted, peak.Place, side: 1);
        return sum / Total;

        double Weighted(double place) =>
            Height(place) is > 0 and var height ? height * function(scale.ResponseAt(place)) : 0;
    }

    private Chances Shares(double below, double at, double above) => new(below / Total, at / Total, above / Total);

    private double LogHeight(double place) => logDensity(scale.ResponseAt(place)) + scale.LogSlope(place);

    // Where the formula has no value there is no mass.
    private double Height(double place) => Math.Exp(LogHeight(place)) is > 0 and var height ? height : 0;

    private double Tail(Func<double, double> f, double from, int side)
    {
        double limit = side < 0 ? scale.LeastPlace : scale.GreatestPlace;
        if (side * (from - limit) >= 0)
            return BeyondLimit(f, from, limit, side);
        (double area, bool reachedLimit) = Kronrod.Outward(f, from, limit, peak.Width);
        return reachedLimit ? area + BeyondLimit(f, limit, limit, side) : area;
    }

    // Past the last place that doubles resolve, a tail goes on falling at the same rate.
    private double BeyondLimit(Func<double, double> f, double from, double limit, int side)
    {
        double height = f(from);
        if (height == 0)
            return 0;
        double decay = scale.IsPlain ? 0 : Math.Log(f(limit - side) / f(limit));
        return decay > LeastDecay ? height / decay : height * double.PositiveInfinity;
    }

    // Newton's method on the log of the tail, by the distance from the peak, within a bracket.
    private double PlaceWithTail(double wanted, int side)
    {
        double inner = 0;
        double outer = double.PositiveInfinity;
        double distance = 0;
        double tail = side < 0 ? belowPeak : abovePeak;
        for (int step = 0; step < MaxQuantileSteps; step++)
        {
            double excess = Math.Log(tail / wanted);
            if (Math.Abs(excess) < TailTolerance)
                break;
            (inner, outer) = excess > 0 ? (distance, outer) : (inner, distance);

            double next = distance + excess * tail / Height(peak.Place + side * distance);
            double farthest = Math.Min(outer, 4 * (inner + peak.Width));
            bool isBracketed = next > inner && next < farthest;
            distance = isBracketed ? next : (inner + farthest) / 2;
            if (peak.Place + side * inner == peak.Place + side * distance)
                break;
            tail = Tail(Height, peak.Place + side * distance, side);
        }
        return peak.Place + side * distance;
    }
}
