namespace Linkfit.Explaining;

/// <summary>Shares the linear predictor out between the base rate and the terms' cells, so that a reference has 0.</summary>
/// <remarks>
/// A term's value in a cell is a sum of differences from its reference cell, one for each subset of its factors:
/// f(a, b) = f(0, 0) + Δ₁f(a, 0) + Δ₂f(0, b) + Δ₁Δ₂f(a, b). Each difference goes to the model's term with just those
/// factors, or to the base if it has none, and stays where it is if there is no such term. Under treatment contrasts
/// all but the last are zero. So the table is the same however the factors were coded.
/// </remarks>
internal sealed class RatingContrasts(RatingTerm[] terms, bool hasIntercept)
{
    private const int InterceptColumn = 0;

    private readonly HashSet<string> homes = [KeyOf([]), .. terms.Select(term => KeyOf(term.Variables))];

    private Contrast Intercept => hasIntercept ? Contrast.OfColumn(InterceptColumn) : new([]);

    public Contrast OfBase() =>
        Contrast.Sum(
            terms
                .Where(term => term.PerUnitOf is null)
                .Select(term => term.ColumnsAt(new int[term.Factors.Length]))
                .Append(Intercept)
        );

    /// <summary>The logarithm of the relativity of each of a term's cells.</summary>
    public IEnumerable<(int[] Cell, Contrast Contrast)> Of(RatingTerm term)
    {
        RatingTerm[] containing = Array.FindAll(terms, term.IsWithin);
        foreach (int[] cell in term.Cells)
        {
            bool hasReference = cell.Where((level, p) => level == 0 && term.Factors[p] is not null).Any();
            IEnumerable<Contrast> received = hasReference
                ? []
                : containing.Select(other => other.DifferenceAt(other.CellLike(term, cell)));
            IEnumerable<Contrast> kept = Projections(cell)
                .Where(projection => !HasHome(term, projection))
                .Select(term.DifferenceAt);
            yield return (cell, Contrast.Sum(received.Concat(kept)));
        }
    }

    /// <summary>The columns of the intercept, and of the terms that are within one.</summary>
    public HashSet<int> ColumnsWithin(RatingTerm term) =>
        [
            .. Intercept.Entries.Select(entry => entry.Column),
            .. terms.Where(margin => margin.IsWithin(term)).SelectMany(margin => margin.Term.Columns),
        ];

    /// <summary>What those columns are in each of its cells.</summary>
    public IEnumerable<Contrast> DesignWithin(RatingTerm term)
    {
        RatingTerm[] margins = Array.FindAll(terms, margin => margin.IsWithin(term));
        return term.Cells.Select(cell =>
            Contrast.Sum(margins.Select(margin => margin.ColumnsAt(margin.CellLike(term, cell))).Append(Intercept))
        );
    }

    private static string KeyOf(IEnumerable<int> variables) => string.Join(',', variables);

    /// <summary>The cell with each subset of its levels put back to the reference.</summary>
    private static List<int[]> Projections(int[] cell)
    {
        List<int[]> projections = [cell];
        foreach (int p in Enumerable.Range(0, cell.Length).Where(p => cell[p] != 0))
            projections.AddRange(projections.ConvertAll<int[]>(known => [.. known[..p], 0, .. known[(p + 1)..]]));
        return projections;
    }

    private bool HasHome(RatingTerm term, int[] cell) =>
        homes.Contains(KeyOf(term.Variables.Where((_, p) => cell[p] != 0 || term.Factors[p] is null)));
}
