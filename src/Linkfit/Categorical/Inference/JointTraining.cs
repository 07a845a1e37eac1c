using Linkfit.Numerics;
using Linkfit.Solvers;

namespace Linkfit.Categorical;

/// <summary>How a joint likelihood was solved, for the inference that must go back to it.</summary>
internal sealed record JointTraining(JointProblem Problem, ShownCoefficients Shown, Solution Solution)
{
    /// <summary>The information among the coefficients shown, if it was formed.</summary>
    public Triangle? Information()
    {
        if (Solution is not { Outcome: Outcome.Converged, Factor: Triangle factor })
            return null;

        double[] whole = factor.ToMatrix();
        double[] shown = [.. Shown.Indices.SelectMany(_ => Shown.Indices, (j, k) => whole[j * factor.Size + k])];
        int[] columns =
        [
            .. Enumerable.Range(0, Shown.Indices.Length).Where(k => factor.Columns.Contains(Shown.Indices[k])),
        ];
        return Triangle.Cholesky(shown, Shown.Indices.Length, columns);
    }
}
