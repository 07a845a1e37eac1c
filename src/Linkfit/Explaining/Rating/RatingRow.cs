namespace Linkfit;

/// <summary>One multiplier of a <see cref="RatingTable"/>.</summary>
/// <param name="Term">The term, as the formula has it.</param>
/// <param name="Levels">
/// The level of each factor in the term, in the term's order. That of a spline or polynomial is a value of its column.
/// </param>
/// <param name="PerUnitOf">
/// If the term has numbers, their product, such as "age". The relativity is then raised to the power of that product.
/// </param>
/// <param name="Relativity">The multiplier. It is 1 at a reference level, and NaN for a cell that has no prediction.</param>
/// <param name="Lower">The lower end of its interval, which is 1 at a reference level.</param>
/// <param name="Upper">The upper end of its interval, which is 1 at a reference level.</param>
/// <param name="Exposure">That of the rows with these levels, or NaN if the table had no rows to count.</param>
public sealed record RatingRow(
    string Term,
    IReadOnlyList<string> Levels,
    string? PerUnitOf,
    double Relativity,
    double Lower,
    double Upper,
    double Exposure
)
{
    /// <summary>The levels as one label, such as "north" or "north:plus". It is empty for a term without factors.</summary>
    public string Level => string.Join(':', Levels);
}
