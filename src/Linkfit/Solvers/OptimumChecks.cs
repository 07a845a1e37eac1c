using Linkfit.CompilerServices;
using Linkfit.Matrices;
using Linkfit.Numerics;

namespace Linkfit.Solvers;

/// <summary>
/// Tells whether the point at which a GLM's steps became small is a finite optimum inside the domain.
/// </summary>
internal sealed class OptimumChecks(Design design, FamilyKernel family, Resources resources)
{
    /// <summary>
    /// Far below the move that separation forces, and far above the last step of a sound fit.
    /// </summary>
    public const double MaxProvingStep = 1e-4;

    /// <summary>Past this variance inflation even QR leaves the step with too few digits to prove anything.</summary>
    private const double MaxProvingInflation = 1e20;

    /// <summary>An η within this share of η's range from the edge is on it, to the digits that are reported.</summary>
    private const double BoundaryShare = 1e-7;

    /// <summary>An η within this many of the last step from the edge may still be creeping toward it.</summary>
    private const double BoundarySteps = 100;

    /// <summary>A step that promises nothing, yet moves some η by this share of the largest, is on a plateau.</summary>
    private const double PlateauShare = 1e-3;

    /// <summary>
    /// Under separation, Newton's step always moves some η, however small the score (Stiemke's lemma, applied to the
    /// scores after the step): by about 1 under the logit and the log, and by hundredths where the tail is thinnest.
    /// So a step that moves no η proves that there is none.
    /// </summary>
    public bool RulesOutSeparation(Descent descent)
    {
        if (descent is not { Outcome: Outcome.Converged, Step: { } step, Factor.Inflation: < MaxProvingInflation })
            return false;

        // Under these links η has the units of the response, and a separated row's grows by a share of itself.
        bool etaHasUnits = family.Link is Link.Inverse or Link.InverseSquare;
        double unit = etaHasUnits ? design.BoundOnProduct(descent.At.Beta) : 1;
        return design.BoundOnProduct(step) <= MaxProvingStep * unit;
    }

    public bool IsNearBoundary(Descent descent)
    {
        EtaDomain domain = family.Domain;
        if (!domain.IsBounded)
            return false;
        RowSums sums = descent.At.Sums;
        double clearance = Math.Min(sums.LeastEta - domain.Low, domain.High - sums.GreatestEta);
        return clearance <= BoundaryShare * (sums.GreatestEta - sums.LeastEta)
            || clearance <= BoundarySteps * design.BoundOnProduct(descent.Step);
    }

    /// <summary>
    /// A likelihood that is not concave can also level off without separation, as a Gaussian's does under the log link
    /// in a group whose mean is negative.
    /// </summary>
    public bool IsOnPlateau(Descent descent)
    {
        if (family.Link == Link.Identity || descent.Step is not { } step)
            return false;
        RowSums sums = descent.At.Sums;
        double largestEta = Math.Max(Math.Abs(sums.LeastEta), Math.Max(1, Math.Abs(sums.GreatestEta)));
        double largestMove = RowPass.LargestProduct(design, step, resources);
        return largestMove > PlateauShare * largestEta;
    }
}
