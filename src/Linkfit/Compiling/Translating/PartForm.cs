using Linkfit.Formulas;

namespace Linkfit.Compiling;

/// <summary>
/// The columns that one variable brings to a term, in a form that is quick for one record. The record falls in one of
/// some cases, such as a level or a piece of a spline, and within a case each column is a weighted sum of a few features.
/// </summary>
/// <param name="Case">The record's case, or null if there is only one.</param>
/// <param name="Cases">How many there are.</param>
/// <param name="Features">Numbers of the record, such as 1, x and x².</param>
/// <param name="Width">How many columns there are.</param>
/// <param name="WeightsOf">For a case and a feature, its weight in each column that has it.</param>
internal sealed record PartForm(
    Step? Case,
    int Cases,
    Step[] Features,
    int Width,
    Func<int, int, IEnumerable<(int Column, double Weight)>> WeightsOf
)
{
    /// <summary>A column for each feature.</summary>
    public static PartForm OfColumns(params Step[] columns) =>
        new(Case: null, Cases: 1, columns, columns.Length, (_, feature) => [(feature, 1)]);

    public static PartForm OfFactor(Step code, int levels, TermPart part)
    {
        if (!part.IsTrends)
        {
            return new(code, levels, [1], part.Width, (level, _) =>
                level < part.FirstLevel ? [] : [(level - part.FirstLevel, 1)]
            );
        }

        double[][] trends = PolynomialContrasts.Of(levels);
        return new(code, levels, [1], part.Width, (level, _) =>
            trends.Select((trend, column) => (column, trend[level]))
        );
    }
}
