namespace Linkfit.Formulas;

/// <summary>
/// R's constants that are also possible names of columns. They are constants only where no column could stand.
/// </summary>
internal static class RConstants
{
    private static readonly string[] Flags =
    [
        "raw",
        "center",
        "scale",
        "right",
        "include.lowest",
        "labels",
        "ordered",
        "ordered_result",
        "na.rm",
        "drop",
        "intercept",
    ];

    /// <summary>An argument, with any such constant in it read as one.</summary>
    public static Node In(Node argument, string function, string? parameter) =>
        argument switch
        {
            NameNode { Name: "T" or "F" } flag when Flags.Contains(parameter) => Constant(
                flag,
                flag.Name == "T" ? 1 : 0,
                ColumnKind.Boolean
            ),
            NameNode { Name: "Inf" } infinity when function == "c" => Constant(infinity, double.PositiveInfinity),
            NameNode { Name: "NA" } gap when function is "ifelse" or "c" => Constant(gap, double.NaN),
            UnaryNode signed => new UnaryNode(
                signed.Position,
                signed.Operator,
                In(signed.Operand, function, parameter: null)
            ),
            _ => argument,
        };

    private static NumberNode Constant(NameNode name, double value, ColumnKind kind = ColumnKind.Number) =>
        new(name.Position, value, kind) { Spelling = name.Name };
}
