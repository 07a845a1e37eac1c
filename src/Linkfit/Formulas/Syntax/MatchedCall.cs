namespace Linkfit.Formulas;

/// <summary>A call with its arguments matched to the function's parameters.</summary>
internal class MatchedCall
{
    private readonly ConstantLists lists;
    private readonly string[] parameters;
    private readonly Node?[] arguments;

    public MatchedCall(Formula formula, CallNode node, ConstantLists lists)
    {
        Formula = formula;
        Node = node;
        this.lists = lists;
        Signature signature = Signatures.Of(node, formula);
        parameters = [.. signature.Required, .. signature.Optional];
        CallNode matched = signature.TakesList
            ? new(node.Position, node.Function, node.Arguments.FindAll(argument => argument.Name is not null))
            : node;
        arguments = formula.MatchArguments(matched, signature.Required.Length, parameters);
    }

    public Formula Formula { get; }

    public CallNode Node { get; }

    /// <summary>The arguments that are given by position.</summary>
    public Node[] Unnamed =>
        [.. Node.Arguments.Where(argument => argument.Name is null).Select(argument => argument.Value)];

    /// <summary>The argument for a required parameter.</summary>
    public Node Argument(string parameter) =>
        OptionalArgument(parameter) ?? throw new InvalidOperationException($"{parameter} is not a required parameter.");

    /// <summary>The argument for a parameter, or null if the call gives none.</summary>
    public Node? OptionalArgument(string parameter) => arguments[Array.IndexOf(parameters, parameter)];

    /// <summary>An optional TRUE or FALSE.</summary>
    public bool? Flag(string parameter) => OptionalArgument(parameter) is { } flag ? Formula.Literal(flag) != 0 : null;

    /// <summary>An optional list of numbers.</summary>
    public double[]? ListOf(string parameter) => OptionalArgument(parameter) is { } list ? lists.Of(list) : null;

    /// <summary>What an argument's own levels are learnt under.</summary>
    public Node NameFor(Node argument) => new ArgumentNode(argument, Node);

    /// <summary>An error that points to the call in the formula.</summary>
    public LinkfitException Fault(Message message) => Formula.Fault(Node, message.ToString());
}
