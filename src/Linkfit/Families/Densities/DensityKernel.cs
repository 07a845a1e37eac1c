using System.ComponentModel;
using Linkfit.Symbolic;

namespace Linkfit.CompilerServices;

/// <summary>
/// A density's generated formulas behind the loops that run them. For generated code: use <see cref="IDensity"/>.
/// </summary>
[EditorBrowsable(EditorBrowsableState.Never)]
public abstract class DensityKernel
{
    /// <summary>A value that every link reaches, and at which few formulas are special.</summary>
    private const double AnchorValue = 0.61;

    /// <summary>Each later parameter's anchor is this share of the one before, so that no two are equal.</summary>
    private const double AnchorRatio = 0.83;

    private readonly Lazy<(Finding? Error, Finding? Warning)> findings;
    private readonly Lazy<MassPlaces> massPlaces;

    private protected DensityKernel(
        string name,
        Support support,
        FormulaTraits traits,
        string metadata,
        (string Name, double Value)[] constants
    )
    {
        Name = name;
        Support = support;
        Metadata = metadata;
        Constants = constants;
        Declared = new(metadata, constants);
        Parameters =
        [
            .. DeclaredParameter
                .ListIn(Declared.Parts)
                .Select(own => new DensityParameter(own.Name, Enum.Parse<Link>(own.Link))),
        ];
        Range = Declared.RangeOf(support);
        DeclaresMean = Declared.Parts.ContainsKey(Part.Mean);
        Anchor =
        [
            .. Parameters.Select((own, k) => LinkFunctions.Apply(own.Link, AnchorValue * Math.Pow(AnchorRatio, k))),
        ];
        findings = new(() => traits.HasFlag(FormulaTraits.DensityIsSound) ? (null, null) : RunChecks());
        massPlaces = new(() => MassPlaces.Of(y => RoughLogDensity(y, Anchor), Range));
    }

    internal string Name { get; }

    internal Support Support { get; }

    internal string Metadata { get; }

    internal (string Name, double Value)[] Constants { get; }

    internal DensityParameter[] Parameters { get; }

    internal ResponseRange Range { get; }

    /// <summary>An unremarkable η for each parameter.</summary>
    internal double[] Anchor { get; }

    /// <summary>What is amiss with the density under these constants, if anything.</summary>
    internal string? DensityWarning => findings.Value.Warning?.Message;

    internal string Description => Declared.Describe(Name);

    internal bool DeclaresMean { get; }

    private DeclaredParts Declared { get; }

    /// <summary>Wraps generated formulas, and watches them for cancellation as they run.</summary>
    public static DensityKernel Create<TFormulas>(
        TFormulas formulas,
        string name,
        Support support,
        FormulaTraits traits,
        string metadata,
        params (string Name, double Value)[] constants
    )
        where TFormulas : struct, IDensityFormulas =>
        new DensityKernel<TFormulas>(formulas, name, support, traits, metadata, constants);

    /// <summary>See <see cref="IDensity.MeanAt"/>.</summary>
    public double MeanAt(double[] eta) => Checked(eta).Mean(eta);

    /// <summary>See <see cref="IDensity.LogLikelihood"/>.</summary>
    public double LogLikelihood(double y, double[] eta) =>
        Checked(eta).Range.Contains(y) ? LogDensity(y, eta) : double.NegativeInfinity;

    /// <summary>See <see cref="IDensity.Score"/>.</summary>
    public double[] Score(double y, double[] eta) => Checked(eta).SlopesAt(y, eta)[..eta.Length];

    /// <summary>See <see cref="IDensity.Information"/>.</summary>
    public double[,] Information(double y, double[] eta)
    {
        double[] slopes = Checked(eta).SlopesAt(y, eta);
        double[,] information = new double[eta.Length, eta.Length];
        for (int j = 0; j < eta.Length; j++)
        {
            for (int k = 0; k <= j; k++)
                information[j, k] = information[k, j] = slopes[DensityBlock.PlaceOfPair(eta.Length, j, k)];
        }
        return information;
    }

