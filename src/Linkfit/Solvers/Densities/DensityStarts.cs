using Linkfit.CompilerServices;
using Linkfit.Matrices;
using Linkfit.Numerics;

namespace Linkfit.Solvers;

/// <summary>
/// Finds starts for a density of which nothing is known. Each parameter is offered the values that such a one usually has,
/// such as the response's mean or spread, and every combination is tried on a few rows.
/// </summary>
internal sealed class DensityStarts
{
    private const int SampledRows = 64;

    /// <summary>The responses' mean and spread are taken from up to this many rows.</summary>
    private const int SummarisedRows = 4096;

    /// <summary>A likelihood that changes by less than this share has changed only by rounding.</summary>
    private const double IdleShare = 1e-10;

    private static readonly double[] Probabilities = [0.2, 0.5, 0.8];

    // For a parameter that has nothing to do with the response's units, such as a shape.
    private static readonly double[] PositiveShapes = [1, 5];
    private static readonly double[] UnboundedShapes = [0.1, 1];

    private readonly Observations data;
    private readonly PartLayout layout;
    private readonly DensityKernel density;
    private readonly Resources resources;
    private readonly int[] sampled;
    private readonly double[] meanOffsets;

    public DensityStarts(Observations data, PartLayout layout, DensityKernel density, Resources resources)
    {
        this.data = data;
        this.layout = layout;
        this.density = density;
        this.resources = resources;
        sampled = EvenlySpaced(SampledRows);
        meanOffsets = [.. layout.All.Select(part => sampled.Average(row => data.OffsetOf(part)?[row] ?? 0))];
    }

    /// <summary>Coefficients that make every parameter about constant, the likeliest first.</summary>
    /// <param name="free">The coefficients that may be other than 0.</param>
    public IEnumerable<double[]> InOrder(int[] free)
    {
        double[] responses = [.. EvenlySpaced(SummarisedRows).Select(row => data.Y[row]).Order()];
        IEnumerable<double[]> combinations =
        [
            [],
        ];
        foreach (DensityParameter parameter in density.Parameters)
        {
            double[] etas =
            [
                .. ValuesFor(parameter, responses)
                    .Select(value => LinkFunctions.Apply(parameter.Link, value))
                    .Where(double.IsFinite)
                    .Distinct(),
            ];
            combinations = combinations.SelectMany(_ => etas, (earlier, eta) => (double[])[.. earlier, eta]);
        }

        return combinations
            .Select(etas => (Etas: etas, Height: LogLikelihoodAt(etas)))
            .Where(trial => double.IsFinite(trial.Height))
            .OrderBy(trial => HasIdleParameter(trial.Etas, trial.Height))
            .ThenByDescending(trial => trial.Height)
            .Select(trial => CoefficientsFor(trial.Etas, free));
    }

    private static double[] ValuesFor(DensityParameter parameter, double[] sorted)
    {
        if (parameter.IsProbability)
            return Probabilities;
        double mean = sorted.Average();
        double deviation = Math.Sqrt(sorted.Average(y => (y - mean) * (y - mean)));
        (double lower, double upper) = (Percentile.Of(sorted, 0.25), Percentile.Of(sorted, 0.75));
        double[] tails = [Percentile.Of(sorted, 0.05), Percentile.Of(sorted, 0.95)];
        if (parameter.Link is Link.Identity or Link.Inverse)
            return [mean, lower, upper, .. tails, deviation, Math.Log(mean), .. UnboundedShapes];
        double size = sorted.Average(Math.Abs);
        return [size, 1 / size, deviation, deviation * deviation, upper - lower, .. PositiveShapes];
    }

    private int[] EvenlySpaced(int most)
    {
        int count = Math.Min(most, data.Rows.Count);
        return [.. Enumerable.Range(0, count).Select(k => data.Rows[(int)((k + 0.5) * data.Rows.Count / count)])];
    }

    // Where the components of a mixture coincide its share has no effect, and no step would part them.
    private bool HasIdleParameter(double[] etas, double height) =>
        layout.All.Any(part =>
            density.Parameters[part].IsProbability
            && Math.Abs(LogLikelihoodAt(etas.Plus(ArrayMath.Unit(etas.Length, part))) - height)
                <= IdleShare * Math.Abs(height)
        );

    private double LogLikelihoodAt(double[] etas)
    {
        double[] own = new double[etas.Length];
        double sum = 0;
        for (int i = 0; i < sampled.Length && double.IsFinite(sum); i++)
        {
            for (int part = 0; part < own.Length; part++)
                own[part] = etas[part] + (data.OffsetOf(part)?[sampled[i]] ?? 0) - meanOffsets[part];
            sum += density.IsInDomain(own)
                ? data.WeightOf(sampled[i]) * density.RoughLogDensity(data.Y[sampled[i]], own)
                : double.NaN;
        }
        return sum;
    }

    private double[] CoefficientsFor(double[] etas, int[] free)
    {
        double[] beta = new double[data.Design.Size];
        foreach (int part in layout.All)
        {
            double[] ofOne = layout.HasIntercept(part) ? [1] : NearestToOne(part, free);
            VectorOps.AddScaled(etas[part] - meanOffsets[part], ofOne, beta.AsSpan(layout.StartOf(part)));
        }
        return beta;
    }

    // Without an intercept, the regression of a column of ones.
    private double[] NearestToOne(int part, int[] free)
    {
        Design design = layout.DesignOf(part, data.Design);
        int[] columns = [.. free.Where(j => layout.Owners[j] == part).Select(j => j - layout.StartOf(part))];
        double[] ones = [.. Enumerable.Repeat(1.0, design.RowCount)];
        return RowObjective
            .Gram(design, _ => 1, byQr: false, resources)
            .Factor(columns)
            .Solve(ColumnSums.Weighted(design, ones));
    }
}
