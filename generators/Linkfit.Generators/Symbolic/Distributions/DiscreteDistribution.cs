namespace Linkfit.Symbolic;

/// <summary>
/// A distribution of counts. The first few, which a declaration may single out, are always summed. The rest are summed
/// away from their peak, and by an integral once they change slowly.
/// </summary>
internal sealed class DiscreteDistribution : ResponseDistribution
{
    private const int HeadLength = 4;

    /// <summary>Terms that still count after this many are smooth enough for Euler and Maclaurin's formula.</summary>
    private const int MaxTerms = 1000;

    /// <summary>This many counts before an end are summed too, since a density can be steep there.</summary>
    private const int EndTerms = 100;

    private const double NegligibleShare = 1e-17;

    /// <summary>A series that has not converged by this count is taken to diverge.</summary>
    private const double FarthestCount = 1e100;

    /// <summary>Whole numbers up to here are exact in a double.</summary>
    private const double LargestCount = 9e15;

    /// <summary>
    /// A chance may miss a probability by this share and still reach it, as in R's quantile functions.
    /// </summary>
    private const double Fuzz = 1e-12;

    private readonly Func<double, double> logDensity;
    private readonly ResponseRange range;
    private readonly double[] head;
    private readonly double firstOfBody;
    private readonly Peak peak;
    private readonly double belowPeak;
    private readonly double body;

    public DiscreteDistribution(Func<double, double> logDensity, ResponseRange range, double hint)
    {
        this.logDensity = logDensity;
        this.range = range;
        firstOfBody = range.Low + HeadLength;
        head = [.. Enumerable.Range(0, HeadLength).Select(k => Chance(range.Low + k))];
        peak = new(firstOfBody, double.NegativeInfinity, Width: 1);
        if (firstOfBody <= range.High)
        {
            double start = PartEvaluator.IsFinite(hint) ? hint : firstOfBody;
            peak = Peak.Find(logDensity, start, firstOfBody, Math.Min(range.High, LargestCount), isWhole: true);
        }
        if (!double.IsNegativeInfinity(peak.Height))
        {
            belowPeak = Run(Chance, peak.Place - 1, side: -1);
            body = belowPeak + Run(Chance, peak.Place, side: 1);
        }
        Total = head.Sum() + body;
    }

    public override double Total { get; }

    public override Chances Around(double y)
    {
        y = Math.Round(y);
        double at = Chance(y);
        if (y < firstOfBody)
        {
            int place = (int)(y - range.Low);
            return Shares(head.Take(place).Sum(), at, head.Skip(place + 1).Sum() + body);
        }

        int side = y < peak.Place ? -1 : 1;
        double far = Run(Chance, y + side, side);
        double near = Math.Max(0, body - far - at);
        return side < 0 ? Shares(head.Sum() + far, at, near) : Shares(head.Sum() + near, at, far);
    }

    public override double Quantile(double probability)
    {
        if (probability >= 1)
            return range.High;
        double wanted = probability * Total * (1 - Fuzz);
        double reached = 0;
        for (int k = 0; k < HeadLength; k++)
        {
            reached += head[k];
            if (reached >= wanted)
                return range.Low + k;
        }
        return WalkFromPeak(wanted - reached - belowPeak) ?? Bisect(probability * (1 - Fuzz));
    }

    public override double MeanOf(Func<double, double> function)
    {
        double sum = Enumerable.Range(0, HeadLength).Sum(k => Weighted(range.Low + k));
        if (body > 0)
            sum += Run(Weighted, peak.Place - 1, side: -1) + Run(Weighted, peak.Place, side: 1);
        return sum / Total;

        double Weighted(double y) => Chance(y) is > 0 and var chance ? chance * function(y) : 0;
    }

    private Chances Shares(double below, double at, double above) => new(below / Total, at / Total, above / Total);

    // Where the formula has no value there is no mass.
    private double Chance(double y) => y <= range.High && Math.Exp(logDensity(y)) is > 0 and var chance ? chance : 0;

    // The sum from a count to the end of the body on one side.
    private double Run(Func<double, double> term, double from, int side)
    {
        double end = side < 0 ? firstOfBody : range.High;
        double sum = 0;
        double size = 0;
        for (int k = 0; side * (end - from) >= 0; k++, from += side)
        {
            if (k == MaxTerms && side * (end - from) > 2 * EndTerms)
                return sum + SmoothRun(term, from, end, side);
            double value = term(from);
            sum += value;
            size += Math.Abs(value);

            // A function that is zero at one count does not end the run.
            if (Math.Abs(value) <= NegligibleShare * size && (value != 0 || Chance(from) == 0))
                break;
        }
        return sum;
    }

    // The midpoint rule read backward, with its first correction at each end.
    private static double SmoothRun(Func<double, double> term, double from, double end, int side)
    {
        double firstOfEnd = double.IsInfinity(end) ? FarthestCount : end - side * EndTerms;
        (double area, bool reachedLimit) = Kronrod.Outward(term, from - side / 2.0, firstOfEnd - side / 2.0, MaxTerms);
        area += (term(from) - term(from - side)) / 24;
        if (!reachedLimit)
            return area;
        if (double.IsInfinity(end))
            return area * double.PositiveInfinity;

        area -= (term(firstOfEnd) - term(firstOfEnd - side)) / 24;
        return area + Enumerable.Range(0, EndTerms + 1).Sum(k => term(firstOfEnd + side * k));
    }

    // The mass that is still wanted, beyond that below the peak, may be negative. Null if the count is far away.
    private double? WalkFromPeak(double wanted)
    {
        bool goesUp = wanted > 0;
        for (int k = 0; k < MaxTerms; k++)
        {
            double count = goesUp ? peak.Place + k : peak.Place - 1 - k;
            wanted += goesUp ? -Chance(count) : Chance(count);
            bool isLast = goesUp ? count >= range.High : count <= firstOfBody;
            if (isLast || wanted > 0 != goesUp)
                return Math.Max(count, firstOfBody);
        }
        return null;
    }

    private double Bisect(double probability)
    {
        double tooLow = firstOfBody - 1;
        double enough = Math.Min(range.High, peak.Place + MaxTerms);
        while (!Reaches(enough) && enough < Math.Min(range.High, LargestCount))
            (tooLow, enough) = (enough, Math.Min(range.High, 2 * enough));
        while (enough - tooLow > 1 && enough < 2 * LargestCount)
        {
            double middle = Math.Floor((tooLow + enough) / 2);
            if (middle <= tooLow || middle >= enough)
                break;
            (tooLow, enough) = Reaches(middle) ? (tooLow, middle) : (middle, enough);
        }
        return enough;

        bool Reaches(double count) => Around(count).Above <= 1 - probability;
    }
}
