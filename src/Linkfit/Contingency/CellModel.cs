using Linkfit.Contingency;
using Linkfit.Inference;
using Linkfit.Matrices;
using Linkfit.Solvers;

namespace Linkfit;

/// <summary>Cell probabilities as a function of parameters, fitted by maximum likelihood.</summary>
public static class CellModel
{
    /// <summary>Scoring converges only linearly when the model fits badly, and each step here is cheap.</summary>
    private const int MaxIterations = 1000;

    /// <summary>An expected count below this is zero in all but name, so the optimum is not inside the range.</summary>
    private const double VanishedCount = 1e-8;

    /// <summary>A fit that failed with an expected count below this was heading for the boundary.</summary>
    private const double VanishingCount = 1e-3;

    /// <summary>Fits a model whose derivatives are taken numerically.</summary>
    /// <param name="counts">The count in each cell.</param>
    /// <param name="probabilities">The cells' probabilities at some parameters. They must sum to 1.</param>
    /// <param name="start">Parameters at which every probability is positive.</param>
    /// <param name="names">The parameters' names. By default theta1, theta2 and so on.</param>
    public static CellModelFit Fit(
        IReadOnlyList<double> counts,
        Func<double[], double[]> probabilities,
        IReadOnlyList<double> start,
        IReadOnlyList<string>? names = null
    )
    {
        Check(counts, start.Count, names);
        using var objective = new CellObjective([.. counts], probabilities, start.Count);
        Evaluation first = objective.Evaluate([.. start], Information.Expected);
        if (!first.IsValid)
            throw Error.Request($"At the start some probability is not positive. Start inside the parameters' range.");
        int[] parameters = [.. Enumerable.Range(0, start.Count)];
        Descent descent = new Newton(objective, parameters) { MaxIterations = MaxIterations }.Run(first);

        double total = counts.Sum();
        double[] expected = [.. probabilities([.. descent.At.Beta]).Select(chance => chance * total)];
        bool converged = descent.Outcome == Outcome.Converged && expected.Min() > VanishedCount;
        (TestResult pearson, TestResult ratio) = ChiSquareTests.Compare(
            counts,
            expected,
            df: counts.Count - 1 - start.Count
        );
        double[][] root = converged
            ? descent.Factor!.Inverse().Vectors
            :
            [
                [.. start.Select(_ => double.NaN)],
            ];
        FitWarning[] warnings = converged ? ChiSquareTests.SmallExpected(expected) : [Failure(expected)];
        CoefficientList estimates = ParameterList.Of(descent.Beta, root, names);
        return new(estimates, ParameterList.Covariance(root), expected, ratio, pearson, converged, warnings);
    }

    /// <summary>
    /// Hardy–Weinberg equilibrium: the genotypes AA, Aa and aa have the probabilities (1 − θ)², 2θ(1 − θ) and θ².
    /// </summary>
    public static CellModelFit HardyWeinberg(double first, double mixed, double second)
    {
        return Fit([first, mixed, second], theta => Genotypes(theta[0]), start: [0.5], names: ["theta"]);

        static double[] Genotypes(double theta) => [Math.Pow(1 - theta, 2), 2 * theta * (1 - theta), theta * theta];
    }

    private static void Check(IReadOnlyList<double> counts, int parameters, IReadOnlyList<string>? names)
    {
        if (!counts.All(count => count >= 0 && double.IsFinite(count)) || counts.Sum() == 0)
            throw Error.Data($"Counts must be finite, 0 or more, and not all 0.");
        bool isIdentifiable = parameters > 0 && parameters < counts.Count;
        bool namesMatch = names is null || names.Count == parameters;
        if (!isIdentifiable || !namesMatch)
        {
            throw Error.Request(
                $"A model of {counts.Count} cells needs from 1 to {counts.Count - 1} parameters, "
                    + $"and a name for each or none."
            );
        }
    }

    private static FitWarning Failure(double[] expected)
    {
        if (expected.Min() <= VanishingCount)
        {
            return FitWarning.Of(
                WarningCode.Boundary,
                $"The likelihood rises toward parameters at which a cell's probability is 0. "
                    + $"The estimates are near that limit, and have no standard errors."
            );
        }
        return FitWarning.Of(
            WarningCode.NotConverged,
            $"No optimum was reached. The probabilities may not determine every parameter."
        );
    }
}
