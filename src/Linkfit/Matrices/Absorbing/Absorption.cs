namespace Linkfit.Matrices;

/// <summary>
/// Splits a design into its factors of many levels, Z, and the rest, X. No row is in two levels of a factor, so that
/// factor's block of the information is diagonal and need never be formed as a matrix.
/// </summary>
/// <remarks>
/// The absorbed factors' codes are numbered in one run, factor after factor, and each number is called a level. A
/// factor's first level is its code 0, which has no column.
/// </remarks>
internal sealed class Absorption
{
    /// <summary>
    /// From this many columns, factoring a term's block as a matrix costs more than the passes over the rows.
    /// </summary>
    public const int ManyLevels = 500;

    /// <summary>
    /// Beside the largest factor, this many columns are still solved for exactly. That gives their levels standard
    /// errors, and is quicker than iteration.
    /// </summary>
    private const int MaxExactColumns = 1000;

    /// <summary>Or fewer, if Z′WX would have more entries than this, which is 400 MB.</summary>
    private const long MaxExactEntries = 50_000_000;

    /// <summary>
    /// Each column beside the large factors takes an iteration of its own, and more than this are too dear.
    /// </summary>
    private const int MaxIteratedColumns = 200;

    public Absorption(Design design)
    {
        Design = design;
        Factors = Array.ConvertAll(design.AbsorbedFactors, index => design.Factors[index]);
        LevelColumns = [.. Factors.SelectMany(factor => factor.Columns)];
        FirstLevels = new int[Factors.Length];
        for (int f = 1; f < Factors.Length; f++)
            FirstLevels[f] = FirstLevels[f - 1] + Factors[f - 1].Columns.Length;

        bool[] isLevel = new bool[design.Size];
        foreach (int column in LevelColumns.Where(column => column != SlotLayout.NoColumn))
            isLevel[column] = true;
        Rest = new(design, [.. Enumerable.Range(0, design.Size).Where(column => !isLevel[column])]);
    }

    public Design Design { get; }

    public FactorBlock[] Factors { get; }

    /// <summary>The level of each factor's code 0.</summary>
    public int[] FirstLevels { get; }

    /// <summary>Each level's column in the design, or <see cref="SlotLayout.NoColumn"/>.</summary>
    public int[] LevelColumns { get; }

    public int Levels => LevelColumns.Length;

    /// <summary>X.</summary>
    public ColumnSelection Rest { get; }

    /// <summary>The number of columns of X.</summary>
    public int Width => Rest.Columns.Length;

    /// <summary>Whether there are several factors, whose block is not diagonal and is solved by iteration.</summary>
    public bool IsIterative => Factors.Length > 1;

    /// <summary>The places, among a design's factors, of those worth absorbing.</summary>
    public static int[] Choose(Design design)
    {
        int[] large = [.. Enumerable.Range(0, design.Factors.Length).Where(f => IsLarge(design.Factors[f]))];
        if (large.Length < 2)
            return large;

        int largest = large.MaxBy(f => design.Factors[f].Columns.Length);
        int levels = design.Factors[largest].Columns.Length;
        int others = design.Size - levels;
        bool othersAreFew = others <= MaxExactColumns && (long)levels * others <= MaxExactEntries;
        bool othersAreAllowed = others <= Limits.Coefficients && (long)levels * others <= Limits.CrossEntries;
        bool iterationIsDear = design.Size - large.Sum(f => design.Factors[f].Columns.Length) > MaxIteratedColumns;
        bool isExact = othersAreFew || design.Size <= Limits.Coefficients || (othersAreAllowed && iterationIsDear);
        return isExact ? [largest] : large;
    }

    /// <summary>A source row's level of one of the factors.</summary>
    public int LevelOf(int factor, int row) => FirstLevels[factor] + Factors[factor].Codes[row];

    /// <summary>
    /// The entries of a vector for the design that belong to the levels, with 0 for those with no column.
    /// </summary>
    public double[] ByLevel(ReadOnlySpan<double> values)
    {
        double[] byLevel = new double[Levels];
        for (int level = 0; level < byLevel.Length; level++)
        {
            if (LevelColumns[level] != SlotLayout.NoColumn)
                byLevel[level] = values[LevelColumns[level]];
        }
        return byLevel;
    }

    /// <summary>A vector for the design, from its two parts.</summary>
    public double[] Join(ReadOnlySpan<double> ofRest, ReadOnlySpan<double> byLevel)
    {
        double[] joined = Rest.Spread(ofRest);
        for (int level = 0; level < byLevel.Length; level++)
        {
            if (LevelColumns[level] != SlotLayout.NoColumn)
                joined[LevelColumns[level]] = byLevel[level];
        }
        return joined;
    }

    private static bool IsLarge(FactorBlock factor) => factor.IsPlain && factor.Columns.Length > ManyLevels;
}
