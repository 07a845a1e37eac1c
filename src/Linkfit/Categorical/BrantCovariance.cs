using Linkfit.CompilerServices;
using Linkfit.Fitting;
using Linkfit.Inference;
using Linkfit.Numerics;
using Linkfit.Solvers;

namespace Linkfit.Categorical;

/// <summary>
/// The joint covariance of the binary fits to the events Y ≤ j (Brant 1990). It is a sandwich whose basis is the roots
/// of the fits' own covariances, so that its meat is the identity but for the blocks between two fits.
/// </summary>
internal static class BrantCovariance
{
    /// <summary>Null unless every fit converged and has a covariance.</summary>
    public static CovarianceRoot? Of(
        Sample sample,
        GlmFit[] fits,
        JoinedCoefficient[] coefficients,
        Resources resources
    )
    {
        var covariances = new CovarianceRoot[fits.Length];
        for (int c = 0; c < fits.Length; c++)
        {
            if (fits[c] is not { Converged: true, Estimates.Covariance: { } covariance })
                return null;
            covariances[c] = covariance;
        }

        List<BasisVector> basis = [];
        for (int c = 0; c < fits.Length; c++)
        {
            foreach (double[] vector in covariances[c].Vectors)
                basis.Add(new(Index: basis.Count, Fit: c, vector));
        }

        double[][] meat = Meat(sample, fits, basis, resources);
        double[][] root = SandwichAlgebra.Root([.. basis.Select(vector => Joined(vector, coefficients))], meat);
        double[] variances = Array.ConvertAll(coefficients, own => covariances[own.Fit].Variances[own.Column]);
        return new(variances, () => new(root));
    }

    private static double[][] Meat(Sample sample, GlmFit[] fits, List<BasisVector> basis, Resources resources)
    {
        double[][] meat = [.. basis.Select(vector => ArrayMath.Unit(basis.Count, vector.Index))];
        ILookup<int, BasisVector> basisOfFit = basis.ToLookup(vector => vector.Fit);
        for (int a = 0; a < fits.Length; a++)
        {
            for (int b = a + 1; b < fits.Length; b++)
            {
                double[] between = ScoreCovariance(sample, fits[a], fits[b], resources);
                FillBlock(meat, between, basisOfFit[a], basisOfFit[b]);
            }
        }
        return meat;
    }

    // For a ≤ b the indicators have the covariance π_a(1 − π_b), and each score is (y − π) times a gain. So the scores'
    // covariance is minus the product of the lower's at y = 0 and the higher's at y = 1.
    private static double[] ScoreCovariance(Sample sample, GlmFit lower, GlmFit higher, Resources resources)
    {
        FamilyKernel family = lower.Family.Kernel;
        double[] lowerEta = lower.FittedEta;
        double[] higherEta = higher.FittedEta;
        return RowObjective.Gram(sample.Design, Weight, byQr: false, resources).Matrix!;

        double Weight(int i) =>
            -sample.WeightOf(sample.Rows[i])
            * family.At(Quantity.Score, 0, lowerEta[i])
            * family.At(Quantity.Score, 1, higherEta[i]);
    }

    private static void FillBlock(
        double[][] meat,
        double[] scoreCovariance,
        IEnumerable<BasisVector> rows,
        IEnumerable<BasisVector> columns
    )
    {
        foreach (BasisVector row in rows)
        {
            double[] image = SandwichAlgebra.Multiply(scoreCovariance, row.Values);
            foreach (BasisVector column in columns)
            {
                double entry = VectorOps.Dot(image, column.Values);
                meat[row.Index][column.Index] = entry;
                meat[column.Index][row.Index] = entry;
            }
        }
    }

    // The vector over the joined model's coefficients, which is zero at those of the other fits.
    private static double[] Joined(BasisVector vector, JoinedCoefficient[] coefficients) =>
        Array.ConvertAll(coefficients, own => own.Fit == vector.Fit ? own.Sign * vector.Values[own.Column] : 0);

    /// <summary>A vector of the root of one fit's covariance, with its place among those of all fits.</summary>
    private sealed record BasisVector(int Index, int Fit, double[] Values);
}
