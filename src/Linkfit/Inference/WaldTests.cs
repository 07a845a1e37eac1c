using Linkfit.Fitting;
using Linkfit.Inference;
using Linkfit.Numerics;

namespace Linkfit;

/// <summary>
/// Wald tests of linear hypotheses. They use the fit's covariance, so a sandwich one if it was given one.
/// </summary>
public static class WaldTests
{
    /// <summary>
    /// A contrast with less of its standard error to itself follows from those before it, to within rounding.
    /// </summary>
    private const double MinOwnShare = 1e-11;

    /// <summary>
    /// Tests equations jointly, such as "width = 0" and "2*age - weight = 1". A lone side is set equal to 0.
    /// </summary>
    public static TestResult WaldTest(this ModelFit fit, params IEnumerable<string> equations)
    {
        List<double[]> contrasts = [];
        List<double> values = [];
        foreach (string equation in equations)
        {
            (double[] contrast, double value) = HypothesisParser.Parse(equation, fit.Coefficients);
            contrasts.Add(contrast);
            values.Add(value);
        }
        return Test(fit.Estimates, contrasts, values);
    }

    /// <summary>Tests Cβ = c.</summary>
    /// <param name="fit">The model.</param>
    /// <param name="contrasts">The rows of C, each with a value for every coefficient.</param>
    /// <param name="values">c, which is zero by default.</param>
    public static TestResult WaldTest(
        this ModelFit fit,
        IReadOnlyList<double[]> contrasts,
        IReadOnlyList<double>? values = null
    )
    {
        int size = fit.Coefficients.Count;
        bool contrastsAreValid = contrasts.All(row => row.Length == size && row.All(double.IsFinite));
        values ??= new double[contrasts.Count];
        if (!contrastsAreValid || values.Count != contrasts.Count)
        {
            throw Error.Request(
                $"Each contrast needs {size} finite numbers, one for each coefficient, "
                    + $"and there must be a value for each contrast."
            );
        }
        return Test(fit.Estimates, contrasts, values);
    }

    /// <summary>(Cβ − c)′(CΣC′)⁻¹(Cβ − c), from a QR of C times the root of Σ, so that CΣC′ is never formed.</summary>
    internal static TestResult Test(
        Estimates estimates,
        IReadOnlyList<double[]> contrasts,
        IReadOnlyList<double> values
    )
    {
        if (contrasts.Count == 0)
            throw Error.Request($"A Wald test needs at least one hypothesis.");

        int[] levels = LevelsIn(estimates, contrasts);
        var contrastRoots = new GrowingQr();
        double[] gaps = new double[contrasts.Count];
        for (int k = 0; k < gaps.Length; k++)
        {
            double[] contrast = contrasts[k];
            CheckStandardErrors(estimates, contrast);
            double[]? root = estimates.Covariance?.Parts is { } parts ? RootOf(contrast, parts, levels) : null;
            if (root is null || !contrastRoots.TryAdd(root, MinOwnShare))
            {
                throw Error.Request(
                    $"Hypothesis {k + 1} names no coefficient, or follows from those before it, "
                        + $"or has no variance under this covariance. Remove it."
                );
            }
            gaps[k] = VectorOps.Dot(contrast, estimates.Predictor.Beta) - values[k];
        }
        double chiSquare = Math.Pow(VectorOps.Norm(contrastRoots.Whiten(gaps)), 2);
        return TestResult.Of(chiSquare, gaps.Length, estimates.TestDf);
    }

    // The absorbed levels that some contrast involves. Each adds a part of its own to the covariance.
    private static int[] LevelsIn(Estimates estimates, IReadOnlyList<double[]> contrasts)
    {
        if (estimates.Covariance?.Parts.Diagonal is not { } diagonal)
            return [];
        int[] levels =
        [
            .. Enumerable.Range(0, diagonal.Length).Where(j => diagonal[j] != 0 && contrasts.Any(row => row[j] != 0)),
        ];
        if (Array.FindIndex(levels, j => double.IsNaN(diagonal[j])) is int unknown and >= 0)
        {
            throw Error.Request(
                $"{estimates.Names[levels[unknown]]} is one of very many levels, whose covariances this fit does not "
                    + $"hold, so it has no Wald test."
            );
        }
        return levels;
    }

    private static double[] RootOf(double[] contrast, InverseParts covariance, int[] levels) =>
        [
            .. covariance.Vectors.Select(vector => VectorOps.Dot(contrast, vector)),
            .. levels.Select(j => contrast[j] * Math.Sqrt(covariance.Diagonal![j])),
        ];

    private static void CheckStandardErrors(Estimates estimates, double[] contrast)
    {
        for (int j = 0; j < contrast.Length; j++)
        {
            if (contrast[j] != 0 && double.IsNaN(estimates.StdError(j)))
            {
                throw Error.Request(
                    $"{estimates.NameOf(j)} has no standard error in this fit, so it has no Wald test."
                );
            }
        }
    }
}
