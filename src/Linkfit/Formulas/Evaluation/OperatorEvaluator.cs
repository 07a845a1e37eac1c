namespace Linkfit.Formulas;

/// <summary>
/// Computes the operators of an expression. TRUE is 1, FALSE is 0, and any number but 0 counts as true.
/// </summary>
internal sealed class OperatorEvaluator(Evaluator evaluator)
{
    private readonly LabelComparisons labels = new(evaluator);

    public Numbers Evaluate(UnaryNode unary)
    {
        Numbers operand = evaluator.NumbersOf(unary.Operand);
        Elementwise elementwise = evaluator.Elementwise;
        return unary.Operator switch
        {
            "!" => elementwise.Map(unary, operand, x => x == 0 ? 1 : 0, ColumnKind.Boolean),
            "-" => elementwise.Map(unary, operand, x => -x),
            _ => elementwise.Map(unary, operand, x => x),
        };
    }

    public Numbers Evaluate(ChainNode chain)
    {
        if (labels.TryEvaluate(chain) is { } byLabel)
            return byLabel;

        if (Gaps.IsSettledEarly(chain, evaluator.Scope))
        {
            return evaluator.Elementwise.Finite(
                chain,
                Gaps.Logical(chain, evaluator.On(evaluator.Scope.RowsAndCandidates)),
                ColumnKind.Boolean
            );
        }

        if (
            chain is { First: TextNode, Rest: [(string comparison, Node dates)] }
            && evaluator.NumbersOf(dates) is var right
        )
        {
            return Apply(chain, comparison, DateComparisons.Operand(evaluator, chain.First, right), right);
        }

        Numbers result = evaluator.NumbersOf(chain.First);
        foreach ((string op, Node operand) in chain.Rest)
            result = Apply(chain, op, result, DateComparisons.Operand(evaluator, operand, result));

        return result;
    }

    private Numbers Apply(ChainNode chain, string op, Numbers left, Numbers right)
    {
        if (ConstantLists.Arithmetic(op) is { } function)
            return evaluator.Elementwise.Zip(chain, left, right, function);

        return op switch
        {
            "==" => Test((x, y) => x == y),
            "!=" => Test((x, y) => x != y),
            "<" => Test((x, y) => x < y),
            "<=" => Test((x, y) => x <= y),
            ">" => Test((x, y) => x > y),
            ">=" => Test((x, y) => x >= y),
            "&" => Test((x, y) => x != 0 && y != 0),
            "|" => Test((x, y) => x != 0 || y != 0),
            _ => throw evaluator.Fault(chain, $"'{op}' has no meaning inside a function. For a product write *."),
        };

        Numbers Test(Func<double, double, bool> holds) =>
            evaluator.Elementwise.Zip(chain, left, right, (x, y) => holds(x, y) ? 1 : 0, ColumnKind.Boolean);
    }
}
