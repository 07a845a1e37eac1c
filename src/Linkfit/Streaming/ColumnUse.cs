using Linkfit.Formulas;

namespace Linkfit.Streaming;

/// <summary>Finds which of a file's columns a model reads, before any of their cells are.</summary>
internal sealed class ColumnUse(string formulaText, FitOptions options, string source)
{
    /// <summary>The path or glob, for messages.</summary>
    public string Source => source;

    /// <summary>Whether the formula has a dot, or names the column.</summary>
    public bool Mentions(string column) =>
        FormulaColumns.Of(formulaText)?.Contains(column, StringComparer.OrdinalIgnoreCase) ?? true;

    /// <summary>The columns in use among those of some names, each with whether it serves as labels.</summary>
    public Dictionary<string, bool> Among(IEnumerable<string> names)
    {
        Table schema = SchemaOf(names, source);

        Column[] roles =
        [
            .. new[] { options.Weights, options.Frequency }.OfType<string>().Select(name => schema[name]),
        ];
        Formula formula = Frame.Parse(formulaText, schema, roles);
        Formula[] formulas = options.Subset is { } condition ? [formula, Formula.OfExpression(condition)] : [formula];

        Dictionary<string, bool> servesAsLabels = [];
        foreach (Formula own in formulas)
        {
            Node[] expressions = [own.Response, .. own.Predictors];
            foreach (NameNode name in expressions.SelectMany(node => node.Names))
                servesAsLabels.TryAdd(own.ColumnOf(name, schema).Name, false);
            foreach (NameNode name in expressions.SelectMany(LabelsIn))
                servesAsLabels[own.ColumnOf(name, schema).Name] = true;
        }
        foreach (Column column in roles)
            servesAsLabels.TryAdd(column.Name, false);
        // Were the x of ". - x" left out, that name would later be taken for a column X.
        string[] twins =
        [
            .. schema.Columns.Select(column => column.Name).Intersect(Written(formulaText)).Where(HasTwinInUse),
        ];
        foreach (string name in twins)
            servesAsLabels.TryAdd(name, false);
        return servesAsLabels;

        bool HasTwinInUse(string name) => servesAsLabels.Keys.Contains(name, StringComparer.OrdinalIgnoreCase);
    }

    /// <summary>The columns that a model names outright, without regard to case.</summary>
    public static HashSet<string> NamesIn(string formula, FitOptions options)
    {
        IEnumerable<string?> names = [.. Written(formula), options.Weights, options.Frequency];

        return names.OfType<string>().ToHashSet(StringComparer.OrdinalIgnoreCase);
    }

    private static IEnumerable<string> Written(string formula)
    {
        (Node response, Node predictors) = Parser.ParseFormula(formula);
        return response.Names.Concat(predictors.Names).Select(name => name.Name);
    }

    /// <summary>A table with some names and no rows.</summary>
    public static Table SchemaOf(IEnumerable<string> names, string source) =>
        new(names.Select(name => Column.Of(name, Array.Empty<double>()))) { Source = source };

    /// <summary>The columns that an expression takes as labels.</summary>
    public static IEnumerable<NameNode> LabelsIn(Node node)
    {
        IEnumerable<Node> subjects = node switch
        {
            CallNode call when FactorFunctions.TakesLabels(call) => node.Children,
            ChainNode chain when LiteralComparison.Of(chain) is { HasText: true } comparison => [comparison.Subject],
            _ => [],
        };
        IEnumerable<NameNode> here = subjects.Select(Nodes.ColumnBehind).OfType<NameNode>();
        return here.Concat(node.Children.SelectMany(LabelsIn));
    }
}
