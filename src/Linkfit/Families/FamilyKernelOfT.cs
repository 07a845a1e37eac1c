using System.Runtime.CompilerServices;
using Linkfit.Numerics;

namespace Linkfit.CompilerServices;

/// <summary>Runs one family's formulas. The JIT compiles it afresh for each family, and inlines them.</summary>
/// <remarks>
/// This file works on one row at a time: first in doubles, and again on <see cref="Wide"/> numbers if those overflowed
/// or cancelled.
/// </remarks>
internal partial class FamilyKernel<TFormulas> : FamilyKernel
    where TFormulas : struct, IFamilyFormulas
{
    /// <summary>Terms this many times larger than their sum have cost it too many digits.</summary>
    private const double MaxCancellation = 1e4;

    /// <summary>Terms of this size leave their sum ten decimals.</summary>
    private const double MaxRoughMagnitude = 1e6;

    /// <summary>
    /// Stands for an infinite η, so that the formulas give their limits. It leaves room to be doubled twice.
    /// </summary>
    private const double LargestEta = double.MaxValue / 4;

    /// <summary>The response at which a closed form is tried: inside (0, 1), and so on no support's edge.</summary>
    private const double TrialResponse = 0.5;

    /// <summary>
    /// A response this near to the mean at an end of the domain is on that edge. The distance is relative for responses
    /// above 1, and loose because the end and its mean may have been found numerically.
    /// </summary>
    private const double EdgeTolerance = 1e-6;

    private readonly TFormulas formulas;

    // Its value is null when the loss has a closed form.
    private readonly Lazy<QuasiIntegral?> quadrature;

    public FamilyKernel(
        TFormulas formulas,
        string name,
        Link link,
        Support support,
        FormulaTraits traits,
        string metadata,
        (string Name, double Value)[] constants
    )
        : base(name, link, support, traits, metadata, constants)
    {
        this.formulas = formulas;
        quadrature = new(() => NeedsQuadrature() ? new QuasiIntegral(this) : null);
    }

    internal override bool HasClosedDeviance => quadrature.Value is null && !Has(FormulaTraits.SaturatedByRootFinding);

    /// <summary>The integral that gives the loss, or null if that has a closed form.</summary>
    protected QuasiIntegral? Integral => quadrature.Value;

    internal override RowFormulas<T> Formulas<T>(T y, T eta, T phi) =>
        new(
            Terms: formulas.Irls(y, eta),
            SaturatedLoss: formulas.SaturatedLoss(y, out _),
            LogDensity: formulas.LogLikelihood(y, eta, phi, out _)
        );

    internal override T MeanOf<T>(T eta) => formulas.Mean(eta);

    internal override double At(Quantity quantity, double y, double eta)
    {
        // Zero, a subnormal, infinity or NaN may be the work of an overflow or underflow on the way.
        double value = Evaluate<Scalar>(quantity, y, eta).Sum();
        if (double.IsNormal(value) || quantity == Quantity.Link)
            return value;
        return Evaluate<Wide>(quantity, y, ClampToFinite(eta)).Value;
    }

    internal override double UnitDeviance(double y, double eta)
    {
        if (quadrature.Value is { } integral)
            return integral.Loss(y, eta) - integral.SaturatedLoss(y);

        RowTerms<Scalar> terms = formulas.Irls<Scalar>(y, eta);
        double deviance = terms.Loss.Sum() - SaturatedLossAt(y, out double saturatedMagnitude);
        if (KeepsDigits(deviance, terms.Magnitude.Sum() + saturatedMagnitude))
            return deviance;

        Wide wideDeviance = formulas.Irls<Wide>(y, ClampToFinite(eta)).Loss - WideSaturatedLossAt(y);
        return Math.Max(0, wideDeviance.Value);
    }

    internal override double LogDensity(double y, double eta, double phi)
    {
        // A quasi-family has no density, so its NaN is the answer.
        double value = formulas.LogLikelihood<Scalar>(y, eta, phi, out Scalar magnitude).Sum();
        if (IsQuasi || KeepsDigits(value, magnitude.Sum()))
            return value;
        return formulas.LogLikelihood<Wide>(y, ClampToFinite(eta), phi, out _).Value;
    }

    internal override double RoughLogDensity(double y, double eta, double phi)
    {
        double value = formulas.LogLikelihood<Scalar>(y, eta, phi, out Scalar magnitude).Sum();
        bool isAccurate = magnitude.Sum() <= MaxRoughMagnitude * Math.Max(1, Math.Abs(value)) && double.IsFinite(value);
        return isAccurate ? value : LogDensity(y, eta, phi);
    }

    /// <summary>Whether a sum is still accurate, given the summed size of its terms.</summary>
    private static bool KeepsDigits(double sum, double magnitude) =>
        double.IsFinite(sum) && magnitude <= MaxCancellation * Math.Abs(sum);

    protected static double ClampToFinite(double eta) => Math.Clamp(eta, -LargestEta, LargestEta);

    private bool NeedsQuadrature()
    {
        if (Has(FormulaTraits.LossByQuadrature))
            return true;
        if (!IsQuasi)
            return false;

        // A closed form can divide by a constant that turns out to be zero, as that of V = μ + kμ² does.
        double trialLoss = formulas.Irls<Scalar>(TrialResponse, Domain.Anchor).Loss.Sum();
        return !double.IsFinite(trialLoss);
    }

    private T Evaluate<T>(Quantity quantity, T y, T eta)
        where T : struct, ILanes<T> =>
        quantity switch
        {
            Quantity.Mean => formulas.Mean(eta),
            Quantity.MeanSlope => formulas.MeanSlope(eta),
            Quantity.MeanBend => formulas.MeanBend(eta),
            Quantity.Variance => formulas.Variance(eta),
            Quantity.Score => formulas.Score(y, eta),
            Quantity.Information => formulas.Information(eta),
            Quantity.Link => formulas.Link(eta),
            _ => EvaluateLossOrCurvature(quantity, y, eta),
        };

    /// <summary>
    /// These two exist only within the fused formula, whose bulk is kept out of <see cref="Evaluate"/>.
    /// </summary>
    [MethodImpl(MethodImplOptions.NoInlining)]
    private T EvaluateLossOrCurvature<T>(Quantity quantity, T y, T eta)
        where T : struct, ILanes<T>
    {
        RowTerms<T> terms = formulas.Irls(y, eta);
        return quantity == Quantity.Loss ? terms.Loss : terms.Curvature;
    }

    /// <summary>The least loss for a response, and the summed size of its terms.</summary>
    protected virtual double SaturatedLossAt(double y, out double magnitude)
    {
        double loss = formulas.SaturatedLoss<Scalar>(y, out Scalar sizeOfTerms).Sum();
        magnitude = sizeOfTerms.Sum();
        if (double.IsNaN(loss))
        {
            loss = WideSaturatedLossAt(y).Value;
            magnitude = Math.Abs(loss);
        }
        return loss;
    }

    /// <summary>
    /// The least loss for a response: by its closed form if that has a value, or else at the η of mean y.
    /// </summary>
    private Wide WideSaturatedLossAt(double y)
    {
        Wide closedForm = formulas.SaturatedLoss<Wide>(y, out _);
        if (!double.IsNaN(closedForm.Value))
            return closedForm;

        // An edge is approached to within rounding, since the loss there is a limit. Past the edge there is no density.
        double eta = Domain.EtaOfMean(y);
        if (!Domain.Contains(eta) && IsPastEdge(y, end: eta))
            return double.NaN;
        return formulas.Irls<Wide>(y, Domain.Inside(eta)).Loss;
    }

    /// <summary>Whether y is the mean at an end of the domain, and not beyond it.</summary>
    protected bool IsOnEdge(double y, double end)
    {
        double meanAtEnd = At(Quantity.Mean, y: 0, Domain.Inside(end));
        return Math.Abs(meanAtEnd - y) <= EdgeTolerance * Math.Max(1, Math.Abs(y));
    }

    /// <summary>
    /// Whether y lies beyond the mean at an end of the domain, and η cannot run on for ever toward it.
    /// </summary>
    protected bool IsPastEdge(double y, double end) => !IsOnEdge(y, end) && Domain.UnboundedSideOf(y) == 0;
}
