namespace Linkfit.Formulas;

/// <summary>A test of whether an expression is one of some literals: %in%, or == or != with text.</summary>
internal sealed record LiteralComparison(Node Subject, Node[] Options, bool IsNegated)
{
    /// <summary>Whether it goes by label. With numbers alone it goes by value, however the cells spell them.</summary>
    public bool HasText => Options.Any(option => option is TextNode);

    /// <summary>The comparison that a chain is, or null if it is none.</summary>
    public static LiteralComparison? Of(ChainNode chain)
    {
        if (chain.Rest is not [(string op, Node right)])
            return null;
        if (op == "%in%")
            return new(chain.First, Nodes.ItemsOf(right), IsNegated: false);
        if (op is not ("==" or "!="))
            return null;

        bool isNegated = op == "!=";
        if (right is TextNode)
            return new(chain.First, [right], isNegated);
        return chain.First is TextNode ? new(right, [chain.First], isNegated) : null;
    }
}
