namespace Linkfit;

/// <summary>
/// The sizes past which input is refused before anything is allocated for it. docs/limits.md states them. Those without
/// a derivation are judgements: far above ordinary use, and low enough that a mistake fails quickly.
/// </summary>
internal static class Limits
{
    /// <summary>Coefficients that share one information matrix, which is then 200 MB.</summary>
    public const int Coefficients = 5_000;

    /// <summary>
    /// Coefficients in all, with the levels of absorbed factors, or under a solver that forms no matrix.
    /// </summary>
    public const int WideCoefficients = 3_000_000;

    /// <summary>Absorbed levels times other coefficients. Their block of the information is then 4 GB.</summary>
    public const long CrossEntries = 500_000_000;

    /// <summary>Streamed rows, whose places are counted in 32 bits.</summary>
    public const int StreamedRows = 2_000_000_000;

    /// <summary>Characters in a formula.</summary>
    public const int FormulaLength = 200_000;

    /// <summary>The depth of a formula's nesting, which the parser follows by recursion.</summary>
    public const int FormulaNesting = 100;

    /// <summary>Terms that a formula expands to. Crossing columns doubles their number with each one.</summary>
    public const int Terms = 20_000;

    /// <summary>The degree of a polynomial, or the degrees of freedom of a spline.</summary>
    public const int Degree = 100;

    /// <summary>Characters in a model that is exported as SQL.</summary>
    public const int SqlLength = 20_000_000;

    /// <summary>Characters in one cell of a text file.</summary>
    public const int FieldLength = 1_000_000;

    /// <summary>Columns in a text file.</summary>
    public const int Columns = 100_000;

    /// <summary>
    /// The size of a value in a model. Sums of squares of values beyond this, or wholly below its reciprocal, would
    /// leave the range of doubles.
    /// </summary>
    public const double Magnitude = 1e100;

    /// <summary>
    /// A fit on the boundary may overstep it by rounding, so an η within this of its domain is on its edge.
    /// </summary>
    public const double BoundaryTolerance = 1e-9;

    /// <summary>The refusal of something that needs a matrix over all of a large model's coefficients.</summary>
    public static LinkfitException TooManyFor(string purpose, int coefficients) =>
        Error.Limit($"{purpose} takes at most {Coefficients} coefficients, and this model has {coefficients}.");
}
