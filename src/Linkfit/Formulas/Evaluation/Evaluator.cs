using Linkfit.Matrices;

namespace Linkfit.Formulas;

/// <summary>Computes the expressions of a formula, column by column.</summary>
/// <remarks>
/// It only walks the tree. A name goes to the <see cref="TableReader"/>, an operator to the
/// <see cref="OperatorEvaluator"/>, and a call to the <see cref="FunctionTable"/>, where new functions are added.
/// </remarks>
internal sealed class Evaluator
{
    private readonly TableReader reader;
    private readonly OperatorEvaluator operators;

    public Evaluator(Formula formula, Scope scope)
    {
        Formula = formula;
        Scope = scope;
        Factors = new(scope);
        Elementwise = new(formula, scope);
        reader = new(formula, scope, Elementwise);
        operators = new(this);
    }

    public Formula Formula { get; }

    public Scope Scope { get; }

    public FactorCoder Factors { get; }

    public Elementwise Elementwise { get; }

    /// <summary>The items of c(a, b, ...) or of 1:4, or else the node alone.</summary>
    public static Node[] ItemsOf(Node node) =>
        node switch
        {
            CallNode { Function: "c" } list => [.. list.Children.SelectMany(ItemsOf)],
            ChainNode { First: NumberNode first, Rest: [(":", NumberNode last)] }
                when Math.Abs(last.Value - first.Value) < Limits.Coefficients => Range(first, last),
            _ => [node],
        };

    /// <summary>The reference level that the options give for a column, or for factor() of a column.</summary>
    public static string? ReferenceLevelOf(Node node, IReadOnlyDictionary<string, string>? levels)
    {
        string? column = node switch
        {
            NameNode name => name.Name,
            CallNode { Function: "factor" or "as.factor", Arguments: [(_, NameNode name), ..] } => name.Name,
            _ => null,
        };
        return levels?.FirstOrDefault(pair => pair.Key.Equals(column, StringComparison.OrdinalIgnoreCase)).Value;
    }

    /// <summary>The column that an expression is, perhaps inside I() or parentheses, or else null.</summary>
    public static NameNode? ColumnBehind(Node node) =>
        node switch
        {
            NameNode name => name,
            GroupNode group => ColumnBehind(group.Inner),
            CallNode { Function: "I", Arguments: [(null, var inner)] } => ColumnBehind(inner),
            _ => null,
        };

    /// <summary>An evaluator for which only some of the rows need have a value.</summary>
    public Evaluator On(RowSet rows) =>
        rows == Scope.Rows && Scope.IsBranch ? this : new(Formula, Scope with { Rows = rows, IsBranch = true });

    /// <summary>An evaluator for which no row need have a value, though the candidates get theirs.</summary>
    public Evaluator WithNoRowInUse() => new(Formula, Scope with { Rows = Scope.Rows with { List = [] } });

    public Column ColumnOf(NameNode name) => Formula.ColumnOf(name, Scope.Table);

    public Values Evaluate(Node node) =>
        Scope.Known?.GetValueOrDefault(node)
        ?? node switch
        {
            NameNode name => reader.Read(name),
            NumberNode number => Repeated(number.Value, number.Kind),
            TextNode text => new Labels(Codes: new int[Scope.Rows.Total], Levels: [text.Value]),
            GroupNode group => Evaluate(group.Inner),
            UnaryNode unary => operators.Evaluate(unary),
            ChainNode chain => operators.Evaluate(chain),
            CallNode call => FunctionTable.Evaluate(this, call),
            _ => throw Fault(node, $"A dot stands for columns only as a term on the right of ~."),
        };

    /// <summary>
    /// As <see cref="Evaluate"/>, but a column is read as labels: its spellings count, and the doubts about it are
    /// settled.
    /// </summary>
    public Values EvaluateAsLabels(Node node) =>
        ColumnBehind(node) is { } name ? reader.ReadAsLabels(name) : Evaluate(node);

    /// <summary>As <see cref="EvaluateAsLabels"/>, but training still checks a column for slips of case.</summary>
    public Values EvaluateAsCheckedLabels(Node node)
    {
        if (Scope.IsTraining && ColumnBehind(node) is { } name)
            reader.RefuseCaseTwins(name);
        return EvaluateAsLabels(node);
    }

