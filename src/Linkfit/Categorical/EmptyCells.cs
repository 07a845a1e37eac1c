using Linkfit.Fitting;
using Linkfit.Matrices;

namespace Linkfit.Categorical;

/// <summary>
/// Finds by counting the classes that never occur at some level of a factor. That is the usual separation of a
/// multinomial model, and needs no search.
/// </summary>
internal static class EmptyCells
{
    /// <summary>How far the direction lowers such a class's η. It has to be over 1.</summary>
    private const double Move = 2;

    /// <summary>
    /// The direction, and for each row's contest with each other class whether it wins it. Null if none does.
    /// </summary>
    /// <param name="sample">Its responses are class numbers.</param>
    /// <param name="layout">The classes, of which the first is the baseline.</param>
    /// <param name="free">The coefficients that may move.</param>
    public static (double[] Direction, bool[] Won)? Find(Sample sample, ClassLayout layout, int[] free)
    {
        HashSet<int> freeColumns = [.. free.Select(j => j % layout.Width)];
        double[] direction = new double[layout.Size];
        bool[]? won = null;
        foreach (FactorBlock factor in sample.Design.Factors.Where(factor => factor.IsPlain))
        {
            bool[] isEmpty = MovableEmptyCells(sample, layout.Classes, factor, freeColumns);
            if (!isEmpty.Contains(true))
                continue;
            AddDirection(factor, isEmpty, layout, direction);
            MarkWon(
                sample,
                layout.Classes,
                factor,
                isEmpty,
                won ??= new bool[sample.Rows.Count * (layout.Classes - 1)]
            );
        }
        return won is null ? null : (layout.Recentred(direction), won);
    }

    // By code and then by class.
    private static bool[] MovableEmptyCells(Sample sample, int classes, FactorBlock factor, HashSet<int> freeColumns)
    {
        bool[] occurs = new bool[factor.Columns.Length * classes];
        for (int i = 0; i < sample.Rows.Count; i++)
            occurs[factor.Codes[sample.Rows[i]] * classes + (int)sample.Y[sample.Rows[i]]] = true;

        // The reference level moves with the intercept, if all the other levels can move back.
        bool referenceCanMove =
            sample.Design.HasIntercept && factor.Columns.Skip(1).Append(0).All(freeColumns.Contains);
        bool[] isEmpty = new bool[occurs.Length];
        for (int code = 0; code < factor.Columns.Length; code++)
        {
            bool hasRows = occurs.AsSpan(code * classes, classes).Contains(true);
            bool canMove = code == 0 ? referenceCanMove : freeColumns.Contains(factor.Columns[code]);
            for (int c = 0; c < classes && hasRows && canMove; c++)
                isEmpty[code * classes + c] = !occurs[code * classes + c];
        }
        return isEmpty;
    }

    private static void AddDirection(FactorBlock factor, bool[] isEmpty, ClassLayout layout, double[] direction)
    {
        for (int c = 0; c < layout.Classes; c++)
        {
            Span<double> ofClass = layout.SetOf(c, direction);
            double ofReference = isEmpty[c] ? -Move : 0;
            ofClass[0] += ofReference;
            for (int code = 1; code < factor.Columns.Length; code++)
                ofClass[factor.Columns[code]] += (isEmpty[code * layout.Classes + c] ? -Move : 0) - ofReference;
        }
    }

    private static void MarkWon(Sample sample, int classes, FactorBlock factor, bool[] isEmpty, bool[] won)
    {
        int contest = 0;
        foreach (int row in sample.Rows.All)
        {
            for (int other = 0; other < classes; other++)
            {
                if (other != sample.Y[row])
                    won[contest++] |= isEmpty[factor.Codes[row] * classes + other];
            }
        }
    }
}
