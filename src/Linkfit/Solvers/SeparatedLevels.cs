using Linkfit.Matrices;

namespace Linkfit.Solvers;

/// <summary>
/// Finds by counting the levels whose rows all run off the same way, such as a postcode with no claims. Among many
/// levels that is the usual kind of separation, and needs no search.
/// </summary>
internal static class SeparatedLevels
{
    /// <summary>How far a direction moves a separated row. It has to be over 1.</summary>
    private const double Move = 2;

    /// <summary>The sign of a level that has no rows left.</summary>
    private const int Empty = int.MinValue;

    /// <summary>
    /// Setting aside one factor's levels can leave another's one-sided, so it goes round until none is.
    /// </summary>
    /// <param name="design">The rows.</param>
    /// <param name="signOf">See <see cref="Separation.Find"/>.</param>
    /// <param name="columns">The columns that are free to be infinite.</param>
    public static SeparatingDirection? Find(Design design, Func<int, int> signOf, int[] columns)
    {
        bool[] isFree = new bool[design.Size];
        foreach (int j in columns)
            isFree[j] = true;
        FactorBlock[] factors = Array.FindAll(design.Factors, factor => factor.IsPlain && isFree[factor.Columns[^1]]);
        if (factors.Length == 0)
            return null;

        int[] rowSigns = new int[design.Rows.Total];
        foreach (int row in design.Rows.All)
            rowSigns[row] = signOf(row);

        List<double[]> directions = [];
        RowSet open = design.Rows;
        for (int turn = 0, quietTurns = 0; quietTurns < factors.Length; turn++)
        {
            FactorBlock factor = factors[turn % factors.Length];
            int[] signs = SharedSigns(factor, open, rowSigns);
            KeepMovable(signs, factor, isFree, hasFreeIntercept: design.HasIntercept && isFree[0]);
            quietTurns++;
            if (!signs.Any(sign => sign is 1 or -1))
                continue;

            directions.Add(DirectionOf(factor, signs, design.Size));
            open = open.Where(row => signs[factor.Codes[row]] == 0);
            quietTurns = 1;
        }
        return directions.Count == 0 ? null : new([.. directions], open);
    }

    // For each code, the sign that all its rows have, or else 0.
    private static int[] SharedSigns(FactorBlock factor, RowSet rows, int[] rowSigns)
    {
        int[] signs = new int[factor.Columns.Length];
        Array.Fill(signs, Empty);
        for (int i = 0; i < rows.Count; i++)
        {
            int row = rows[i];
            ref int sign = ref signs[factor.Codes[row]];
            sign = sign == Empty || sign == rowSigns[row] ? rowSigns[row] : 0;
        }
        return signs;
    }

    // The reference level has no column. It moves with the intercept, if all the other levels can move back.
    private static void KeepMovable(int[] signs, FactorBlock factor, bool[] isFree, bool hasFreeIntercept)
    {
        bool referenceCanMove = hasFreeIntercept;
        for (int code = 1; code < signs.Length; code++)
        {
            if (signs[code] == Empty || isFree[factor.Columns[code]])
                continue;
            signs[code] = 0;
            referenceCanMove = false;
        }
        if (!referenceCanMove)
            signs[0] = 0;
    }

    private static double[] DirectionOf(FactorBlock factor, int[] signs, int size)
    {
        double[] direction = new double[size];
        int ofReference = signs[0] == Empty ? 0 : signs[0];
        direction[0] = Move * ofReference;
        for (int code = 1; code < signs.Length; code++)
        {
            if (signs[code] != Empty)
                direction[factor.Columns[code]] = Move * (signs[code] - ofReference);
        }
        return direction;
    }
}