    /// <summary>An expression that must give one column of numbers.</summary>
    public Numbers NumbersOf(Node node) =>
        Evaluate(node) switch
        {
            Numbers numbers => numbers,
            Labels when node is TextNode => throw Fault(node, $"{node.Label} is text, where a number is needed."),
            Labels labels when Scope.Rows.Count > 0 => throw TextInsteadOfNumber(node, labels),
            Labels => new Numbers(new double[Scope.Rows.Total], Bound: 0), // No row is in use, so none is wrong.
            _ => throw Fault(node, $"{node.Label} has several columns, where one is needed."),
        };

    /// <summary>A term's variable: booleans and text become factors, and a factor in training stays one.</summary>
    public Values Variable(Node node)
    {
        if (Scope.Known?.GetValueOrDefault(node) is { } known)
            return known;
        if (Scope.IsTraining)
        {
            Values values = Evaluate(node);
            bool isFactor = values is Labels or Numbers { Kind: ColumnKind.Boolean };
            return isFactor ? Coded(node, values) : values;
        }

        bool wasFactor = Scope.Learnt.Levels.ContainsKey(node.Label);
        if (wasFactor)
            return Coded(node, EvaluateAsLabels(node));
        return FunctionTable.GivesBasis(node) ? Evaluate(node) : NumbersOf(node);
    }

    /// <summary>An expression as a factor, whatever its values.</summary>
    public Labels Factor(Node node) => Coded(node, EvaluateAsCheckedLabels(node));

    /// <summary>The value of a number that is written out, perhaps with a minus sign.</summary>
    public double Literal(Node node) =>
        node switch
        {
            NumberNode number => number.Value,
            UnaryNode { Operator: "-", Operand: NumberNode number } => -number.Value,
            _ => throw Fault(node, $"A plain number must stand here."),
        };

    /// <summary>The level that some text or a number names.</summary>
    public string LiteralLevel(Node node) =>
        node is TextNode text ? text.Value : Column.Label(ColumnKind.Number, Literal(node));

    /// <summary>The same, but TRUE and FALSE name themselves.</summary>
    public string LiteralName(Node node) =>
        node is NumberNode { Kind: ColumnKind.Boolean } truth ? truth.Label : LiteralLevel(node);

    /// <summary>Matches a call's arguments to parameter names, by name and then by position.</summary>
    /// <param name="call">The call.</param>
    /// <param name="required">How many of the parameters, from the first, must have an argument.</param>
    /// <param name="parameters">The function's parameters.</param>
    /// <returns>The argument for each parameter, or null where there is none.</returns>
    public Node?[] MatchArguments(CallNode call, int required, params string[] parameters)
    {
        var matched = new Node?[parameters.Length];

        // False sorts before true, so the named arguments take their places first.
        foreach ((string? name, Node value) in call.Arguments.OrderBy(argument => argument.Name is null))
        {
            int place = name is null ? Array.IndexOf(matched, value: null) : Array.IndexOf(parameters, name);
            if (place < 0 || matched[place] is not null)
                throw Fault(value, $"{call.Function} takes only ({string.Join(", ", parameters)}), each once.");
            matched[place] = value;
        }

        for (int place = 0; place < required; place++)
        {
            if (matched[place] is null)
                throw Fault(call, $"{call.Function} needs its argument {parameters[place]}.");
        }
        return matched;
    }

    /// <summary>One value in every row.</summary>
    public Numbers Repeated(double value, ColumnKind kind = ColumnKind.Number)
    {
        double[] data = new double[Scope.Rows.Total];
        Array.Fill(data, value);
        return new(data, Bound: Math.Abs(value), kind);
    }

    /// <summary>An error that points to a node in the formula.</summary>
    public LinkfitException Fault(Node node, Message message) => Formula.Fault(node, message.ToString());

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

    private Labels Coded(Node node, Values values) =>
        Factors.Code(node, values, ReferenceLevelOf(node, Scope.ReferenceLevels)) with
        {
            IsOrdered = FactorFunctions.IsOrdered(node),
        };

    private LinkfitException TextInsteadOfNumber(Node node, Labels labels)
    {
        int row = Scope.Rows[0];
        string text = Spelling.Shorten(labels.Levels[labels.Codes[row]]);
        return Error.Data($"{Scope.Table.PlaceOf(row)}: {node.Label} is the text '{text}', where a number is needed.");
    }
}
