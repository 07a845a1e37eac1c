using Linkfit.Numerics;

namespace Linkfit.Matrices;

/// <summary>
/// Factors an information by eliminating its absorbed factors first. What is left for the other columns is the Schur
/// complement S = X′WX − X′WZ·A⁻¹·Z′WX, whose inverse is exactly their block of the whole inverse.
/// </summary>
internal sealed class BlockFactorisation : Factorisation
{
    /// <summary>
    /// Only the reference level's rows determine the intercept, so a million levels inflate its variance a millionfold
    /// with no harm to the rest. This leaves it seven digits.
    /// </summary>
    public const double MaxInflation = 1e9;

    /// <summary>Enough levels for their variances to be worth a thread.</summary>
    private const int LevelsPerChunk = 256;

    private readonly BlockInformation blocks;
    private readonly Absorption absorption;
    private readonly Triangle complement;
    private readonly double[] restDiagonal;
    private readonly double[]? ridge;

    private BlockFactorisation(
        BlockInformation blocks,
        LevelBlock levels,
        Triangle complement,
        double[] restDiagonal,
        double[]? ridge
    )
        : base(blocks.Absorption.Design.Size, KeptColumns(blocks.Absorption, levels, complement))
    {
        this.blocks = blocks;
        absorption = blocks.Absorption;
        Levels = levels;
        this.complement = complement;
        this.restDiagonal = restDiagonal;
        this.ridge = ridge;
        Inflation = complement.Columns.Select(j => restDiagonal[j] * complement.Variances[j]).Append(1).Max();
    }

    private Resources Resources { get; init; }

    public LevelBlock Levels { get; }

    public Absorption Absorption => absorption;

    public override double Inflation { get; }

    public override bool IsWellConditioned => Inflation <= MaxInflation && Levels.IsAccurate;

    public override bool HasSoundPivots => IsWellConditioned;

    /// <summary>With several factors, each level's variance would take an iteration of its own, and is NaN.</summary>
    public override double[] Variances => field ??= absorption.Join(complement.Variances, LevelVariances());

    /// <summary>
    /// Leaves out each level with no weight, and each other column that keeps no more than a share of its own.
    /// </summary>
    public static BlockFactorisation Of(
        BlockInformation blocks,
        int[] columns,
        double[]? ridge,
        Resources resources,
        double minShare = Triangle.DefaultMinPivotShare
    )
    {
        Absorption absorption = blocks.Absorption;
        double[] wanted = new double[absorption.Design.Size];
        foreach (int j in columns)
            wanted[j] = 1;
        double[] levelRidge = ridge is null ? new double[absorption.Levels] : absorption.ByLevel(ridge);
        var levels = new LevelBlock(
            blocks,
            Array.ConvertAll(absorption.ByLevel(wanted), flag => flag > 0),
            levelRidge,
            resources
        );

        int width = absorption.Width;
        double[] matrix = [.. blocks.Rest];
        double[] diagonal = new double[width];
        for (int j = 0; j < width; j++)
        {
            matrix[j * width + j] += ridge?[absorption.Rest.Columns[j]] ?? 0;
            diagonal[j] = matrix[j * width + j];
        }
        new ExplainedByLevels(blocks, levels).SubtractFrom(matrix, resources);
        Triangle complement = Triangle.Cholesky(matrix, width, absorption.Rest.PlacesOf(columns), minShare, diagonal);
        return new(blocks, levels, complement, diagonal, ridge) { Resources = resources };
    }

    public override double[] Solve(ReadOnlySpan<double> right)
    {
        double[] ofLevelsAlone = Levels.Solve(absorption.ByLevel(right));
        double[] restRight = absorption.Rest.Pick<double>([.. right]);
        for (int level = 0; level < ofLevelsAlone.Length; level++)
            VectorOps.AddScaled(-ofLevelsAlone[level], blocks.CrossRow(level), restRight);

        double[] ofRest = complement.Solve(restRight);
        return absorption.Join(ofRest, ofLevelsAlone.Plus(Levels.Cancelling(ofRest)));
    }

    public override double DiagonalForm(ReadOnlySpan<double> x)
    {
        double sum = 0;
        foreach (int j in complement.Columns)
            sum += Math.Pow(x[absorption.Rest.Columns[j]], 2) * restDiagonal[j];
        foreach ((int level, double value) in absorption.ByLevel(x).Index())
            sum += Levels.IsKept(level) ? value * value * Levels.Diagonal[level] : 0;
        return sum;
    }

    public override InverseParts Inverse()
    {
        double[][] vectors = Array.ConvertAll(complement.InverseRoot(), WithCancellingLevels);
        double[] diagonal = absorption.IsIterative ? UnknownWhereKept() : Levels.InverseDiagonal;
        return new(vectors, absorption.Join(new double[absorption.Width], diagonal));
    }

