using Linkfit.Formulas;

namespace Linkfit.Explaining;

/// <summary>A term as a grid of cells, one for each combination of its factors' levels.</summary>
/// <remarks>A cell is given as a level for each part of the term. That of a plain number is always 0.</remarks>
/// <param name="Term">The term.</param>
/// <param name="Factors">For each of its parts, the factor, or null if the part is a plain number.</param>
internal sealed record RatingTerm(Term Term, RatingFactor?[] Factors)
{
    public IEnumerable<int> Variables => Term.Parts.Select(part => part.Variable);

    /// <summary>The product of the plain numbers, or null if there are none.</summary>
    public string? PerUnitOf { get; } = ProductOfNumbers(Term, Factors);

    /// <summary>The cells, with the last part changing fastest, as a printed table is read.</summary>
    public IEnumerable<int[]> Cells => Enumerable.Range(0, (int)CellCount).Select(CellAt);

    // A double, since a product of levels can pass the range of an int.
    private double CellCount => Factors.Aggregate(1.0, (count, factor) => count * (factor?.Levels.Length ?? 1));

    public static RatingTerm[] AllOf(Recipe recipe, Portfolio? portfolio)
    {
        // An ordered factor has trends in one term and indicators in another, depending on the margins.
        Dictionary<(int Variable, bool IsTrends), RatingFactor?> factors = [];
        foreach (TermPart part in recipe.Terms.SelectMany(term => term.Parts).DistinctBy(KeyOf))
            factors[KeyOf(part)] = RatingFactor.Of(part, recipe, portfolio);

        RatingTerm[] terms =
        [
            .. recipe.Terms.Select(term => new RatingTerm(term, [.. term.Parts.Select(part => factors[KeyOf(part)])])),
        ];
        double rows = terms.Sum(term => term.CellCount);
        if (rows > Limits.WideCoefficients)
        {
            throw Error.Limit(
                $"The rating table would have {rows:G6} rows, and the limit is {Limits.WideCoefficients}."
            );
        }
        return terms;

        static (int, bool) KeyOf(TermPart part) => (part.Variable, part.IsTrends);
    }

    public string[] LevelsOf(int[] cell) =>
        [.. Factors.Select((factor, p) => factor?.Levels[cell[p]]).OfType<string>()];

    /// <summary>The exposure of each of the <see cref="Cells"/>.</summary>
    public double[] ExposuresIn(Portfolio portfolio)
    {
        RatingFactor[] factors = [.. Factors.OfType<RatingFactor>()];
        double[] sums = new double[(int)CellCount];
        foreach (int row in portfolio.Rows.All)
        {
            int place = 0;
            foreach (RatingFactor factor in factors)
                place = place * factor.Levels.Length + factor.Codes![row];
            sums[place] += portfolio.Exposure[row];
        }
        return sums;
    }

    /// <summary>The term's columns in a cell, with each plain number at 1.</summary>
    public Contrast ColumnsAt(int[] cell) => Cross(p => ColumnsOfPart(p, cell[p]));

    /// <summary>
    /// The difference of the term's columns, taken in turn in each factor that a cell has away from its reference. The
    /// other factors stay at theirs.
    /// </summary>
    public Contrast DifferenceAt(int[] cell) =>
        Cross(p => cell[p] == 0 ? ColumnsOfPart(p, 0) : ColumnsOfPart(p, cell[p]).Minus(ColumnsOfPart(p, 0)));

    /// <summary>This term's cell with the levels that another's has. A factor that it lacks is at its reference.</summary>
    public int[] CellLike(RatingTerm other, int[] cell) =>
        [
            .. Term
                .Parts.Select(part => Array.FindIndex(other.Term.Parts, theirs => theirs.Variable == part.Variable))
                .Select(place => place < 0 ? 0 : cell[place]),
        ];

    /// <summary>Whether another term has the same numbers and all the factors of this, as a term itself does.</summary>
    public bool IsWithin(RatingTerm other) => PerUnitOf == other.PerUnitOf && Variables.All(other.Variables.Contains);

    private static string? ProductOfNumbers(Term term, RatingFactor?[] factors)
    {
        string[] numbers = [.. term.Parts.Where((_, p) => factors[p] is null).Select(part => part.Label)];
        return numbers.Length == 0 ? null : string.Join(':', numbers);
    }

    private int[] CellAt(int place)
    {
        int[] cell = new int[Factors.Length];
        for (int p = cell.Length - 1; p >= 0; p--)
            (place, cell[p]) = Math.DivRem(place, Factors[p]?.Levels.Length ?? 1);
        return cell;
    }

    private Contrast ColumnsOfPart(int p, int level) =>
        Factors[p]?.ColumnsAt(Term.Parts[p], level) ?? Contrast.OfColumn(0);

    // Among a term's columns, the first part's choice changes fastest.
    private Contrast Cross(Func<int, Contrast> ofPart)
    {
        var product = Contrast.OfColumn(Term.FirstColumn);
        int stride = 1;
        for (int p = 0; p < Factors.Length; p++)
        {
            product = product.Cross(ofPart(p), stride);
            stride *= Term.Parts[p].Width;
        }
        return product;
    }
}
