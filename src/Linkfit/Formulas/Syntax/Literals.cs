namespace Linkfit.Formulas;

/// <summary>Reads the arguments that a formula writes out.</summary>
internal static class Literals
{
    /// <summary>The value of a number that is written out, perhaps with a minus sign.</summary>
    public static double Literal(this Formula formula, Node node) =>
        node switch
        {
            NumberNode number => number.Value,
            UnaryNode { Operator: "-", Operand: NumberNode number } => -number.Value,
            _ => throw formula.Fault(node, "A plain number must stand here."),
        };

    /// <summary>The level that some text or a number names.</summary>
    public static string LiteralLevel(this Formula formula, Node node) =>
        node is TextNode text ? text.Value : ValueLabels.Of(ColumnKind.Number, formula.Literal(node));

    /// <summary>The same, but TRUE and FALSE name themselves.</summary>
    public static string LiteralName(this Formula formula, Node node) =>
        node is NumberNode { Kind: ColumnKind.Boolean } truth ? truth.Label : formula.LiteralLevel(node);

    /// <summary>The name of each item of a list.</summary>
    public static string[] LiteralNames(this Formula formula, Node list) =>
        Array.ConvertAll(Nodes.ItemsOf(list), formula.LiteralName);

    /// <summary>Matches a call's arguments to parameter names, by name and then by position.</summary>
    /// <param name="formula">Takes the blame.</param>
    /// <param name="call">The call.</param>
    /// <param name="required">How many of the parameters, from the first, must have an argument.</param>
    /// <param name="parameters">The function's parameters.</param>
    /// <returns>The argument for each parameter, or null where there is none.</returns>
    public static Node?[] MatchArguments(this Formula formula, CallNode call, int required, params string[] parameters)
    {
        var matched = new Node?[parameters.Length];

        // False sorts before true, so the named arguments take their places first.
        foreach ((string? name, Node value) in call.Arguments.OrderBy(argument => argument.Name is null))
        {
            int place = name is null ? Array.IndexOf(matched, value: null) : Array.IndexOf(parameters, name);
            if (place < 0 || matched[place] is not null)
                throw formula.Fault(value, $"{call.Function} takes only ({string.Join(", ", parameters)}), each once.");
            matched[place] = value;
        }

        for (int place = 0; place < required; place++)
        {
            if (matched[place] is null)
                throw formula.Fault(call, $"{call.Function} needs its argument {parameters[place]}.");
        }
        return matched;
    }
}
