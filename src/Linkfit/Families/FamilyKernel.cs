using System.ComponentModel;
using Linkfit.Numerics;
using Linkfit.Symbolic;

namespace Linkfit.CompilerServices;

/// <summary>
/// A family's generated formulas behind the loops that run them. For generated code: use <see cref="IFamily"/>.
/// </summary>
[EditorBrowsable(EditorBrowsableState.Never)]
public abstract class FamilyKernel
{
    private readonly FormulaTraits traits;

    // The checks that the build had to leave, because they need the constants. Each runs once, when first asked for.
    private readonly Lazy<DeclarationChecks> checks;
    private readonly Lazy<Finding?> declarationError;
    private readonly Lazy<Finding?> densityWarning;

    private EtaDomain? domain;
    private ResponseRange? range;
    private MassPlaces? massPlaces;

    private protected FamilyKernel(
        string name,
        Link link,
        Support support,
        FormulaTraits traits,
        string metadata,
        (string Name, double Value)[] constants
    )
    {
        Name = name;
        Link = link;
        ResponseSupport = support;
        this.traits = traits;
        Metadata = metadata;
        Constants = constants;
        Declared = new(metadata, constants);

        checks = new(CreateChecks);
        declarationError = new(() => checks.Value.FirstError());
        densityWarning = new(FindDensityWarning);
    }

    internal string Name { get; }

    internal Link Link { get; }

    internal Support ResponseSupport { get; }

    /// <summary>
    /// The values that the solvers see: those of the statistic, of which nothing is assumed, or else of y.
    /// </summary>
    internal Support Support => HasStatistic ? Support.Real : ResponseSupport;

    internal DeclaredParts Declared { get; }

    internal ResponseRange Range =>
        HasBounds ? range ??= Declared.RangeOf(ResponseSupport) : ResponseRange.Of((SupportKind)ResponseSupport);

    /// <summary>
    /// Whether every member but <see cref="LogDensity"/> takes T(y) for y, and gives its mean and variance.
    /// </summary>
    internal bool HasStatistic => Has(FormulaTraits.Statistic);

    internal bool HasBounds => Has(FormulaTraits.Bounds);

    /// <summary>
    /// The power of a Tweedie family that has a compound Poisson density, though it declares only a variance.
    /// </summary>
    internal double? CompoundPower =>
        IsQuasi && Name == FamilyCatalog.Tweedie && Constants is [(FamilyCatalog.Power, > 1 and < 2 and var power)]
            ? power
            : null;

    internal bool HasDensity => !IsQuasi || CompoundPower is not null;

    /// <summary>The declared formulas, as <see cref="DeclaredFormulasAttribute.Formulas"/> holds them.</summary>
    internal string Metadata { get; }

    /// <summary>The arguments of the family's constructor, such as a negative binomial's size.</summary>
    internal (string Name, double Value)[] Constants { get; }

    internal bool ThetaIsMean => Has(FormulaTraits.ThetaIsMean);

    internal bool IsCanonical => Has(FormulaTraits.Canonical);

    internal bool EstimatesDispersion => Has(FormulaTraits.EstimatedDispersion);

    internal bool IsQuasi => Has(FormulaTraits.Quasi);

    internal bool BTakesPhi => Has(FormulaTraits.BTakesPhi);

    /// <summary>Whether the deviance needs neither quadrature nor a root-finder.</summary>
    internal abstract bool HasClosedDeviance { get; }

    /// <summary>Whether the formulas may cancel, so that they run with a bound on their error.</summary>
    internal virtual bool IsGuarded => false;

    internal EtaDomain Domain => domain ??= new(this);

    /// <summary>
    /// Whether the density is that of one trial, so that a weight counts trials and brings a binomial coefficient.
    /// </summary>
    internal bool CountsTrials
    {
        get
        {
            bool couldBeOneTrial = Support == Support.Proportion && !BTakesPhi && !IsQuasi;
            if (!couldBeOneTrial)
                return false;

            double chanceOfFailure = Math.Exp(LogDensity(y: 0, Domain.Anchor, phi: 1));
            double chanceOfSuccess = Math.Exp(LogDensity(y: 1, Domain.Anchor, phi: 1));
            return DensityMass.IsOne(chanceOfFailure + chanceOfSuccess);
        }
    }

