namespace Linkfit.Formulas;

/// <summary>A function with its arguments as they were written, such as ns(x, df = 4).</summary>
internal sealed class CallNode(int position, string function, List<(string? Name, Node Value)> arguments)
    : Node(position)
{
    public string Function => function;

    /// <summary>What was written before the name, such as "splines::". It is kept only for the label.</summary>
    public string Prefix { get; init; } = "";

    /// <summary>An argument that is given by position has no name.</summary>
    public List<(string? Name, Node Value)> Arguments => arguments;

    public override IEnumerable<Node> Children => arguments.Select(argument => argument.Value);

    protected override string Print() => $"{Prefix}{function}({string.Join(", ", arguments.Select(PrintArgument))})";

    private static string PrintArgument((string? Name, Node Value) argument) =>
        argument.Name is null ? argument.Value.Label : $"{argument.Name} = {argument.Value.Label}";
}
