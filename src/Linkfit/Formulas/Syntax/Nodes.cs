namespace Linkfit.Formulas;

/// <summary>What the form of an expression tells, whatever the data.</summary>
internal static class Nodes
{
    /// <summary>The items of c(a, b, ...) or of 1:4, or else the node alone.</summary>
    public static Node[] ItemsOf(Node node) =>
        node switch
        {
            CallNode { Function: "c" } list => [.. list.Children.SelectMany(ItemsOf)],
            ChainNode { First: NumberNode first, Rest: [(":", NumberNode last)] }
                when Math.Abs(last.Value - first.Value) < Limits.Coefficients => Range(first, last),
            _ => [node],
        };

    /// <summary>The column that an expression is, perhaps inside I() or parentheses, or else null.</summary>
    public static NameNode? ColumnBehind(Node node) =>
        node switch
        {
            NameNode name => name,
            GroupNode group => ColumnBehind(group.Inner),
            CallNode { Function: "I", Arguments: [(null, var inner)] } => ColumnBehind(inner),
            _ => null,
        };

    /// <summary>Whether an expression asks for an ordered factor.</summary>
    public static bool IsOrdered(Node node) =>
        node is CallNode call
        && (
            call.Function is "ordered" or "as.ordered"
            || call.Arguments.Any(argument => argument is ("ordered" or "ordered_result", NumberNode { Value: 1 }))
        );

    /// <summary>Whether the gaps of an expression need not be those of its columns.</summary>
    public static bool HasOwnGaps(Node node) =>
        node is CallNode call && Signatures.HasOwnGaps(call) || IsMembership(node) || node.Children.Any(HasOwnGaps);

    /// <summary>Whether it is a %in% b, which is false where a is missing, as in R.</summary>
    public static bool IsMembership(Node node) => node is ChainNode { Rest: [("%in%", _)] };

    /// <summary>Whether it is a chain of | or &amp; in which one operand can settle what another lacks.</summary>
    public static bool IsLogicWithOwnGaps(Node node) =>
        node is ChainNode { Rest: [("|" or "&", _), ..] } && HasOwnGaps(node);

    /// <summary>Whether it can be NaN though its columns have values, as log(x) and x/y can.</summary>
    public static bool MayBeUndefined(Node node) =>
        node is CallNode { Function: "log" or "log2" or "log10" or "log1p" or "sqrt" }
        || (node is ChainNode chain && chain.Rest.Exists(link => link.Operator is "/" or "^"))
        || node.Children.Any(MayBeUndefined);

    private static Node[] Range(NumberNode first, NumberNode last)
    {
        double gap = last.Value - first.Value;
        return
        [
            .. Enumerable
                .Range(0, (int)Math.Abs(gap) + 1)
                .Select(k => new NumberNode(first.Position, first.Value + k * Math.Sign(gap))),
        ];
    }
}