    /// <summary>Runs the checks that the build had to leave, because they need the constants.</summary>
    internal DensityKernel Checked()
    {
        Declared.RequireFiniteConstants(Name);
        if (findings.Value.Error is { } error)
            throw Error.Family($"{Description} is no valid density. {error.Message}");
        return this;
    }

    /// <summary>The place of a parameter.</summary>
    internal int IndexOf(string parameter)
    {
        // A scorer calls this for each record, so it has no closure.
        for (int k = 0; k < Parameters.Length; k++)
        {
            if (Parameters[k].Name == parameter)
                return k;
        }
        throw Error.Request(
            $"The {Name} density has no parameter '{parameter}'. It has {Spelling.List(Parameters.Select(own => own.Name))}."
        );
    }

    internal double Mean(double[] eta)
    {
        if (!IsInDomain(eta))
            return double.NaN;
        // A formula such as s/(a − 1) gives an impossible mean where there is none.
        if (DeclaresMean && DeclaredMean(eta) is var declared && !(declared < Range.Low || declared > Range.High))
            return declared;
        return DistributionAt(eta, hint: double.NaN)?.MeanOf(y => y) ?? double.NaN;
    }

    /// <summary>
    /// The distribution of y. Null if it does not total 1 there, as when a parameter is out of range, unless the
    /// declaration is known not to anywhere.
    /// </summary>
    /// <param name="eta">For each parameter. It must not change afterwards.</param>
    /// <param name="hint">A response near the bulk, or NaN.</param>
    internal ResponseDistribution? DistributionAt(double[] eta, double hint)
    {
        if (!IsInDomain(eta))
            return null;
        hint = double.IsNaN(hint) && DeclaresMean ? DeclaredMean(eta) : hint;
        var distribution = ResponseDistribution.Of(y => RoughLogDensity(y, eta), Range, massPlaces.Value, hint);
        bool isResolved =
            DensityMass.IsOne(distribution.Total) || (DensityWarning is not null && distribution.Total > 0);
        return isResolved ? distribution : null;
    }

    internal bool IsInDomain(ReadOnlySpan<double> eta)
    {
        for (int k = 0; k < eta.Length; k++)
        {
            if (!double.IsFinite(eta[k]) || (Parameters[k].NeedsPositiveEta && eta[k] <= 0))
                return false;
        }
        return true;
    }

    /// <summary>
    /// The fused pass: fills a block's weighted slopes, and sums −2 times the log-density but for terms in y.
    /// </summary>
    /// <param name="rows">The block.</param>
    /// <param name="isRough">Whether plain doubles will do where they are finite, as they will far from the optimum.</param>
    internal abstract RowSums Terms(in DensityBlock rows, bool isRough);

    /// <summary>The weighted sum of a block's whole log-densities.</summary>
    internal abstract double SumOfLogs(in DensityBlock rows);

    /// <summary>The log of the density, with more digits if its terms cancel.</summary>
    internal abstract double LogDensity(double y, ReadOnlySpan<double> eta);

    /// <summary>The log of the density to ten decimals, which is all that a sum over responses needs.</summary>
    internal abstract double RoughLogDensity(double y, ReadOnlySpan<double> eta);

    /// <summary>The formula of the declared mean on any kind of lanes.</summary>
    internal abstract T MeanOf<T>(ReadOnlySpan<T> eta)
        where T : struct, ILanes<T>;

    /// <summary>The declared mean, with more digits if its terms cancel.</summary>
    internal abstract double DeclaredMean(ReadOnlySpan<double> eta);

    private protected abstract double[] SlopesAt(double y, double[] eta);

    private DensityKernel Checked(double[] eta)
    {
        if (eta.Length != Parameters.Length)
            throw Error.Request($"The {Name} density takes {Parameters.Length} linear predictors, not {eta.Length}.");
        return Checked();
    }

    private (Finding? Error, Finding? Warning) RunChecks()
    {
        var checks = new DensityChecks(Declared.Parts, (SupportKind)Support, Declared.NewInterpreter());
        return checks.FirstError() is { } error ? (error, null) : (null, checks.FirstWarning());
    }
}
