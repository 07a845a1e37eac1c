using Linkfit.CompilerServices;
using Linkfit.Matrices;
using Linkfit.Numerics;

namespace Linkfit.Solvers;

/// <summary>
/// The likelihood of a density of several parameters. It need not be concave, and it has plateaus on which a long step
/// would be stranded. So where the observed information is indefinite or its step is long, a multiple of each part's X′X
/// is added to it, as in Levenberg and Marquardt's method. That measures a step by how far it moves the η's.
/// </summary>
internal sealed class DensityObjective : Objective
{
    /// <summary>
    /// The root mean square by which a step may move an η that has no units, besides half its spread.
    /// </summary>
    private const double LongestStep = 2;

    private const double FirstDamping = 1;

    private const double DampingGrowth = 4;

    /// <summary>Each search for a damping starts this many times below the last one's.</summary>
    private const double DampingDecay = 256;

    /// <summary>Enough growth to cross 60 orders of magnitude.</summary>
    private const int MaxDampings = 100;

    private readonly PartLayout layout;
    private readonly DensityParameter[] parameters;

    // X′WX of the shared columns for the prior weights, over their total.
    private readonly double[] meanSquares;
    private double lastDamping = FirstDamping;

    public DensityObjective(Observations data, PartLayout layout, DensityKernel density, Resources resources)
        : base(data.Design.Size)
    {
        this.layout = layout;
        parameters = density.Parameters;
        Pass = new(data, layout, density, resources);
        TotalWeight = data.Weights is null ? data.Rows.Count : data.TotalWeight;
        MeanWeight = TotalWeight / data.Count;
        meanSquares = RowObjective
            .Gram(Pass.Shared.Design, i => data.WeightOf(data.Rows[i]) / TotalWeight, byQr: false, resources)
            .Matrix!;
        Free = [.. Enumerable.Range(0, Size)];
    }

    public DensityPass Pass { get; }

    public double TotalWeight { get; }

    public double MeanWeight { get; }

    /// <summary>The coefficients that may move, for which the information has to be definite.</summary>
    public int[] Free { get; set; }

    /// <summary>The mean over the rows of (x·a)(x·b) for one part.</summary>
    public double MeanProduct(int part, double[] a, double[] b)
    {
        double sum = 0;
        for (int j = layout.StartOf(part); j < layout.StartOf(part + 1); j++)
        {
            for (int k = layout.StartOf(part); k < layout.StartOf(part + 1); k++)
                sum += a[j] * MeanSquare(j, k) * b[k];
        }
        return sum;
    }

    /// <summary>Roughly the whole information about a change of 1 in a part's η, or else the total weight.</summary>
    public double CurvatureOf(int part, double[] information)
    {
        IEnumerable<int> columns = Free.Where(j => layout.Owners[j] == part);
        double largest = columns
            .Select(j => Math.Abs(information[j * Size + j]) / MeanSquare(j, j))
            .DefaultIfEmpty()
            .Max();
        return largest > 0 ? largest : TotalWeight;
    }

    public override void Dispose() => Pass.Dispose();

    protected override Evaluation Compute(double[] beta, Information information)
    {
        IrlsTotals totals = Pass.Run(beta, withMatrix: information != Information.None);
        double[]? matrix = totals.Matrix is { } observed ? ForStep(observed, beta, totals.Score) : null;
        return new(beta, information, totals.Sums, totals.Score)
        {
            Matrix = matrix,
            Undamped = matrix == totals.Matrix ? null : totals.Matrix,
            Scale = MeanWeight,
        };
    }

    private double MeanSquare(int j, int k) =>
        meanSquares[Pass.Shared.Places[j] * Pass.Shared.Design.Size + Pass.Shared.Places[k]];

    private double[] ForStep(double[] observed, double[] beta, double[] score)
    {
        if (GivesModestStep(observed, beta, score))
            return observed;

        double[] damped = new double[observed.Length];
        double damping = lastDamping / DampingDecay;
        for (
            int attempt = 0;
            attempt < MaxDampings && !GivesModestStep(Damp(observed, damping, damped), beta, score);
            attempt++
        )
        {
            damping *= DampingGrowth;
        }
        lastDamping = damping;

        // A matrix that is only just definite is nearly singular.
        return Damp(observed, 2 * damping, damped);
    }

    private double[] Damp(double[] observed, double damping, double[] damped)
    {
        observed.CopyTo(damped, 0);
        foreach (int part in layout.All)
        {
            double strength = damping * CurvatureOf(part, observed);
            for (int j = layout.StartOf(part); j < layout.StartOf(part + 1); j++)
            {
                for (int k = layout.StartOf(part); k < layout.StartOf(part + 1); k++)
                    damped[j * Size + k] += strength * MeanSquare(j, k);
            }
        }
        return damped;
    }

    private bool GivesModestStep(double[] information, double[] beta, double[] score)
    {
        Triangle factor = Triangle.Cholesky(information, Size, Free);
        if (factor.Rank < Free.Length)
            return false;
        double[] step = factor.Solve(score);
        return layout.All.All(part =>
            !parameters[part].IsUnitless
            || Math.Sqrt(MeanProduct(part, step, step)) <= LongestStep + SpreadOf(part, beta) / 2
        );
    }

    // The standard deviation of a part's Xβ. Under separation it has to grow by a share of itself at each step.
    private double SpreadOf(int part, double[] beta)
    {
        double mean = layout.HasIntercept(part)
            ? layout.ColumnsOf(part).Sum(j => MeanSquare(layout.StartOf(part), j) * beta[j])
            : 0;
        return Math.Sqrt(Math.Max(0, MeanProduct(part, beta, beta) - mean * mean));
    }
}
