using Linkfit.Matrices;

namespace Linkfit.Formulas;

/// <summary>A formula with all that it learnt in training: enough to make the same columns from other rows.</summary>
internal sealed record Recipe(Formula Formula, Learnt Learnt, IReadOnlyList<Term> Terms, string[] Names)
{
    /// <summary>The formula as it was written, with all its parts.</summary>
    public string Text
    {
        get => field ?? Formula.Text;
        init;
    }

    /// <summary>
    /// Under a density of several parameters, the recipes of those after the first. They share what was learnt.
    /// </summary>
    public IReadOnlyList<Recipe> LaterParts { get; init; } = [];

    /// <summary>The condition that chose the training rows, if any.</summary>
    public string? Subset { get; init; }

    public IReadOnlyList<Recipe> Parts => [this, .. LaterParts];

    public PartLayout Layout => new(Parts.Select(part => (part.Names.Length, part.Formula.HasIntercept)));

    /// <summary>Works out the columns again from what was learnt, by applying it to a table of no rows.</summary>
    public static Recipe Recall(Formula formula, Learnt learnt)
    {
        IEnumerable<string> names = formula.PredictorNames.Select(name => name.Name).Distinct();
        var noRows = new Table(names.Select(name => new Column(name, ColumnKind.Number, [], 0)));
        var withoutColumns = new Recipe(formula, learnt, Terms: [], Names: []);
        return withoutColumns.Apply(noRows).RecipeOf(formula.Text);
    }

    /// <summary>The frames of other rows. Those with a missing value are left out of them.</summary>
    /// <param name="table">The data.</param>
    /// <param name="rows">The rows to take, which are all of them by default.</param>
    /// <param name="others">Expressions besides the predictors, such as the response, that a row must have.</param>
    /// <param name="unseen">When given, rows with a new level are put here and left out, and are no error.</param>
    public JoinedFrames Apply(
        Table table,
        RowSet? rows = null,
        IEnumerable<Node>? others = null,
        HashSet<int>? unseen = null
    )
    {
        var notes = new InputNotes();
        Formula[] formulas = [.. Parts.Select(part => part.Formula)];
        IEnumerable<NameNode> names = formulas
            .SelectMany(formula => formula.PredictorNames)
            .Concat((others ?? []).SelectMany(node => node.Names));
        Table readAsInTraining = Learnt.Reading.ApplyTo(table, names.Select(name => name.Name), notes);
        var scope = new Scope(readAsInTraining, rows ?? RowSet.Whole(table.RowCount), Learnt, IsTraining: false)
        {
            Unseen = unseen,
            Notes = notes,
        };
        return new(formulas, Frame.CompleteCases(formulas, scope, others ?? []));
    }
}
