namespace Linkfit.Formulas;

/// <summary>One variable within a term, and the columns that it brings.</summary>
/// <param name="Variable">Its number in the <see cref="Formula"/>.</param>
/// <param name="Label">Its text.</param>
/// <param name="Levels">All its levels if it is a factor, and otherwise null.</param>
/// <param name="FirstLevel">The first level that has a column: 1 if the reference level is dropped, or else 0.</param>
/// <param name="Width">Its columns: one for each level kept or each function of a basis, or one for a number.</param>
/// <param name="IsBasis">Whether its values are a <see cref="Basis"/>.</param>
internal sealed record TermPart(int Variable, string Label, string[]? Levels, int FirstLevel, int Width, bool IsBasis)
{
    public bool IsFactor => Levels is not null;

    /// <summary>Whether its columns are the trends of an ordered factor, which count as a basis.</summary>
    public bool IsTrends { get; init; }

    /// <summary>The name of its k-th column, such as regionnorth, poly(x, 2)1 or age.</summary>
    public string NameOf(int k)
    {
        if (Levels is not null)
            return Label + Levels[FirstLevel + k];
        if (IsTrends)
            return Label + PolynomialContrasts.SuffixOf(k);
        return IsBasis && Width > 1 ? $"{Label}{k + 1}" : Label;
    }
}