    /// <summary>
    /// What is amiss with the density under these constants, if anything. A build's warning may have gone unread.
    /// </summary>
    internal string? DensityWarning => densityWarning.Value?.Message;

    /// <summary>The name with any constants, as in "tweedie(power = 1.5)".</summary>
    internal string Description => Declared.Describe(Name);

    /// <summary>Wraps generated formulas, and watches them for cancellation as they run.</summary>
    public static FamilyKernel Create<TFormulas>(
        TFormulas formulas,
        string name,
        Link link,
        Support support,
        FormulaTraits traits,
        string metadata,
        params (string Name, double Value)[] constants
    )
        where TFormulas : struct, IFamilyFormulas =>
        new GuardedKernel<TFormulas>(formulas, name, link, support, traits, metadata, constants);

    /// <summary>Wraps generated formulas whose form shows that they cannot cancel.</summary>
    public static FamilyKernel CreateStable<TFormulas>(
        TFormulas formulas,
        string name,
        Link link,
        Support support,
        FormulaTraits traits,
        string metadata,
        params (string Name, double Value)[] constants
    )
        where TFormulas : struct, IFamilyFormulas =>
        new FamilyKernel<TFormulas>(formulas, name, link, support, traits, metadata, constants);

    /// <summary>See <see cref="IFamily.MeanAt"/>.</summary>
    public double MeanAt(double eta) => Checked().ResponseMean(eta, phi: 1);

    /// <summary>See <see cref="IFamily.VarianceAt"/>.</summary>
    public double VarianceAt(double eta)
    {
        if (!Checked().HasStatistic)
            return At(Quantity.Variance, y: 0, eta);
        ResponseDistribution distribution = DistributionAt(eta, phi: 1);
        double mean = distribution.MeanOf(y => y);
        return double.IsFinite(mean) ? distribution.MeanOf(y => (y - mean) * (y - mean)) : Math.Abs(mean);
    }

    /// <summary>See <see cref="IFamily.Score"/>.</summary>
    public double Score(double y, double eta) => Checked().At(Quantity.Score, StatisticOf(y), eta);

    /// <summary>See <see cref="IFamily.FisherInformation"/>.</summary>
    public double FisherInformation(double eta) => Checked().At(Quantity.Information, y: 0, eta);

    /// <summary>See <see cref="IFamily.Deviance"/>.</summary>
    public double Deviance(double y, double eta) => Checked().UnitDeviance(StatisticOf(y), eta);

    /// <summary>See <see cref="IFamily.LogLikelihood"/>.</summary>
    public double LogLikelihood(double y, double eta)
    {
        if (Checked().CompoundPower is { } power)
            return new TweedieDistribution(At(Quantity.Mean, y: 0, eta), phi: 1, power).LogDensity(y);
        return HasBounds && !IsQuasi && !Range.Contains(y) ? double.NegativeInfinity : LogDensity(y, eta, phi: 1);
    }

    /// <summary>The mean of y itself. With a statistic it comes from the density, and may depend on φ.</summary>
    internal double ResponseMean(double eta, double phi)
    {
        if (!HasStatistic || double.IsNaN(eta))
            return At(Quantity.Mean, y: 0, eta);
        return DistributionAt(Domain.Inside(eta), BTakesPhi ? phi : 1).MeanOf(y => y);
    }

    /// <summary>The mean that prediction gives: NaN outside the domain of η, and the limit on its edge.</summary>
    internal double PredictedMean(double eta, double phi) => Domain.Excludes(eta) ? double.NaN : NearestMean(eta, phi);

    /// <summary>The mean of y at η, or at the edge of the domain if η is beyond it.</summary>
    internal double NearestMean(double eta, double phi)
    {
        if (HasStatistic || double.IsNaN(eta) || Domain.Contains(eta))
            return ResponseMean(eta, phi);
        return Domain.MeanAtEnd(isLowEnd: eta <= Domain.Low);
    }

