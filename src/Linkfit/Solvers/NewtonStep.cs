using Linkfit.Numerics;

namespace Linkfit.Solvers;

/// <summary>The step I⁻¹u from a point, for its score u and the factor of an information I.</summary>
internal readonly struct NewtonStep
{
    public NewtonStep(Evaluation from, Factorisation factor)
    {
        From = from;
        Factor = factor;
        Direction = factor.Solve(from.Score);
        Decrement = VectorOps.Dot(Direction, from.Score);
        SquaredTerms = factor.DiagonalForm(from.Beta);
    }

    public Evaluation From { get; }

    public Factorisation Factor { get; }

    public double[] Direction { get; }

    /// <summary>
    /// u′I⁻¹u: the fall in deviance that the step promises, and φ times its squared length in standard errors.
    /// </summary>
    public double Decrement { get; }

    /// <summary>
    /// Σ Iⱼⱼβⱼ²: the weighted squares of the terms of Xβ before they cancel, which its rounding follows.
    /// </summary>
    public double SquaredTerms { get; }

    /// <summary>A descent that ends where this step would begin.</summary>
    public Descent Stop(Outcome outcome, int iterations) =>
        new(outcome, From, iterations) { Factor = Factor, Step = Direction };
}