    /// <summary>
    /// The diagonal of A stands in for several factors' block, which slightly understates their shrinkage.
    /// </summary>
    public override double Shrinkage(double[] ridge)
    {
        if (!absorption.IsIterative)
            return base.Shrinkage(ridge);
        return VectorOps.Dot(ridge, absorption.Join(complement.Variances, Levels.InverseDiagonal));
    }

    public override Triangle AsTriangle(string purpose)
    {
        if (Size > Limits.Coefficients)
            throw Limits.TooManyFor(purpose, Size);

        double[] matrix = new double[Size * Size];
        int[] restColumns = absorption.Rest.Columns;
        for (int j = 0; j < restColumns.Length; j++)
            SetRow(restColumns[j], blocks.Rest.AsSpan(j * restColumns.Length, restColumns.Length));
        foreach ((int level, int column) in absorption.LevelColumns.Index().Where(level => Levels.IsKept(level.Index)))
        {
            SetRow(column, blocks.CrossRow(level));
            matrix[column * Size + column] = blocks.LevelWeights[level];
        }
        foreach (int j in Columns)
            matrix[j * Size + j] += ridge?[j] ?? 0;
        return Triangle.Cholesky(matrix, Size, Columns);

        void SetRow(int row, ReadOnlySpan<double> values)
        {
            for (int j = 0; j < values.Length; j++)
                matrix[row * Size + restColumns[j]] = matrix[restColumns[j] * Size + row] = values[j];
        }
    }

    /// <summary>
    /// The v with Xv = 0, for a column of the rest that was left out: 1 there, and 0 at the others left out.
    /// </summary>
    public double[] NullVector(int column, double[] complementColumn)
    {
        double[] v = complement.Solve(complementColumn).Times(-1);
        v[absorption.Rest.PlacesOf([column])[0]] = 1;
        return WithCancellingLevels(v);
    }

    /// <summary>A column of S.</summary>
    public double[] ComplementColumn(int column)
    {
        int place = absorption.Rest.PlacesOf([column])[0];
        double[] values = blocks.Rest.AsSpan(place * absorption.Width, absorption.Width).ToArray();
        for (int level = 0; level < absorption.Levels; level++)
        {
            double slope = Levels.RegressionScale(level) * Levels.RegressionRow(level)[place];
            if (slope != 0)
                VectorOps.AddScaled(-slope, blocks.CrossRow(level), values);
        }
        return values;
    }

    private static int[] KeptColumns(Absorption absorption, LevelBlock levels, Triangle complement)
    {
        int[] columns =
        [
            .. complement.Columns.Select(j => absorption.Rest.Columns[j]),
            .. absorption.LevelColumns.Where((_, level) => levels.IsKept(level)),
        ];
        Array.Sort(columns);
        return columns;
    }

    private double[] WithCancellingLevels(double[] ofRest) => absorption.Join(ofRest, Levels.Cancelling(ofRest));

    private double[] UnknownWhereKept() =>
        Array.ConvertAll(Levels.InverseDiagonal, value => value > 0 ? double.NaN : 0);

    // 1/d + γ′S⁻¹γ, for a level's diagonal d and its row γ of the regression.
    private double[] LevelVariances()
    {
        if (absorption.IsIterative)
            return UnknownWhereKept();

        double[] rootByColumn = complement.InverseRootByColumn();
        double[] variances = [.. Levels.InverseDiagonal];
        int chunks = (variances.Length + LevelsPerChunk - 1) / LevelsPerChunk;
        Chunks.Run(chunks, Resources, (_, chunk) => AddRegressionVariances(chunk, rootByColumn, variances));
        return variances;
    }

    private unsafe void AddRegressionVariances(int chunk, double[] rootByColumn, double[] variances)
    {
        int rank = complement.Rank;
        int[] places = new int[absorption.Width];
        fixed (double* root = rootByColumn)
        fixed (double* values = new double[places.Length])
        fixed (nint* rows = new nint[places.Length])
        {
            for (
                int level = chunk * LevelsPerChunk;
                level < Math.Min(variances.Length, (chunk + 1) * LevelsPerChunk);
                level++
            )
            {
                ReadOnlySpan<double> slopes = Levels.RegressionRow(level);
                int count = ArrayMath.PlacesOfNonZeros(slopes, places);
                for (int k = 0; k < count; k++)
                {
                    rows[k] = (nint)(root + (long)places[k] * rank);
                    values[k] = slopes[places[k]] * Levels.RegressionScale(level);
                }
                variances[level] += VectorOps.Best.SquaredLengthOfSum((double**)rows, values, count, rank);
            }
        }
    }
}