    /// <summary>The distribution of y, for a family that has a density.</summary>
    internal ResponseDistribution DistributionAt(double eta, double phi)
    {
        double hint = HasStatistic ? double.NaN : At(Quantity.Mean, y: 0, eta);
        if (CompoundPower is { } power)
            return new TweedieDistribution(hint, phi, power);
        massPlaces ??= MassPlaces.Of(y => RoughLogDensity(y, Domain.Anchor, phi: 1), Range);
        return ResponseDistribution.Of(y => RoughLogDensity(y, eta, phi), Range, massPlaces.Value, hint);
    }

    /// <summary>The log of the density to ten decimals, which is all that a sum over responses needs.</summary>
    internal abstract double RoughLogDensity(double y, double eta, double phi);

    internal bool Has(FormulaTraits trait) => (traits & trait) != 0;

    /// <summary>Runs the checks that the build had to leave, because they need the constants.</summary>
    internal FamilyKernel Checked()
    {
        if (Constants.Length == 0)
            return this;

        Declared.RequireFiniteConstants(Name);
        if (declarationError.Value is { } error)
            throw Error.Family($"{Description} is no valid family. {error.Message}");
        return this;
    }

    /// <summary>
    /// One quantity for one row, computed again in extended precision if doubles overflow on the way. A quantity of η
    /// alone ignores y.
    /// </summary>
    internal abstract double At(Quantity quantity, double y, double eta);

    /// <summary>
    /// A bound on what plain doubles lose of a quantity of η, beyond the ten digits that are promised.
    /// </summary>
    internal virtual double LossInDoubles(Quantity quantity, double eta) => 0;

    /// <summary>Whether rounding cannot be the reason that the formulas give no distribution at η.</summary>
    internal virtual bool IsSurelyUndefinedAt(double eta) => false;

    /// <summary>The loss at η less the least loss for y, in extended precision if the two cancel.</summary>
    internal abstract double UnitDeviance(double y, double eta);

    /// <summary>The log of the density at a dispersion, in extended precision if its terms cancel.</summary>
    internal abstract double LogDensity(double y, double eta, double phi);

    /// <summary>The fused pass, at the widest vector that the hardware has.</summary>
    internal RowSums Irls(in RowBlock rows, bool observed) => Irls(rows, observed, Hardware.Lanes);

    /// <summary>The fused pass: fills a padded block's weighted scores and weights, and returns its sums.</summary>
    /// <param name="rows">The block.</param>
    /// <param name="observed">Whether the weights come from the observed information, instead of the expected.</param>
    /// <param name="lanes">The doubles in a vector.</param>
    internal abstract RowSums Irls(in RowBlock rows, bool observed, int lanes);

    /// <summary>Σ w · (the least loss for y), and the size of its terms.</summary>
    internal abstract RowSums SaturatedLoss(in RowBlock rows);

    /// <summary>A quantity of η alone for a padded block. For <see cref="Quantity.Link"/> the input is θ.</summary>
    internal abstract unsafe void Map(Quantity quantity, double* input, double* output, int count);

    /// <summary>Turns the values of θ that stand in a block's η into their links.</summary>
    internal unsafe void ApplyLink(in RowBlock rows) => Map(Quantity.Link, rows.Eta, rows.Eta, rows.Count);

    /// <summary>The formulas on any kind of lanes, such as SQL expressions.</summary>
    internal abstract RowFormulas<T> Formulas<T>(T y, T eta, T phi)
        where T : struct, ILanes<T>;

    /// <summary>The formula of the mean on any kind of lanes.</summary>
    internal abstract T MeanOf<T>(T eta)
        where T : struct, ILanes<T>;

    private double StatisticOf(double y) => HasStatistic ? Declared.NewStatistic()(y) : y;

    private DeclarationChecks CreateChecks() =>
        new(Declared.Parts, (SupportKind)ResponseSupport, ThetaIsMean, Declared.NewInterpreter());

    private Finding? FindDensityWarning()
    {
        if (Has(FormulaTraits.DensityIsSound) || declarationError.Value is not null)
            return null;
        return checks.Value.FirstWarning();
    }
}
