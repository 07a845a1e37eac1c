using Linkfit.CompilerServices;
using Linkfit.Matrices;
using Linkfit.Numerics;
using Linkfit.Solvers;

namespace Linkfit.Sql;

/// <summary>One IRLS pass as aggregate queries, for the same Newton driver that fits in memory.</summary>
/// <param name="problem">The model.</param>
/// <param name="rows">The rows to sum over.</param>
/// <param name="observations">How many observations those rows stand for.</param>
internal sealed class SqlObjective(SqlProblem problem, Scan rows, double observations) : Objective(problem.Design.Size)
{
    /// <summary>
    /// Past this many coefficients the information's p²/2 sums are judged dearer than the extra steps of a stale one.
    /// </summary>
    private const int MaxCheapSize = 15;

    // An engine adds in any order and one row at a time, so its sums are noisier than those in memory. These three are
    // margins on that noise: too little makes a line search refuse a good step, and too much lets it take a bad one.

    /// <summary>How many times the noise in memory is allowed, however few the rows.</summary>
    private const double BaseNoise = 10;

    /// <summary>Independent roundings grow as √n, which is divided by this.</summary>
    private const double RandomNoiseDivisor = 10;

    /// <summary>
    /// When few distinct terms repeat, as in a null model, the roundings do not cancel and grow as n.
    /// </summary>
    private const double SystematicNoiseDivisor = 200;

    /// <summary>
    /// A cell of a result costs about as much as so many entries of a row, so a grid has at most this share of the
    /// rows.
    /// </summary>
    private const double RowsPerCell = 128;

    private const double LeastMaxCells = 4000;

    /// <summary>Larger tables of sums leave the processor's cache.</summary>
    private const double GreatestMaxCells = 30_000;

    /// <summary>One grid with every sum in each cell may have this many times as many numbers.</summary>
    private const double NumbersPerCell = 32;

    /// <summary>
    /// Between two samples a loss differs by about its terms over √n. This turns that into units of rounding.
    /// </summary>
    private const double SamplingNoise = 1e15;

    private readonly FamilyKernel family = problem.Kernel;

    /// <summary>The objective over all the rows in use.</summary>
    public SqlObjective(SqlProblem problem)
        : this(problem, problem.Frame.RowsInUse, problem.Observations) { }

    /// <summary>Whether only the intercept's score and information are wanted, as for the null model.</summary>
    public bool InterceptOnly { get; init; }

    public override bool HasOneInformation => family.IsCanonical;

    public override bool InformationIsCostly => Size > MaxCheapSize && !InterceptOnly;

    private double NoiseFactor => rows.IsUnsteady ? SamplingNoise / Math.Sqrt(rows.Count) : NoiseOfSums(rows.Count);

    private double MaxCells => Math.Clamp(rows.Count / RowsPerCell, LeastMaxCells, GreatestMaxCells);

    /// <summary>As in memory, a large fit whose every column has much information may stop a pass sooner.</summary>
    public override double ExtraTolerances(Factorisation factor, double scale) =>
        rows.Count < RowObjective.CostlyRows
            ? 0
            : RowObjective.ExtraTolerancesFor(factor, scale, bounds: [.. Enumerable.Repeat(1.0, Size)]);

    public override void Dispose() { }

    protected override Evaluation Compute(double[] beta, Information information)
    {
        SqlNumber eta = problem.Eta(beta);
        SqlNumber rowWeight = problem.Frame.Weight;
        RowFormulas<SqlNumber> row = family.Formulas(problem.Frame.Y, eta, 1);
        RowTerms<SqlNumber> terms = row.Terms;
        SqlNumber rowScore = (rowWeight * terms.Score).Stored();
        SqlNumber curvature = information == Information.Observed ? terms.Curvature : terms.Information;
        SqlNumber workingWeight = (rowWeight * curvature).Stored();

        var sums = new CellSums();
        Func<RowSums> readSums = AskForSums(sums, eta, row, rowScore);
        Func<(double[], double[]?)> readProducts = InterceptOnly
            ? AskForIntercept(sums, rowScore, workingWeight)
            : new SqlCrossProducts(
                problem.Design,
                rowScore,
                information == Information.None ? null : workingWeight,
                sums,
                MaxCells
            ).Read;
        sums.Run(rows, maxNumbers: NumbersPerCell * MaxCells);

        (double[] score, double[]? matrix) = readProducts();
        return Assemble(beta, information, readSums(), score, matrix);
    }

    /// <summary>How many times the rounding of a sum in memory an engine's sum of so many rows may have.</summary>
    private static double NoiseOfSums(long count) =>
        BaseNoise + Math.Sqrt(count) / RandomNoiseDivisor + count / SystematicNoiseDivisor;

    private Evaluation Assemble(double[] beta, Information information, RowSums sums, double[] score, double[]? matrix)
    {
        bool isValid = double.IsFinite(sums.Loss + score.Sum() + (matrix?.Sum() ?? 0));
        RowSums reported = sums with
        {
            Loss = isValid ? sums.Loss : double.NaN,
            Magnitude = sums.Magnitude * NoiseFactor,
        };
        return new(beta, information, reported, score)
        {
            Matrix = matrix,
            Scale = double.MinNumber(sums.Pearson, sums.Magnitude) / observations,
        };
    }

    // The range of η is no sum, so a row outside the domain spoils the loss in its place.
    private Func<RowSums> AskForSums(CellSums sums, SqlNumber eta, RowFormulas<SqlNumber> row, SqlNumber rowScore)
    {
        RowTerms<SqlNumber> terms = row.Terms;
        Func<double> loss = sums.Total(WithinDomain(eta, problem.Frame.Weight * problem.Excess(row)).Stored());
        Func<double> magnitude = sums.Total((problem.Frame.Weight * terms.Magnitude).Stored());

        // A dispersion of 1 needs no estimate: each observation is expected to add 1 to Pearson's X².
        Func<double> pearson = () => observations;
        if (family.EstimatesDispersion)
        {
            SqlNumber squaredResidual = rowScore * terms.Score / terms.Information;
            pearson = sums.Total(SqlNumber.WhereZero(rowScore, then: 0, otherwise: squaredResidual).Stored());
        }
        return () => RowSums.Empty with { Loss = loss(), Magnitude = magnitude(), Pearson = pearson() };
    }

    private SqlNumber WithinDomain(SqlNumber eta, SqlNumber value)
    {
        if (double.IsFinite(family.Domain.Low))
            value = SqlNumber.WhereLess(family.Domain.Low, eta, then: value, otherwise: double.NaN);
        if (double.IsFinite(family.Domain.High))
            value = SqlNumber.WhereLess(eta, family.Domain.High, then: value, otherwise: double.NaN);
        return value;
    }

    private Func<(double[], double[]?)> AskForIntercept(CellSums sums, SqlNumber rowScore, SqlNumber workingWeight)
    {
        Func<double> slope = sums.Total(rowScore);
        Func<double> curvature = sums.Total(workingWeight);
        return () => ([slope(), .. new double[Size - 1]], [curvature(), .. new double[Size * Size - 1]]);
    }
}
