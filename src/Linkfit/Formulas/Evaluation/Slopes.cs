using Linkfit.Matrices;

namespace Linkfit.Formulas;

/// <summary>
/// Differentiates a formula's expressions with respect to one column. A step, such as floor(x) or x > 3, has no slope.
/// </summary>
internal sealed class Slopes(Evaluator evaluator, Column column)
{
    private RowSet Rows => evaluator.Scope.Rows;

    /// <summary>
    /// The derivative by row of the table, or null if the expression does not move smoothly with the column.
    /// </summary>
    public double[]? Of(Node node) =>
        node switch
        {
            NameNode name => IsTheColumn(name) ? Rows.Spread(_ => 1) : null,
            GroupNode group => Of(group.Inner),
            UnaryNode { Operator: "+" } plus => Of(plus.Operand),
            UnaryNode { Operator: "-" } minus => Chained(minus.Operand, _ => -1),
            ChainNode { Rest: [("+" or "-" or "*" or "/" or "^", _), ..] } chain => OfArithmetic(chain),
            CallNode call when Reads(call) => FunctionTable.SlopeOf(evaluator, call, this),
            _ => null,
        };

    /// <summary>Whether an expression names the column.</summary>
    public bool Reads(Node node) => node.Names.Any(IsTheColumn);

    /// <summary>The slope of a function of one argument, given that function's own derivative.</summary>
    public double[]? Chained(Node argument, Func<double, double> derivative)
    {
        if (Of(argument) is not { } inner)
            return null;

        double[] x = evaluator.NumbersOf(argument).Data;
        return ByRow(row => Product(derivative(x[row]), inner[row]));
    }

    /// <summary>The slope of a function of two arguments, given its derivative in each.</summary>
    public double[]? Chained(Node left, Node right, Func<double, double, (double, double)> derivatives)
    {
        (double[]? ofLeft, double[]? ofRight) = (Of(left), Of(right));
        if (ofLeft is null && ofRight is null)
            return null;

        (double[] a, double[] b) = (evaluator.NumbersOf(left).Data, evaluator.NumbersOf(right).Data);
        return ByRow(Total);

        double Total(int row)
        {
            (double inLeft, double inRight) = derivatives(a[row], b[row]);
            return Product(inLeft, ofLeft?[row] ?? 0) + Product(inRight, ofRight?[row] ?? 0);
        }
    }

    /// <summary>The slope of a choice among expressions, each of which serves some rows.</summary>
    public double[]? OfBranches(IEnumerable<(Node Node, RowSet Rows)> branches)
    {
        double[]? slopes = null;
        foreach ((Node node, RowSet rows) in branches)
        {
            if (new Slopes(evaluator.On(rows), column).Of(node) is not { } own)
                continue;

            slopes ??= Rows.Spread(_ => 0);
            foreach (int row in rows.All)
                slopes[row] = own[row];
        }
        return slopes;
    }

    // What does not move adds nothing, even where the function of it has no derivative.
    private static double Product(double outer, double inner) => inner == 0 ? 0 : outer * inner;

    private static (double, double) Derivatives(string op, double a, double b) =>
        op switch
        {
            "+" => (1, 1),
            "-" => (1, -1),
            "*" => (b, a),
            "/" => (1 / b, -a / (b * b)),
            _ => (b == 0 ? 0 : b * Math.Pow(a, b - 1), Math.Pow(a, b) * Math.Log(a)),
        };

    private double[]? OfArithmetic(ChainNode chain)
    {
        double[]? slopes = Of(chain.First);
        double[] value = evaluator.NumbersOf(chain.First).Data;
        foreach ((string op, Node operand) in chain.Rest)
        {
            (double[] left, double[]? ofLeft) = (value, slopes);
            (double[] right, double[]? ofRight) = (evaluator.NumbersOf(operand).Data, Of(operand));
            slopes = ofLeft is null && ofRight is null ? null : ByRow(Total);
            value = ByRow(row => ConstantLists.Arithmetic(op)!(left[row], right[row]));

            double Total(int row)
            {
                (double inLeft, double inRight) = Derivatives(op, left[row], right[row]);
                return Product(inLeft, ofLeft?[row] ?? 0) + Product(inRight, ofRight?[row] ?? 0);
            }
        }
        return slopes;
    }

    private bool IsTheColumn(NameNode name) => evaluator.ColumnOf(name) == column;

    private double[] ByRow(Func<int, double> value)
    {
        RowSet rows = Rows;
        return rows.Spread(i => value(rows[i]));
    }
}
