using System.Runtime.CompilerServices;

namespace Linkfit.CompilerServices;

/// <summary>
/// The open interval of linear predictors on which a family is defined, and the means that they reach.
/// </summary>
internal sealed class EtaDomain
{
    /// <summary>
    /// Stands for an infinite end. It is far enough for every link to be at its limit, and near enough for extended
    /// precision to keep 16 digits.
    /// </summary>
    private const double FarEta = 1e14;

    /// <summary>The step inward from a finite end, as a share of its size: a few units in the last place.</summary>
    private const double RelativeInset = 1e-15;

    /// <summary>
    /// The step inward from an end at 0. It is tiny, yet its cube and the reciprocal of that are doubles.
    /// </summary>
    private const double LeastInset = 1e-100;

    /// <summary>
    /// A limit of the mean this near to a whole number is taken to be that number. It is read just inside the end, and
    /// must still compare equal to a response on the edge, such as 0 or 1.
    /// </summary>
    private const double WholeLimitTolerance = 1e-9;

    /// <summary>A pole is told from a limit by reading it again, this many times as far inside.</summary>
    private const double PoleProbeInsets = 1e3;

    /// <summary>Over that distance a limit changes by less than this share, and even a logarithm by more.</summary>
    private const double SettledChange = 1e-3;

    private readonly FamilyKernel family;

    // Null when θ is the mean, since the link then gives the η of a mean directly.
    private readonly EtaRootFinder? rootFinder;
    private readonly double meanAtLow;
    private readonly double meanAtHigh;

    public EtaDomain(FamilyKernel family)
    {
        this.family = family;
        rootFinder = family.ThetaIsMean ? null : new EtaRootFinder(family, this);

        var search = new EtaDomainSearch(family);
        Anchor = search.Anchor;
        (Low, High) = search.FindEnds();
        Rising = family.At(Quantity.MeanSlope, y: 0, Anchor) > 0;
        (meanAtLow, meanAtHigh) = MeansAtEnds();
    }

    public double Low { get; }

    public double High { get; }

    /// <summary>An unremarkable point inside.</summary>
    public double Anchor { get; }

    /// <summary>Whether the mean rises with η.</summary>
    public bool Rising { get; }

    /// <summary>Whether either end is finite.</summary>
    public bool IsBounded => double.IsFinite(Low) || double.IsFinite(High);

    public double LeastMean => Math.Min(meanAtLow, meanAtHigh);

    public double GreatestMean => Math.Max(meanAtLow, meanAtHigh);

    public bool Contains(double eta) => eta > Low && eta < High;

    /// <summary>Whether η is beyond an end by more than rounding.</summary>
    public bool Excludes(double eta) => eta < Low - Limits.BoundaryTolerance || eta > High + Limits.BoundaryTolerance;

    /// <summary>Whether it holds the η of every row that was summed.</summary>
    public bool Contains(in RowSums sums) => sums.LeastEta > Low && sums.GreatestEta < High;

    /// <summary>η itself, or for an end of the domain a point so near that limits can be read there.</summary>
    public double Inside(double eta)
    {
        if (Contains(eta))
            return eta;
        if (double.IsInfinity(eta))
            return Math.CopySign(FarEta, eta);

        double inset = Math.Max(Math.Abs(eta) * RelativeInset, LeastInset);
        return eta + Math.CopySign(inset, Anchor - eta);
    }

    /// <summary>
    /// The mean's limit at one end. At a pole it is infinite, where the mean just inside is only huge.
    /// </summary>
    public double MeanAtEnd(bool isLowEnd)
    {
        double end = isLowEnd ? Low : High;
        double mean = isLowEnd ? meanAtLow : meanAtHigh;
        if (double.IsInfinity(end))
            return mean;

        return LimitAtEdge(mean, further: family.At(Quantity.Mean, y: 0, FurtherInside(end)));
    }

    /// <summary>η itself, or for an end of the domain a point well inside that of <see cref="Inside"/>.</summary>
    public double FurtherInside(double eta) =>
        eta == Low || eta == High ? eta + PoleProbeInsets * (Inside(eta) - eta) : eta;

    /// <summary>
    /// A quantity's limit at an end, from its values at <see cref="Inside"/> and <see cref="FurtherInside"/>.
    /// </summary>
    public static double LimitAtEdge(double nearest, double further)
    {
        bool isStillGrowing = Math.Abs(nearest - further) > SettledChange * Math.Max(1, Math.Abs(nearest));
        return isStillGrowing ? Math.CopySign(double.PositiveInfinity, nearest) : nearest;
    }

    /// <summary>+1 or −1 when the likelihood of y rises for ever as η goes that way; otherwise 0.</summary>
    public int UnboundedSideOf(double y)
    {
        if (double.IsPositiveInfinity(High) && IsAtOrPastHighMean(y))
            return 1;
        if (double.IsNegativeInfinity(Low) && IsAtOrPastLowMean(y))
            return -1;
        return 0;
    }

    /// <summary>
    /// +1 or −1 when the likelihood of y rises all the way to a finite end on that side; otherwise 0.
    /// </summary>
    public int BoundedSideOf(double y)
    {
        if (double.IsFinite(High) && IsAtOrPastHighMean(y))
            return 1;
        return double.IsFinite(Low) && IsAtOrPastLowMean(y) ? -1 : 0;
    }

    /// <summary>The η with this mean, or the end of the domain that comes nearest.</summary>
    public double EtaOfMean(double mean)
    {
        if (mean <= LeastMean)
            return Rising ? Low : High;
        if (mean >= GreatestMean)
            return Rising ? High : Low;
        if (rootFinder is null)
            return family.At(Quantity.Link, y: 0, mean);
        return rootFinder.EtaOfMean(mean);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private bool IsAtOrPastHighMean(double y) => Rising ? y >= meanAtHigh : y <= meanAtHigh;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private bool IsAtOrPastLowMean(double y) => Rising ? y <= meanAtLow : y >= meanAtLow;

    private (double AtLow, double AtHigh) MeansAtEnds()
    {
        double atLow = LimitOfMean(Low);
        double atHigh = LimitOfMean(High);
        bool agreeWithSlope = Rising ? atLow < atHigh : atLow > atHigh;
        if (agreeWithSlope)
            return (atLow, atHigh);

        // Under 1/θ on the whole line the mean jumps at 0, and has no limit at an end that a response could lie beyond.
        return Rising
            ? (double.NegativeInfinity, double.PositiveInfinity)
            : (double.PositiveInfinity, double.NegativeInfinity);
    }

    private double LimitOfMean(double end)
    {
        // An inverse link has its exact limit at infinity. A mean that is a further formula in θ need not.
        bool canReadAtEnd = double.IsInfinity(end) && family.ThetaIsMean;
        double mean = canReadAtEnd ? family.At(Quantity.Mean, y: 0, end) : double.NaN;
        if (double.IsNaN(mean))
            mean = family.At(Quantity.Mean, y: 0, Inside(end));

        double whole = Math.Round(mean);
        return Math.Abs(mean - whole) < WholeLimitTolerance ? whole : mean;
    }
}
