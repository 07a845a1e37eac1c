using Linkfit.Numerics;

namespace Linkfit.Solvers;

/// <summary>
/// Decides from the Newton decrement whether a fit is done. Over the dispersion, the decrement is the squared length of
/// the next step in standard errors, so the rule does not depend on the units of the columns or of the response.
/// </summary>
internal readonly struct StoppingRule
{
    /// <summary>
    /// The decrement at which the next step is 1e-7 standard errors. That step is then taken as well.
    /// </summary>
    public const double Tolerance = 1e-14;

    /// <summary>
    /// A decrement that has stopped falling may be this many thresholds: a step a hundred times as long.
    /// </summary>
    private const double StallAllowance = 1e4;

    // An ill-conditioned fit is accepted if its next step is within the sum of these three.

    /// <summary>A thousandth of a standard error, squared.</summary>
    private const double IllConditionedTolerance = 1e-6;

    /// <summary>
    /// A change in the tenth digit of Xβ, squared, for a perfect fit, whose standard errors are zero.
    /// </summary>
    private const double PredictorTolerance = 1e-20;

    /// <summary>A change in the thirteenth digit of the loss's terms, squared, for when Xβ is zero as well.</summary>
    private const double LossTolerance = 1e-26;

    private readonly double stallThreshold;

    private StoppingRule(double threshold, double stallThreshold)
    {
        Threshold = threshold;
        this.stallThreshold = stallThreshold;
    }

    /// <summary>The decrement that counts as zero.</summary>
    public double Threshold { get; }

    /// <summary>The rule for a result that will be reported.</summary>
    public static StoppingRule Final(in NewtonStep step, Objective objective)
    {
        Evaluation at = step.From;
        double negligible = NegligibleDecrement(at, step.SquaredTerms);
        double extra = Tolerance * at.Scale * objective.ExtraTolerances(step.Factor, at.Scale);
        return new(negligible + extra, StallAllowance * negligible);
    }

    /// <summary>The rule for a start or an inner stage, whose caller knows how near is near enough.</summary>
    public static StoppingRule Approximate(double threshold) => new(threshold, StallAllowance * threshold);

    /// <summary>The tolerance in the units of the loss, or what rounding β leaves when the fit is perfect.</summary>
    public static double NegligibleDecrement(Evaluation at, double squaredTerms) =>
        Tolerance * at.Scale + Evaluation.SquaredRounding * (at.Beta.Length * squaredTerms + at.Sums.Magnitude);

    /// <summary>
    /// Whether an ill-conditioned fit has really arrived. When the terms of Xβ cancel to almost nothing, their rounding
    /// widens the threshold so much that the steps can stop well short of the optimum.
    /// </summary>
    public static bool IsNearDespiteRounding(in NewtonStep step)
    {
        Evaluation at = step.From;
        double squaredPredictor = step.Factor is Triangle root
            ? Math.Pow(VectorOps.Norm(root.TransposeTimes(at.Beta)), 2)
            : 0;
        double allowed =
            IllConditionedTolerance * at.Scale
            + PredictorTolerance * squaredPredictor
            + LossTolerance * at.Sums.Magnitude;
        return step.Decrement <= allowed;
    }

    public bool IsNegligible(double decrement) => decrement <= Threshold;

    /// <summary>
    /// Whether the decrement is small and has stopped falling, so that more steps would only stir the rounding.
    /// </summary>
    public bool HasStalledAtRounding(double decrement, double previous) =>
        decrement >= previous && decrement <= stallThreshold;
}
