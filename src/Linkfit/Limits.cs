namespace Linkfit;

/// <summary>The sizes past which input is refused before anything is allocated for it. docs/limits.md states them.</summary>
internal static class Limits
{
    /// <summary>The information matrix is then 200 MB.</summary>
    public const int Coefficients = 5_000;

    /// <summary>For the solvers that form no matrix.</summary>
    public const int WideCoefficients = 1_000_000;

    public const int FormulaLength = 200_000;

    public const int FormulaNesting = 100;

    public const int Terms = 20_000;

    public const int Degree = 100;

    public const int FieldLength = 1_000_000;

    public const int Columns = 100_000;

    /// <summary>Sums of squares of values beyond this, or wholly below its reciprocal, would leave the range of doubles.</summary>
    public const double Magnitude = 1e100;
}
