namespace Linkfit.Numerics;

/// <summary>
/// Some rows and columns of an information matrix, ready to be solved with. Vectors go in and come out at the matrix's
/// full size, with zeros at the columns left out.
/// </summary>
internal abstract class Factorisation(int size, int[] columns)
{
    /// <summary>The matrix's full size.</summary>
    public int Size => size;

    /// <summary>The columns kept, in rising order.</summary>
    public int[] Columns => columns;

    /// <summary>How many columns were kept.</summary>
    public int Rank => columns.Length;

    /// <summary>
    /// The largest variance inflation factor, within a factor p² of the scaled matrix's condition number.
    /// </summary>
    public abstract double Inflation { get; }

    /// <summary>Whether the normal equations have kept enough digits.</summary>
    public abstract bool IsWellConditioned { get; }

    /// <summary>A weaker test than <see cref="IsWellConditioned"/>, for use at every step.</summary>
    public abstract bool HasSoundPivots { get; }

    /// <summary>The diagonal of the matrix's inverse, with NaN where that is not computed.</summary>
    public abstract double[] Variances { get; }

    /// <summary>The x with Ax = right.</summary>
    public abstract double[] Solve(ReadOnlySpan<double> right);

    /// <summary>
    /// Σ x_j²·A_jj: the quadratic form if nothing cancelled, which is the scale of its rounding error.
    /// </summary>
    public abstract double DiagonalForm(ReadOnlySpan<double> x);

    /// <summary>The inverse, in parts from which any x′A⁻¹x is a sum of squares.</summary>
    public abstract InverseParts Inverse();

    /// <summary>The triangular factor of the whole, with its columns in order.</summary>
    /// <param name="purpose">What a message says needs it, if it is too large to form.</param>
    public abstract Triangle AsTriangle(string purpose);

    /// <summary>Σ ridge_j·(A⁻¹)_jj: the degrees of freedom that a ridge in the matrix has taken away.</summary>
    public virtual double Shrinkage(double[] ridge) => Columns.Sum(j => ridge[j] * Variances[j]);
}

/// <summary>A matrix as the sum of some vectors' outer products, and of a diagonal.</summary>
/// <param name="Vectors">The vectors.</param>
/// <param name="Diagonal">
/// Null, or else zero but at the levels of absorbed factors. It is NaN at a level whose row of the matrix is not known.
/// </param>
internal sealed record InverseParts(double[][] Vectors, double[]? Diagonal = null)
{
    /// <summary>The matrix times a positive number.</summary>
    public InverseParts Times(double factor) =>
        new(Array.ConvertAll(Vectors, vector => vector.Times(Math.Sqrt(factor))), Diagonal?.Times(factor));
}
