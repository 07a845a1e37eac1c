namespace Linkfit.Formulas;

/// <summary>A parsed formula with its operators multiplied out: a response, terms in R's order, and offsets.</summary>
/// <remarks>
/// A variable is an expression that the formula's operators treat as one thing, and a term is a set of variables. So
/// y ~ g * log(x) has the variables g and log(x), numbered 0 and 1, and the terms [0], [1] and [0, 1].
/// </remarks>
internal sealed class Formula
{
    // Every variable that is mentioned, including those whose terms were removed.
    private readonly List<Node> mentioned;

    /// <param name="text">The formula.</param>
    /// <param name="otherColumns">Given the two sides, the columns that a dot stands for.</param>
    public Formula(string text, Func<Node, Node, string[]> otherColumns)
    {
        (Node response, Node predictors) = Parser.ParseFormula(text);
        var expander = new TermExpander(text, () => otherColumns(response, predictors));
        List<int[]> terms = expander.Expand(predictors);

        Text = text;
        Response = response;
        mentioned = expander.Variables;
        HasIntercept = expander.HasIntercept;
        Offsets = expander.Offsets;
        DotColumns = expander.DotColumns;

        // Main effects come first, then pairs, and so on. The sort is stable, so ties stay as they were written.
        Terms = [.. terms.OrderBy(term => term.Length)];
        Variables = TermExpander.Union(terms);
        RefuseResponseAsPredictor();
    }

    private Formula(string text, Node expression)
    {
        Text = text;
        Response = expression;
        mentioned = [];
        Offsets = [];
        Terms = [];
        Variables = [];
    }

    public string Text { get; }

    public Node Response { get; }

    public bool HasIntercept { get; }

    /// <summary>Each term is its variables' numbers, which rise in the order of first mention.</summary>
    public int[][] Terms { get; }

    /// <summary>The numbers of the variables that some term uses.</summary>
    public int[] Variables { get; }

    /// <summary>The argument of each offset().</summary>
    public List<Node> Offsets { get; }

    /// <summary>The columns that the dot stood for, or null if there is no dot.</summary>
    public string[]? DotColumns { get; }

    /// <summary>Each mention of a column in the terms and the offsets.</summary>
    public IEnumerable<NameNode> PredictorNames => Predictors.SelectMany(node => node.Names);

    /// <summary>The variables of the terms, and the offsets.</summary>
    public IEnumerable<Node> Predictors => Variables.Select(Variable).Concat(Offsets);

    /// <summary>An expression that stands alone, as the response of a formula without terms.</summary>
    public static Formula OfExpression(string text) => new(text, Parser.ParseAlone(text));

    public Node Variable(int index) => mentioned[index];

    public string LabelOf(int[] term) => string.Join(':', term.Select(index => Variable(index).Label));

    /// <summary>An error that points to a node in the formula.</summary>
    public LinkfitException Fault(Node node, string message, ErrorKind kind = ErrorKind.Formula) =>
        FormulaError.At(Text, node.Position, message, kind);

    private void RefuseResponseAsPredictor()
    {
        foreach (Node variable in Variables.Select(Variable))
        {
            if (variable.Label == Response.Label)
                throw Fault(variable, $"{variable.Label} is the response, so it cannot be a predictor too.");
        }
    }
}
