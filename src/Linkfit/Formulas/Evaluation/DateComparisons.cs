using Linkfit.Csv;

namespace Linkfit.Formulas;

/// <summary>Reads the dates that a formula writes out, as in day >= "2024-01-31".</summary>
internal static class DateComparisons
{
    /// <summary>One side of a comparison, or of a sum, whose other side is known.</summary>
    public static Numbers Operand(Evaluator evaluator, Node node, Numbers other)
    {
        // With no rows, as when a saved model is opened, a column shows no kind.
        if (other.Kind != ColumnKind.Date && evaluator.Scope.Rows.Count > 0)
            return evaluator.NumbersOf(node);
        if (
            other.Kind == ColumnKind.Date
            && node is ChainNode { First: NumberNode, Rest: [("-" or "/", NumberNode), ("-" or "/", NumberNode)] }
        )
        {
            throw evaluator.Fault(
                node,
                $"This is arithmetic, and no date. Write a date in quotes, as in '2024-01-31'."
            );
        }
        return node is TextNode text ? Written(evaluator, text) : evaluator.NumbersOf(node);
    }

    /// <summary>as.Date(x): a date that is written out, or a column of dates as it is.</summary>
    public static Numbers AsDate(FunctionCall call)
    {
        if (call.Argument("x") is TextNode text)
            return Written(call.Evaluator, text);
        Numbers dates = call.NumbersOf("x");
        return dates.Kind == ColumnKind.Date || call.Scope.Rows.Count == 0
            ? dates
            : throw call.Fault($"as.Date takes a column of dates, or one such as '2024-01-31'.");
    }

    private static Numbers Written(Evaluator evaluator, TextNode text) =>
        IsoDates.ParseDays(text.Value) is { } days
            ? evaluator.Repeated(days, ColumnKind.Date)
            : throw evaluator.Fault(text, $"{text.Label} is no date. Write it as '2024-01-31'.");
}
