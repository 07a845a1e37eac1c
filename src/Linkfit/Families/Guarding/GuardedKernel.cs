using Linkfit.Numerics;

namespace Linkfit.CompilerServices;

/// <summary>
/// Runs formulas that may cancel. Each value comes with a bound on its error, and is computed again with more digits if
/// that is too large. docs/families.md says what users can rely on.
/// </summary>
internal sealed partial class GuardedKernel<TFormulas> : FamilyKernel<TFormulas>
    where TFormulas : struct, IFamilyFormulas
{
    /// <summary>A limit is read at some η, and checked at this share of it.</summary>
    private const double NearerShare = 0.75;

    /// <summary>A loss that changes by less than this between those two points has reached its limit.</summary>
    private const double SettledLoss = 1e-6;

    /// <summary>A deviance of this share of the least loss is not spoilt by the rounding of that.</summary>
    private const double SafeExcessShare = 0.1;

    /// <summary>
    /// A value that has passed this, or its reciprocal, and is still going, runs on to infinity or zero.
    /// </summary>
    private const double RunawaySize = 1e100;

    /// <summary>
    /// Where to look for a limit at an infinite η, farthest first: for a tail that falls as a power, as e^−η, as
    /// exp(−η²/2) and as exp(−e^η). At each, that tail is spent but can still be resolved.
    /// </summary>
    private static readonly double[] Reaches = [1e14, 700, 37, 6.5];

    private readonly BoundedFormulas<TFormulas> bounded;
    private readonly PrecisionLadder<TFormulas> ladder;
    private readonly Memo<double, (double Loss, double? Eta)> saturations = new();
    private readonly Memo<double, bool> impossibleCounts = new();

    public GuardedKernel(
        TFormulas formulas,
        string name,
        Link link,
        Support support,
        FormulaTraits traits,
        string metadata,
        (string Name, double Value)[] constants
    )
        : base(formulas, name, link, support, traits, metadata, constants)
    {
        bounded = new(formulas, link);
        ladder = new(bounded);
    }

    internal override bool IsGuarded => true;

    internal override double At(Quantity quantity, double y, double eta)
    {
        // The named links are stable, and any link's ends are exact infinities or zeros, which no bound can vouch for.
        bool isPlainLink = quantity == Quantity.Link && (Link != Link.Custom || eta is 0 or 1 || !double.IsFinite(eta));
        return isPlainLink ? base.At(quantity, y, eta) : Compute(new(quantity, y, eta));
    }

    internal override double LogDensity(double y, double eta, double phi)
    {
        if (IsQuasi)
            return double.NaN;
        bool isImpossible = double.IsInteger(y) && HasNoDensity(y);
        return isImpossible ? double.NegativeInfinity : Compute(new(Quantity.LogDensity, y, eta) { Phi = phi });
    }

    internal override double RoughLogDensity(double y, double eta, double phi)
    {
        Bounded<Scalar> rough = bounded.Evaluate<Scalar>(new(Quantity.LogDensity, y, eta) { Phi = phi }, eta).Number;
        return rough.IsRoughlyKnown(out double value) ? value : LogDensity(y, eta, phi);
    }

    internal override double UnitDeviance(double y, double eta)
    {
        if (Integral is not null)
            return base.UnitDeviance(y, eta);

        (double leastLoss, double? saturatedEta) = SaturationOf(y);
        if (!double.IsFinite(leastLoss))
            return -leastLoss;
        if (saturatedEta is { } best && ExcessLoss(y, eta, leastLoss, best) is { } excess)
            return excess;
        return Math.Max(0, Compute(new(Quantity.Deviance, y, eta) { SaturatedEta = saturatedEta }));
    }

    internal override double LossInDoubles(Quantity quantity, double eta)
    {
        Judged<Scalar> judged = bounded.Evaluate<Scalar>(new(quantity, Y: 0, eta), eta);
        if (judged.Doubt.Sum() == 0)
            return 0;
        double error = judged.Number.Error.Sum();
        return double.IsNaN(error) ? double.PositiveInfinity : error;
    }

    internal override bool IsSurelyUndefinedAt(double eta)
    {
        Bounded<Wide> mean = Roughly(Quantity.Mean);
        Bounded<Wide> variance = Roughly(Quantity.Variance);
        if (IsUndefined(mean) || IsUndefined(variance) || IsNegative(variance))
            return true;
        if (Support != Support.Real && IsNegative(mean))
            return true;
        return !IsQuasi && IsUndefined(Roughly(Quantity.Loss));

        // Every support includes the response 1.
        Bounded<Wide> Roughly(Quantity quantity) => bounded.Evaluate<Wide>(new(quantity, Y: 1, eta), eta).Number;

        static bool IsUndefined(Bounded<Wide> x) => double.IsNaN(x.Value.Value);

        static bool IsNegative(Bounded<Wide> x) =>
            Wide.WhereLess(x.Value + x.Error, 0, then: 1, otherwise: 0).Value == 1;
    }

    protected override double SaturatedLossAt(double y, out double magnitude)
    {
        double loss = SaturationOf(y).Loss;
        magnitude = Math.Abs(loss);
        return loss;
    }

    // A factorial's pole makes b(y) exactly zero, which no bound can show. The anchor stands for any η.
    private bool HasNoDensity(double count)
    {
        if (impossibleCounts.TryGet(count, out bool known))
            return known;
        double logDensity = bounded.Unguarded(new(Quantity.LogDensity, count, Domain.Anchor));
        return impossibleCounts.Keep(count, !BTakesPhi && double.IsNegativeInfinity(logDensity));
    }

    // The least loss is costly to compute again for each row, so it is taken as a double and then what rounding left of it.
    // Null if the deviance is smaller even than that.
    private double? ExcessLoss(double y, double eta, double leastLoss, double saturatedEta)
    {
        double excess = Compute(new(Quantity.Loss, y, eta) { Less = leastLoss });
        if (excess >= SafeExcessShare * Math.Abs(leastLoss))
            return excess;
        double remainder = Compute(new(Quantity.Loss, y, saturatedEta) { Less = leastLoss });
        return excess - remainder >= Math.Abs(remainder) ? excess - remainder : null;
    }

    // Where no precision resolves a value, it is a limit far out in a tail, or a pole, or else it is not known.
    private double Compute(RowQuery query)
    {
        if (double.IsNaN(query.Eta))
            return double.NaN;
        query = query with { Eta = ClampToFinite(query.Eta) };
        if ((ladder.Resolve(query) ?? LimitBeyondReach(query)) is { } value)
            return value;

        double unguarded = bounded.Unguarded(query);
        return double.IsInfinity(unguarded) ? unguarded : double.NaN;
    }

    private double? LimitBeyondReach(RowQuery query)
    {
        if (FarthestResolved(query) is not { } reach)
            return null;
        double size = Math.Abs(reach.Far);
        if (Math.Abs(reach.Far - reach.Nearer) <= Judged<Scalar>.Tolerance * size)
            return reach.Far;

        bool isGrowing = size > Math.Abs(reach.Nearer);
        bool isEtaInfinite = Math.Abs(query.Eta) >= Reaches[0];
        if (isGrowing && (isEtaInfinite || size > RunawaySize))
            return Math.CopySign(double.PositiveInfinity, reach.Far);
        return !isGrowing && size < 1 / RunawaySize ? 0 : null;
    }

    /// <summary>
    /// The farthest of the reaches, on the way to a query's η, at which its quantity can be computed.
    /// </summary>
    private Reach? FarthestResolved(RowQuery query)
    {
        foreach (double distance in Reaches.Where(distance => distance <= Math.Abs(query.Eta)))
        {
            double eta = Math.CopySign(distance, query.Eta);
            if (ladder.Resolve(query with { Eta = eta }) is not { } far)
                continue;
            if (ladder.Resolve(query with { Eta = NearerShare * eta }) is { } nearer)
                return new(eta, far, nearer);
        }
        return null;
    }

    /// <summary>
    /// The least loss for a response, and the η that gives it unless a closed form does. The loss is −∞ where the density
    /// is unbounded, and NaN for a response that the family cannot produce.
    /// </summary>
    private (double Loss, double? Eta) SaturationOf(double y)
    {
        if (!double.IsInteger(y))
            return FindSaturation(y);
        return saturations.TryGet(y, out (double, double?) known) ? known : saturations.Keep(y, FindSaturation(y));
    }

    private (double Loss, double? Eta) FindSaturation(double y)
    {
        if (!Has(FormulaTraits.SaturatedByRootFinding))
        {
            double? closedForm = ladder.Resolve(new(Quantity.SaturatedLoss, y, Eta: 0));
            if (closedForm is { } loss && !double.IsNaN(loss))
                return (loss, null);
        }

        double eta = Domain.EtaOfMean(y);
        if (Domain.Contains(eta))
            return (At(Quantity.Loss, y, eta), eta);
        if (double.IsInfinity(eta))
            return SaturationAtInfinity(y, eta);
        if (IsPastEdge(y, end: eta))
            return (double.NaN, null);

        double nearest = At(Quantity.Loss, y, Domain.Inside(eta));
        double further = At(Quantity.Loss, y, Domain.FurtherInside(eta));
        return (EtaDomain.LimitAtEdge(nearest, further), Domain.Inside(eta));
    }

    private (double Loss, double? Eta) SaturationAtInfinity(double y, double end)
    {
        if (FarthestResolved(new(Quantity.Loss, y, end)) is not { } reach)
            return (double.NaN, null);
        if (Math.Abs(reach.Far - reach.Nearer) <= SettledLoss * Math.Max(1, Math.Abs(reach.Far)))
            return (reach.Far, reach.Eta);

        // A count's probability cannot grow without end. A density can, and so can a quasi-likelihood.
        bool isImpossible = Support is Support.Counts or Support.PositiveCounts && !IsQuasi && !IsOnEdge(y, end);
        return (isImpossible ? double.NaN : double.NegativeInfinity, null);
    }

    /// <summary>A quantity at a distant η, and at <see cref="NearerShare"/> of it.</summary>
    private readonly record struct Reach(double Eta, double Far, double Nearer);
}
