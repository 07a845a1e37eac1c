using Linkfit.Numerics;

namespace Linkfit.Solvers;

/// <summary>
/// An information matrix that is carried from point to point, and corrected on the way, to save forming it.
/// </summary>
internal sealed class KeptInformation(int size)
{
    /// <summary>Over a step with a smaller decrement, the change in the score is mostly rounding.</summary>
    private const double MinUpdatingDecrement = 1e-9;

    /// <summary>A curvature that is off by this factor means a matrix too stale for one update to mend.</summary>
    private const double MaxCurvatureRatio = 2;

    private Evaluation? last;

    /// <summary>The information, with the ridge of the last point.</summary>
    public double[] Matrix => field ??= new double[size * size];

    public int Size => size;

    public double Diagonal(int j) => Matrix[j * size + j];

    public Span<double> Row(int j) => Matrix.AsSpan(j * size, size);

    public void StartFrom(double[] matrix) => matrix.CopyTo(Matrix, 0);

    /// <summary>Takes a point's own information if it has one, and otherwise brings the kept one up to date.</summary>
    public void MoveTo(Evaluation at)
    {
        if (at.Matrix is not null)
        {
            StartFrom(at.Matrix);
        }
        else if (last is not null)
        {
            if (last.Ridge != at.Ridge)
                ChangeRidge(last, at);
            UpdateAlongStep(last, at);
        }
        last = at;
    }

    private static double RidgeOf(Evaluation at, int j) => at.Ridge?[j] ?? 0;

    private void ChangeRidge(Evaluation from, Evaluation to)
    {
        for (int j = 0; j < size; j++)
            Row(j)[j] += RidgeOf(to, j) - RidgeOf(from, j);
    }

    // A kept matrix goes stale mostly along the direction of travel, and a BFGS update mends just that.
    private void UpdateAlongStep(Evaluation from, Evaluation to)
    {
        double[] step = to.Beta.Minus(from.Beta);
        double[] seenFall = new double[size];
        double[] foreseenFall = new double[size];
        for (int j = 0; j < size; j++)
        {
            // The first score is restated under the second point's ridge.
            seenFall[j] = from.Score[j] - to.Score[j] + (RidgeOf(from, j) - RidgeOf(to, j)) * from.Beta[j];
            foreseenFall[j] = VectorOps.Dot(step, Row(j));
        }
        double seenCurvature = VectorOps.Dot(step, seenFall);
        double foreseenCurvature = VectorOps.Dot(step, foreseenFall);
        bool isMeasurable = foreseenCurvature > MinUpdatingDecrement * to.Scale;
        bool isPlausible = seenCurvature / foreseenCurvature is > 1 / MaxCurvatureRatio and < MaxCurvatureRatio;
        if (!isMeasurable || !isPlausible)
            return;

        for (int j = 0; j < size; j++)
        {
            VectorOps.AddScaled(seenFall[j] / seenCurvature, seenFall, Row(j));
            VectorOps.AddScaled(-foreseenFall[j] / foreseenCurvature, foreseenFall, Row(j));
        }
    }
}
