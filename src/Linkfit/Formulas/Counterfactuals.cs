using Linkfit.Matrices;

namespace Linkfit.Formulas;

/// <summary>A value that a column can be set to in every row, known by a row that has it.</summary>
internal sealed record Setting(string Level, int Row);

/// <summary>The fitted rows a little to each side of where they are in one column.</summary>
/// <param name="Above">With the column raised.</param>
/// <param name="Below">With it lowered.</param>
/// <param name="Steps">By how much, in each row in use. It is infinite where nothing moves, and 0 at an infinite slope.</param>
internal sealed record Nudge(JoinedFrames Above, JoinedFrames Below, double[] Steps);

/// <summary>Makes a fit's design again as it would be if one column had other values.</summary>
internal sealed class Counterfactuals
{
    /// <summary>A variable is nudged by this share of its spread: near the cube root of a double's precision.</summary>
    private const double NudgeShare = 1e-5;

    private readonly Recipe recipe;
    private readonly Formula[] formulas;
    private readonly Evaluator evaluator;
    private readonly Node[] variables;
    private readonly Node[] offsets;

    // Each variable and offset as it was fitted, so that only those which read the column are computed again.
    private readonly Dictionary<Node, Values> fitted = [];

    public Counterfactuals(Recipe recipe, Table table, RowSet rows)
    {
        this.recipe = recipe;
        formulas = [.. recipe.Parts.Select(part => part.Formula)];
        evaluator = new(recipe.Formula, new(table, rows, recipe.Learnt, IsTraining: false));
        variables = [.. formulas.SelectMany(formula => formula.Variables.Select(formula.Variable))];
        offsets = [.. formulas.SelectMany(formula => formula.Offsets)];
        foreach (Node variable in variables)
            fitted[variable] = evaluator.Variable(variable);
        foreach (Node offset in offsets)
            fitted[offset] = evaluator.NumbersOf(offset);
    }

    /// <summary>The columns that the terms read, in the order in which the formula first names them.</summary>
    public Column[] Columns => ColumnsOf(variables);

    /// <summary>Those, and the columns of the offsets.</summary>
    public Column[] AllColumns => ColumnsOf(fitted.Keys);

    private Scope Scope => evaluator.Scope;

    /// <summary>The column of that name, which some term must read.</summary>
    public Column ColumnNamed(string name)
    {
        string[] names = [.. Columns.Select(column => column.Name)];
        return Columns.FirstOrDefault(column => column == Scope.Table.Find(name))
            ?? throw Error.Request(
                $"No term of the model reads a column '{Spelling.Shorten(name)}'.{Spelling.Suggest(name, names)} "
                    + $"They read {Spelling.List(names)}."
            );
    }

    /// <summary>Whether a column is text or boolean, or the formula makes a level of each of its values.</summary>
    public bool IsLabels(Column column) =>
        column.Kind is ColumnKind.Text or ColumnKind.Boolean
        || variables.Any(variable => TakesAsLabels(variable, column));

    /// <summary>Whether some variable or offset moves smoothly with a column.</summary>
    public bool IsSmoothIn(Column column) => !IsLabels(column) && MovingWith(column).Any();

    /// <summary>The variables that change with a column only in steps.</summary>
    public Node[] StepsOf(Column column)
    {
        var slopes = new Slopes(evaluator, column);
        return [.. Reading(column).Where(variable => slopes.Of(NudgedPart(variable)) is null)];
    }

    /// <summary>The variable that is all that the model makes of a column, if there is one and it has levels.</summary>
    public Node? FactorOf(Column column) =>
        Reading(column) is [var only] && ColumnsOf([only]).Length == 1 && !IsSmoothIn(column) ? only : null;

    /// <summary>The levels of that variable, or else the column's own values, with the reference first.</summary>
    public Setting[] SettingsOf(Column column, IReadOnlyDictionary<string, string>? references)
    {
        RowSet rows = Scope.Rows;
        Labels labels;
        if (FactorOf(column) is { } factor)
        {
            labels = evaluator.Factors.AsLabels(factor, fitted[factor]);
        }
        else
        {
            rows = rows.Where(row => !column.IsMissing(row));
            var afresh = new Scope(Scope.Table, rows, new(), IsTraining: true) { ReferenceLevels = references };
            labels = new Evaluator(recipe.Formula, afresh).Factor(new NameNode(0, column.Name));
        }

        IEnumerable<int> firstRows = rows.All.DistinctBy(row => labels.Codes[row]).OrderBy(row => labels.Codes[row]);
        return [.. firstRows.Select(row => new Setting(labels.Levels[labels.Codes[row]], row))];
    }

