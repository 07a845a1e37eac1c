namespace Linkfit.Numerics;

// The ways to make a factor: from a matrix, from the R of a QR factorisation, and from another factor.
// Matrices are square and stored by rows.
internal sealed partial class Triangle
{
    /// <summary>
    /// The share of its diagonal entry that a squared pivot must keep, unless the caller says otherwise. It is a few
    /// rounding errors of the subtraction that leaves the pivot, so that only a column with no digit left is dropped.
    /// </summary>
    public const double DefaultMinPivotShare = 1e-15;

    /// <summary>
    /// Only a column that keeps less than this share of its length is suspected of being mere rounding. The test costs
    /// a back substitution, which the other columns are spared.
    /// </summary>
    private const double SuspectShare = 1e-4;

    /// <summary>
    /// The caller's share is this much smaller when measured against the terms that explain a column, instead of the
    /// column itself. It is a judgement: a larger value drops real columns, and a smaller one keeps rounding.
    /// </summary>
    private const double ExplainedShareFactor = 1e-3;

    /// <summary>
    /// Factors a symmetric matrix, leaving out each column whose pivot keeps no more than a share of its diagonal.
    /// Only the lower triangle is read. If it is what an elimination left, the share is of the original diagonal.
    /// </summary>
    public static Triangle Cholesky(
        double[] matrix,
        int size,
        int[] columns,
        double minShare = DefaultMinPivotShare,
        double[]? originalDiagonal = null
    )
    {
        var factor = new GrowingFactor(matrix, size, stride: columns.Length);
        for (int first = 0; first < columns.Length; first += BatchSize)
        {
            ReadOnlySpan<int> candidates = columns.AsSpan(first, Math.Min(BatchSize, columns.Length - first));
            factor.BeginRows(candidates);
            for (int place = 0; place < candidates.Length; place++)
            {
                int column = candidates[place];
                double diagonal = originalDiagonal?[column] ?? matrix[column * size + column];
                factor.TryAddRow(column, place, leastSquaredPivot: minShare * Math.Abs(diagonal));
            }
        }
        return factor.ToTriangle();
    }

    /// <summary>
    /// Factors R′R without forming it, by reflections of some columns of R. A column is left out when what remains of
    /// it is no more than a share of its length, or is mere rounding of the columns that explain it.
    /// </summary>
    public static Triangle FromRoot(double[] upper, int size, int[] columns, double minShare = 0)
    {
        double[][] work = CopyColumns(upper, size, columns);
        int stride = columns.Length;
        double[] lower = new double[stride * stride];
        var kept = new List<int>();
        var keptLengths = new List<double>();
        for (int c = 0; c < stride; c++)
        {
            // The first entries of the column lie in the span of those kept. The rest end at its diagonal in R.
            int rank = kept.Count;
            Span<double> remainder = work[c].AsSpan(rank, columns[c] + 1 - rank);
            double length = VectorOps.Norm(work[c]);
            double remainingLength = VectorOps.Norm(remainder);
            bool isIndependent = remainingLength > minShare * length;
            if (!isIndependent)
                continue;

            if (minShare > 0 && remainingLength < SuspectShare * length)
            {
                double explainedLength = ExplainedLength(lower, stride, work[c], keptLengths);
                bool isMereRounding = remainingLength < ExplainedShareFactor * minShare * explainedLength;
                if (isMereRounding)
                    continue;
            }

            Reflect(remainder, remainingLength, laterColumns: work.AsSpan(c + 1), firstRow: rank);
            work[c].AsSpan(0, rank + 1).CopyTo(lower.AsSpan(rank * stride));
            kept.Add(columns[c]);
            keptLengths.Add(length);
        }
        return new(size, [.. kept], lower, stride);
    }

    /// <summary>The factor of LL′ − N′N for an upper triangular N, or null if that is not positive definite.</summary>
    public Triangle? Downdated(double[] upper)
    {
        // LL′ − N′N = L(I − ZZ′)L′ with Z = L⁻¹N′, so the answer is L times the factor of the matrix in the middle.
        int rank = Rank;
        double[] middle = Identity(rank);
        for (int k = 0; k < Size; k++)
        {
            double[] z = Whiten(upper.AsSpan(k * Size, Size));
            for (int i = 0; i < rank; i++)
                VectorOps.AddScaled(-z[i], z, middle.AsSpan(i * rank));
        }

        Triangle middleFactor = Cholesky(middle, rank, [.. Enumerable.Range(0, rank)]);
        if (middleFactor.Rank < rank)
            return null;

        double[] product = new double[rank * rank];
        for (int i = 0; i < rank; i++)
        {
            for (int k = 0; k <= i; k++)
                VectorOps.AddScaled(lower[i * stride + k], middleFactor.Row(k), product.AsSpan(i * rank));
        }
        return new(Size, Columns, product, stride: rank);
    }

