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
        int stride = columns.Length;
        double[] lower = new double[stride * stride];
        int[] kept = new int[stride];
        int rank = 0;
        double[] batch = stride > BatchSize ? new double[BatchSize * stride] : [];
        for (int first = 0; first < stride; first += BatchSize)
        {
            ReadOnlySpan<int> candidates = columns.AsSpan(first, Math.Min(BatchSize, stride - first));
            int batched = WholeSteps(rank);
            for (int v = 0; v < candidates.Length; v++)
            {
                for (int j = 0; j < batched; j++)
                    batch[v * stride + j] = matrix[candidates[v] * size + kept[j]];
            }
            SubstituteBatch(lower, stride, batch, first: 0, batched);
            for (int v = 0; v < candidates.Length; v++)
                TryAddRow(candidates[v], begun: batched == 0 ? [] : batch.AsSpan(v * stride, batched));
        }

        return new(size, rank == stride ? columns : kept[..rank], lower, stride);

        // The next row of L, by forward substitution. If its column is left out, the next one overwrites it.
        void TryAddRow(int column, ReadOnlySpan<double> begun)
        {
            Span<double> row = lower.AsSpan(rank * stride, stride);
            begun.CopyTo(row);
            for (int j = begun.Length; j < rank; j++)
            {
                double entry = matrix[column * size + kept[j]];
                double explained = VectorOps.Dot(row[..j], lower.AsSpan(j * stride, j));
                row[j] = (entry - explained) / lower[j * stride + j];
            }

            double diagonal = matrix[column * size + column];
            double squaredPivot = diagonal - VectorOps.Dot(row[..rank], row);
            bool isIndependent = squaredPivot > minShare * Math.Abs(originalDiagonal?[column] ?? diagonal);
            if (!isIndependent)
                return;

            row[rank] = Math.Sqrt(squaredPivot);
            kept[rank] = column;
            rank++;
        }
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
}