    /// <summary>
    /// The rows with a column at one value, or null if some then have a combination of levels that was not fitted.
    /// </summary>
    public JoinedFrames? At(Column column, Setting setting)
    {
        var slopes = new Slopes(evaluator, column);
        Scope changed = Scope with
        {
            Table = Scope.Table.With(column.Repeated(setting.Row, Scope.Table.RowCount)),
            Known = fitted.Where(pair => !slopes.Reads(pair.Key)).ToDictionary(),
            Unseen = [],
        };
        var frames = new JoinedFrames(formulas, changed);
        return changed.Unseen.Count == 0 ? frames : null;
    }

    /// <summary>
    /// Each variable moves along its tangent, so that it crosses no step and leaves no function's domain.
    /// </summary>
    public Nudge Around(Column column)
    {
        (Node Node, double[] Slopes)[] moving = [.. MovingWith(column)];
        RowSet rows = Scope.Rows;
        double[] steps = [.. Enumerable.Repeat(double.PositiveInfinity, rows.Count)];
        Dictionary<Node, Numbers> values = [];
        foreach ((Node node, double[] slopes) in moving)
        {
            values[node] = evaluator.NumbersOf(NudgedPart(node));
            double move = NudgeShare * Spread(values[node]);
            for (int i = 0; i < steps.Length; i++)
                steps[i] = double.IsFinite(slopes[rows[i]]) ? Math.Min(steps[i], move / Math.Abs(slopes[rows[i]])) : 0;
        }
        return new(Moved(1), Moved(-1), steps);

        JoinedFrames Moved(int side)
        {
            Dictionary<Node, Values> known = new(fitted);
            foreach ((Node node, double[] slopes) in moving)
            {
                double[] moved = rows.Spread(i => values[node].Data[rows[i]] + side * MoveOf(i, slopes[rows[i]]));
                known.Remove(node);
                known[NudgedPart(node)] = evaluator.Elementwise.Finite(node, moved);
            }
            return new(formulas, Scope with { Known = known, Notes = new() });
        }

        double MoveOf(int i, double slope) => slope == 0 || steps[i] == 0 ? 0 : steps[i] * slope;
    }

    // A basis is smooth and defined everywhere, so it is enough to move its argument.
    private Node NudgedPart(Node variable) =>
        variable switch
        {
            CallNode { Function: "cbind" } => throw evaluator.Fault(
                variable,
                $"For margins, write the columns of {variable.Label} as terms of their own."
            ),
            CallNode call when FunctionTable.GivesBasis(call) => FunctionTable.Match(evaluator, call).Argument("x"),
            _ => variable,
        };

    private IEnumerable<(Node Node, double[] Slopes)> MovingWith(Column column)
    {
        var slopes = new Slopes(evaluator, column);
        foreach (Node node in fitted.Keys.Where(node => fitted[node] is not Labels && slopes.Reads(node)))
        {
            if (slopes.Of(NudgedPart(node)) is { } own)
                yield return (node, own);
        }
    }

    private bool TakesAsLabels(Node node, Column column) =>
        node is CallNode call
            && FactorFunctions.TakesLabels(call)
            && call.Children.Any(argument =>
                Nodes.ColumnBehind(argument) is { } name && evaluator.ColumnOf(name) == column
            )
        || node.Children.Any(child => TakesAsLabels(child, column));

    private Node[] Reading(Column column) =>
        [.. fitted.Keys.Where(new Slopes(evaluator, column).Reads).DistinctBy(node => node.Label)];

    private Column[] ColumnsOf(IEnumerable<Node> nodes) =>
        [.. nodes.SelectMany(node => node.Names).Select(evaluator.ColumnOf).Distinct()];

    // The mean absolute deviation, which a few far values do not rule.
    private double Spread(Numbers numbers)
    {
        double mean = Scope.Rows.All.Average(row => numbers.Data[row]);
        double spread = Scope.Rows.All.Average(row => Math.Abs(numbers.Data[row] - mean));
        return spread > 0 ? spread : Math.Max(Math.Abs(mean), 1);
    }
}
