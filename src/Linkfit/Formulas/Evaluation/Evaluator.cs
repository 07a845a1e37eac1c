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

    public ConstantLists Lists =>
        new(Formula, (call, x, shares) =>
            LearntConstants.Summary(this, call, x, shares.Length, points => points.Quantiles(shares))
        );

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
        Nodes.ColumnBehind(node) is { } name ? reader.ReadAsLabels(name) : Evaluate(node);

    /// <summary>As <see cref="EvaluateAsLabels"/>, but training still checks a column for slips of case.</summary>
    public Values EvaluateAsCheckedLabels(Node node)
    {
        if (Scope.IsTraining && Nodes.ColumnBehind(node) is { } name)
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

    /// <summary>One value in every row.</summary>
    public Numbers Repeated(double value, ColumnKind kind = ColumnKind.Number)
    {
        double[] data = new double[Scope.Rows.Total];
        Array.Fill(data, value);
        return new(data, Bound: Math.Abs(value), kind);
    }

    /// <summary>An error that points to a node in the formula.</summary>
    public LinkfitException Fault(Node node, Message message) => Formula.Fault(node, message.ToString());

    private Labels Coded(Node node, Values values) =>
        Factors.Code(node, values, ReferenceLevelOf(node, Scope.ReferenceLevels)) with
        {
            IsOrdered = Nodes.IsOrdered(node),
        };

    private LinkfitException TextInsteadOfNumber(Node node, Labels labels)
    {
        int row = Scope.Rows[0];
        string text = Spelling.Shorten(labels.Levels[labels.Codes[row]]);
        return Error.Data($"{Scope.Table.PlaceOf(row)}: {node.Label} is the text '{text}', where a number is needed.");
    }
}
