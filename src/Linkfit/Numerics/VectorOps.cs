namespace Linkfit.Numerics;

/// <summary>The loops over columns, at the widest vector that the hardware has.</summary>
/// <remarks>
/// A block holds its columns one after another, <c>stride</c> doubles apart. Its <c>rows</c>, like any
/// <c>paddedCount</c>, must be a multiple of <see cref="Hardware.MaxLanes"/>. A plain <c>count</c> may be any number.
/// </remarks>
internal abstract unsafe class VectorOps
{
    public static readonly VectorOps Best = ForLanes(Hardware.Lanes);

    public static VectorOps ForLanes(int lanes) =>
        lanes switch
        {
            8 => new VectorOps<Lanes512>(),
            4 => new VectorOps<Lanes256>(),
            2 => new VectorOps<Lanes128>(),
            _ => new VectorOps<Scalar>(),
        };

    /// <summary>
    /// a · b over the length of a. The span b may be longer, and slicing it checks that it is not shorter.
    /// </summary>
    public static double Dot(ReadOnlySpan<double> a, ReadOnlySpan<double> b)
    {
        fixed (double* aStart = a)
        fixed (double* bStart = b[..a.Length])
            return Best.Dot(aStart, bStart, a.Length);
    }

    /// <summary>target += factor · source, over the length of the source. The target may be longer.</summary>
    public static void AddScaled(double factor, ReadOnlySpan<double> source, Span<double> target)
    {
        fixed (double* sourceStart = source)
        fixed (double* targetStart = target[..source.Length])
            Best.AddScaled(factor, sourceStart, targetStart, source.Length);
    }

    /// <summary>The Euclidean length.</summary>
    public static double Norm(ReadOnlySpan<double> a) => Math.Sqrt(Dot(a, a));

    /// <summary>Σ a[i] · b[i].</summary>
    public abstract double Dot(double* a, double* b, int count);

    /// <summary>target += factor · source.</summary>
    public abstract void AddScaled(double factor, double* source, double* target, int count);

    /// <summary>The squared length of Σ factors[k] · vectors[k], over some terms.</summary>
    public abstract double SquaredLengthOfSum(double** vectors, double* factors, int terms, int count);

    /// <summary>product[i] = a[i] · b[i].</summary>
    public abstract void Multiply(double* a, double* b, double* product, int count);

    /// <summary>
    /// Copies, and meanwhile asks for the values at <paramref name="ahead"/> to be brought into cache.
    /// </summary>
    public abstract void Copy(double* source, double* target, int count, double* ahead);

    /// <summary>Replaces each value by its exponential.</summary>
    public abstract void Exp(double* values, int paddedCount);

    /// <summary>The least and greatest value, or NaNs if any value is not finite.</summary>
    public abstract (double Least, double Greatest) Range(double* values, int count);

    /// <summary>η += Xβ for a padded block of columns <paramref name="stride"/> apart.</summary>
    public abstract void AddProduct(double* x, int stride, int columns, double* beta, double* eta, int rows);

    /// <summary>
    /// As <see cref="AddProduct"/> for four sets of coefficients and four columns of η, reading X once. The block is
    /// padded to a multiple of four columns, and so is each set.
    /// </summary>
    public abstract void AddFourProducts(
        double* x,
        int stride,
        int columns,
        double* beta,
        int betaStride,
        double* eta,
        int rows
    );

    /// <summary>
    /// sums += X′u. The block is padded to a multiple of four columns, and so is <paramref name="sums"/>.
    /// </summary>
    public abstract void AddTransposed(double* x, int stride, int columns, double* u, double* sums, int rows);

    /// <summary>
    /// sums[i, j] += Σ a_i·b_j for four columns of a and a multiple of four of b: a register tile, so that each
    /// value loaded is used four times. Each tile meanwhile fetches one of the columns <paramref name="ahead"/> into
    /// cache, unless its address there is 0.
    /// </summary>
    public abstract void AddCrossProducts(
        double* a,
        double* b,
        int stride,
        int columns,
        double* sums,
        int sumsStride,
        int rows,
        ReadOnlySpan<nint> ahead = default
    );

    /// <summary>
    /// Adds each of <paramref name="count"/> rows, times its factor unless those are null, to the row of the sums that
    /// its target names. The rows lie one after another, each of a padded <paramref name="width"/>.
    /// </summary>
    public abstract void AddRows(
        double* rows,
        int width,
        double* factors,
        int* targets,
        double* sums,
        int sumsStride,
        int count
    );

    /// <summary>
    /// As <see cref="AddRows"/> for three lists of targets, whose updates then overlap instead of waiting on each
    /// other.
    /// </summary>
    public abstract void AddRowsThrice(
        double* rows,
        int width,
        int* firstTargets,
        int* secondTargets,
        int* thirdTargets,
        double* sums,
        int sumsStride,
        int count
    );

    /// <summary>As <see cref="AddProduct"/>, but as if in twice the precision (Ogita, Rump and Oishi 2005).</summary>
    public abstract void AddProductExactly(double* x, int stride, int columns, double* beta, double* eta, int rows);

    /// <summary>Σ a[i] · b[i], as if in twice the precision.</summary>
    public abstract DoubleDouble DotExactly(double* a, double* b, int paddedCount);
}
