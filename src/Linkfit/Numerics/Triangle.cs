namespace Linkfit.Numerics;

/// <summary>
/// A lower triangular L with LL′ equal to some rows and columns of an information matrix. Row i of L belongs to the i-th
/// column kept.
/// </summary>
internal sealed partial class Triangle : Factorisation
{
    /// <summary>Past this variance inflation the normal equations keep fewer than ten digits.</summary>
    public const double MaxInflation = 1e6;

    // L by rows, a stride apart. The stride exceeds the rank when the factorisation left columns out.
    private readonly double[] lower;
    private readonly int stride;

    // The diagonal of LL′, with an entry for each column kept.
    private readonly double[] matrixDiagonal;
    private double[]? variances;

    private Triangle(int size, int[] columns, double[] lower, int stride)
        : base(size, columns)
    {
        this.lower = lower;
        this.stride = stride;

        matrixDiagonal = new double[columns.Length];
        for (int i = 0; i < columns.Length; i++)
        {
            ReadOnlySpan<double> row = Row(i);
            matrixDiagonal[i] = VectorOps.Dot(row, row);
            PivotInflation = Math.Max(PivotInflation, matrixDiagonal[i] / (Pivot(i) * Pivot(i)));
        }
    }

    /// <summary>A lower bound on <see cref="Inflation"/> that costs nothing.</summary>
    public double PivotInflation { get; } = 1;

    public override double Inflation
    {
        get
        {
            double largest = 1;
            for (int i = 0; i < Rank; i++)
                largest = Math.Max(largest, matrixDiagonal[i] * Variances[Columns[i]]);
            return largest;
        }
    }

    /// <summary>log |LL′|.</summary>
    public double LogDeterminant => 2 * Enumerable.Range(0, Rank).Sum(i => Math.Log(Math.Abs(Pivot(i))));

    public override bool IsWellConditioned => Inflation <= MaxInflation;

    public override bool HasSoundPivots => PivotInflation <= MaxInflation;

    public override double[] Variances => variances ??= InverseDiagonal();

    public override double[] Solve(ReadOnlySpan<double> right) => Unwhiten(Whiten(right));

    public override InverseParts Inverse() => new(InverseRoot());

    public override Triangle AsTriangle(string purpose) => this;

    /// <summary>L⁻¹x, with an entry for each column kept.</summary>
    public double[] Whiten(ReadOnlySpan<double> x)
    {
        double[] z = new double[Rank];
        for (int i = 0; i < z.Length; i++)
            z[i] = (x[Columns[i]] - VectorOps.Dot(RowBeforePivot(i), z)) / Pivot(i);
        return z;
    }

    /// <summary>L′⁻¹z at full size. It overwrites z.</summary>
    public double[] Unwhiten(double[] z)
    {
        BackSubstitute(lower, stride, z);
        if (z.Length == Size)
            return z;

        double[] x = new double[Size];
        for (int i = 0; i < z.Length; i++)
            x[Columns[i]] = z[i];
        return x;
    }

    /// <summary>L′x, whose squared length is the quadratic form.</summary>
    public double[] TransposeTimes(ReadOnlySpan<double> x)
    {
        double[] z = new double[Rank];
        for (int i = 0; i < z.Length; i++)
            VectorOps.AddScaled(x[Columns[i]], Row(i), z);
        return z;
    }

    public override double DiagonalForm(ReadOnlySpan<double> x)
    {
        double sum = 0;
        for (int i = 0; i < Rank; i++)
            sum += x[Columns[i]] * matrixDiagonal[i] * x[Columns[i]];
        return sum;
    }

    /// <summary>LL′ at full size.</summary>
    public double[] ToMatrix()
    {
        double[] matrix = new double[Size * Size];
        for (int i = 0; i < Rank; i++)
        {
            for (int j = 0; j <= i; j++)
            {
                double entry = VectorOps.Dot(Row(j), Row(i));
                matrix[Columns[i] * Size + Columns[j]] = entry;
                matrix[Columns[j] * Size + Columns[i]] = entry;
            }
        }
        return matrix;
    }

    /// <summary>The least diagonal entry, with each column in the given units, or 0 if no column is kept.</summary>
    public double LeastDiagonal(double[] units)
    {
        if (Rank == 0)
            return 0;
        return matrixDiagonal.Select((entry, i) => entry / Math.Pow(units[Columns[i]], 2)).Min();
    }

    /// <summary>The columns of L′⁻¹ at full size. The inverse is the sum of their outer products.</summary>
    public double[][] InverseRoot()
    {
        double[][] vectors = new double[Rank][];
        for (int k = 0; k < vectors.Length; k++)
            vectors[k] = new double[Size];
        ForEachInverseColumn(Transpose);
        return vectors;

        void Transpose(int j, ReadOnlySpan<double> column)
        {
            for (int i = 0; i < column.Length; i++)
                vectors[j + i][Columns[j]] = column[i];
        }
    }

    /// <summary>The same transposed: for each of the matrix's columns in turn, its entry in every vector.</summary>
    public double[] InverseRootByColumn()
    {
        double[] entries = new double[Size * Rank];
        ForEachInverseColumn((j, column) => column.CopyTo(entries.AsSpan(Columns[j] * Rank + j)));
        return entries;
    }

    /// <summary>Replaces z by L′⁻¹z, for as many of the first rows of L as z has entries.</summary>
    private static void BackSubstitute(double[] lower, int stride, Span<double> z)
    {
        for (int i = z.Length - 1; i >= 0; i--)
        {
            z[i] /= lower[i * stride + i];
            if (z[i] != 0)
                VectorOps.AddScaled(-z[i], lower.AsSpan(i * stride, i), z);
        }
    }

    /// <summary>A row of L, up to and with its pivot.</summary>
    private ReadOnlySpan<double> Row(int i) => lower.AsSpan(i * stride, i + 1);

    private ReadOnlySpan<double> RowBeforePivot(int i) => lower.AsSpan(i * stride, i);

    private double Pivot(int i) => lower[i * stride + i];

    /// <summary>The squared lengths of the columns of L⁻¹.</summary>
    private double[] InverseDiagonal()
    {
        double[] squaredLengths = new double[Size];
        ForEachInverseColumn((j, column) => squaredLengths[Columns[j]] = VectorOps.Dot(column, column));
        return squaredLengths;
    }
}