    /// <summary>The same factor, for a larger matrix in which this one's columns have other places.</summary>
    public Triangle Within(int size, int[] places) =>
        new(size, Array.ConvertAll(Columns, j => places[j]), lower, stride);

    /// <summary>The factor of the matrix times a positive number.</summary>
    public Triangle Scaled(double factor)
    {
        double root = Math.Sqrt(factor);
        return new(Size, Columns, Array.ConvertAll(lower, value => value * root), stride);
    }

    private static double[] Identity(int size)
    {
        double[] identity = new double[size * size];
        for (int i = 0; i < size; i++)
            identity[i * size + i] = 1;
        return identity;
    }

    private static double[][] CopyColumns(double[] matrix, int size, int[] columns)
    {
        double[][] copies = new double[columns.Length][];
        for (int c = 0; c < columns.Length; c++)
        {
            double[] copy = new double[size];
            for (int i = 0; i < size; i++)
                copy[i] = matrix[i * size + columns[c]];
            copies[c] = copy;
        }
        return copies;
    }

    /// <summary>
    /// Σ |coefficient| · length, in the regression of a column on those kept. When these terms cancel, it is their size
    /// and not the column's that sets the rounding error of what remains.
    /// </summary>
    private static double ExplainedLength(double[] lower, int stride, double[] column, List<double> keptLengths)
    {
        double[] coefficients = column[..keptLengths.Count];
        BackSubstitute(lower, stride, coefficients);

        double sum = 0;
        for (int k = 0; k < coefficients.Length; k++)
            sum += Math.Abs(coefficients[k]) * keptLengths[k];
        return sum;
    }

    /// <summary>
    /// Applies to the later columns the Householder reflection that gathers the remainder of a column into its first
    /// entry, and leaves the pivot in that entry.
    /// </summary>
    private static void Reflect(
        Span<double> remainder,
        double length,
        ReadOnlySpan<double[]> laterColumns,
        int firstRow
    )
    {
        // The remainder becomes the reflector v, with v·v = −2 · pivot · v₀. The pivot's sign keeps v₀ from cancelling.
        double pivot = -Math.CopySign(length, remainder[0]);
        remainder[0] -= pivot;
        foreach (double[] column in laterColumns)
        {
            Span<double> reflected = column.AsSpan(firstRow, remainder.Length);
            double factor = VectorOps.Dot(remainder, reflected) / pivot / remainder[0];
            VectorOps.AddScaled(factor, remainder, reflected);
        }
        remainder[0] = pivot;
    }

    /// <summary>A Cholesky factor that is found a row at a time, by forward substitution.</summary>
    private sealed class GrowingFactor(double[] matrix, int size, int stride)
    {
        private readonly double[] lower = new double[stride * stride];
        private readonly int[] kept = new int[stride];
        private readonly double[] batch = stride > BatchSize ? new double[BatchSize * stride] : [];
        private int rank;

        // How many places of each row in the batch are already solved for.
        private int begun;

        /// <summary>Solves for the first places of several columns' rows together.</summary>
        public void BeginRows(ReadOnlySpan<int> columns)
        {
            begun = WholeSteps(rank);
            if (begun == 0)
                return;
            for (int place = 0; place < columns.Length; place++)
            {
                for (int j = 0; j < begun; j++)
                    batch[place * stride + j] = matrix[columns[place] * size + kept[j]];
            }
            SubstituteBatch(lower, stride, batch, first: 0, begun);
        }

        /// <summary>Finishes the row at a place in the batch. If it is left out, the next one overwrites it.</summary>
        public void TryAddRow(int column, int place, double leastSquaredPivot)
        {
            Span<double> row = lower.AsSpan(rank * stride, stride);
            if (begun > 0)
                batch.AsSpan(place * stride, begun).CopyTo(row);
            for (int j = begun; j < rank; j++)
            {
                double entry = matrix[column * size + kept[j]];
                double explained = VectorOps.Dot(row[..j], lower.AsSpan(j * stride, j));
                row[j] = (entry - explained) / lower[j * stride + j];
            }

            double squaredPivot = matrix[column * size + column] - VectorOps.Dot(row[..rank], row);
            bool isIndependent = squaredPivot > leastSquaredPivot;
            if (!isIndependent)
                return;

            row[rank] = Math.Sqrt(squaredPivot);
            kept[rank] = column;
            rank++;
        }

        public Triangle ToTriangle() => new(size, rank == stride ? kept : kept[..rank], lower, stride);
    }
}
