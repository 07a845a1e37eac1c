using Linkfit.Matrices;
using Linkfit.Numerics;

namespace Linkfit.Solvers;

/// <summary>
/// Coefficients that may be infinite: a finite part, and directions along which the likelihood rises for ever.
/// </summary>
internal sealed record LinearPredictor(double[] Beta, double[][] Directions)
{
    /// <summary>
    /// Combinations that are zero in every training row. A row where one exceeds 1 has no determined prediction.
    /// </summary>
    public double[][] NullVectors { get; init; } = [];

    /// <summary>The predictor of some neighbouring columns, such as one parameter's.</summary>
    public LinearPredictor Within(Range columns)
    {
        return new(Beta[columns], Restricted(Directions)) { NullVectors = Restricted(NullVectors) };

        double[][] Restricted(double[][] vectors) =>
            [.. vectors.Select(vector => vector[columns]).Where(vector => vector.Any(entry => entry != 0))];
    }

    /// <summary>
    /// η for each row of a design. The first direction that moves a row by over 1 sends it to infinity.
    /// </summary>
    public double[] On(Design design, double[]? offset, Resources resources)
    {
        double[] eta = RowPass.Multiply(design, Beta, offset, resources);
        foreach (double[] direction in Directions.Reverse())
        {
            double[] margins = RowPass.Multiply(design, direction, offset: null, resources);
            for (int i = 0; i < eta.Length; i++)
            {
                if (Math.Abs(margins[i]) > 1)
                    eta[i] = Math.CopySign(double.PositiveInfinity, margins[i]);
            }
        }
        return eta;
    }

    /// <summary>
    /// As <see cref="On"/>, for rows that were not fitted: NaN where the training rows do not determine η.
    /// </summary>
    public double[] OnNew(Design design, double[]? offset, Resources resources)
    {
        double[] eta = On(design, offset, resources);
        if (NullVectors.Length == 0)
            return eta;
        double[] departures = RowPass.SquaredLengths(design, NullVectors, resources);
        for (int i = 0; i < eta.Length; i++)
        {
            if (departures[i] > 1)
                eta[i] = double.NaN;
        }
        return eta;
    }
}
