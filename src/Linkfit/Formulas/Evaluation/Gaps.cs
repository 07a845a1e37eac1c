using Linkfit.Matrices;

namespace Linkfit.Formulas;

/// <summary>
/// Finds the rows in which an expression has a value. Usually those are the rows in which all its columns have one. But
/// is.na, ifelse and %in% can fill a gap, and cut can make one.
/// </summary>
internal static class Gaps
{
    /// <summary>
    /// Whether a chain is one of | or &amp; in which one operand can settle a row for which another has no value. A plain
    /// term such as I(a | b) drops that row instead.
    /// </summary>
    public static bool IsSettledEarly(ChainNode chain, Scope scope) =>
        chain.Rest is [("|" or "&", _), ..] && (scope.IsCondition || Nodes.HasOwnGaps(chain));

    /// <summary>Those of an evaluator's rows in which an expression has a value.</summary>
    public static RowSet RowsWith(Node node, Evaluator evaluator)
    {
        RowSet rows = evaluator.Scope.Rows;
        return node switch
        {
            NameNode name when evaluator.ColumnOf(name) is { HasMissing: true } column => rows.Where(row =>
                !column.IsMissing(row)
            ),
            NumberNode { Value: double.NaN } => rows with { List = [] },
            ChainNode chain when Nodes.IsMembership(chain) => rows,
            ChainNode chain when IsSettledEarly(chain, evaluator.Scope) => RowsWith(Logical(chain, evaluator), rows),
            CallNode call when FunctionTable.GapRuleOf(call) is { } rule => rule(FunctionTable.Match(evaluator, call)),
            _ => RowsWithAll(node.Children, evaluator),
        };
    }

    public static RowSet RowsWithAll(IEnumerable<Node> nodes, Evaluator evaluator) =>
        nodes.Aggregate(evaluator.Scope.Rows, (rows, node) => RowsWith(node, evaluator.On(rows)));

    /// <summary>
    /// An expression's numbers by row of the table, with NaN where it has none or the row is not in use.
    /// </summary>
    public static double[] NumbersOrNaN(Node node, Evaluator evaluator)
    {
        RowSet rows = RowsWith(node, evaluator);
        double[] data = evaluator.On(rows).NumbersOf(node).Data;
        return rows.Spread(i => data[rows[i]]);
    }

    /// <summary>
    /// R's logic of three values. An operand is computed only for the rows that those before it left open.
    /// </summary>
    public static double[] Logical(ChainNode chain, Evaluator evaluator)
    {
        double settling = chain.Rest[0].Operator == "|" ? 1 : 0;
        RowSet open = evaluator.Scope.Rows;
        double[] result = open.Spread(_ => 1 - settling);
        foreach (Node operand in chain.Children)
        {
            double[] values = NumbersOrNaN(operand, evaluator.On(open));
            foreach (int row in open.All)
            {
                if (double.IsNaN(values[row]))
                    result[row] = double.NaN;
                else if ((values[row] == 0 ? 0 : 1) == settling)
                    result[row] = settling;
            }
            open = open.Where(row => result[row] != settling);
        }
        return result;
    }

    private static RowSet RowsWith(double[] values, RowSet rows) => rows.Where(row => !double.IsNaN(values[row]));
}
