using Linkfit.Matrices;

namespace Linkfit.Formulas;

/// <summary>A formula evaluated on the rows of a table that have all its values.</summary>
/// <remarks>
/// This is where the folder's steps meet. The <see cref="Parser"/> and <see cref="TermExpander"/> have turned text into
/// a <see cref="Formula"/>. The <see cref="Formulas.Evaluator"/> computes its variables, the <see cref="TermLayout"/>
/// gives each term its columns, and the <see cref="DesignBuilder"/> makes the matrix.
/// </remarks>
internal sealed class Frame
{
    /// <summary>
    /// In fewer rows than this, labels may all differ by chance, so they are not taken for identifiers.
    /// </summary>
    private const int LeastRowsForIdentifier = 10;

    /// <param name="formula">The formula.</param>
    /// <param name="scope">Rows that have been narrowed to the complete cases.</param>
    /// <param name="maxColumns">The limit on coefficients.</param>
    public Frame(Formula formula, Scope scope, int maxColumns)
    {
        Evaluator = new(formula, scope);
        Dictionary<int, Values> variables = [];
        foreach (int variable in formula.Variables)
            variables[variable] = Evaluator.Variable(formula.Variable(variable));
        if (scope.IsTraining)
        {
            foreach (NameNode name in formula.PredictorNames)
                scope.Learnt.Kinds[name.Name] = formula.ColumnOf(name, scope.Table).Kind;
            foreach ((int variable, Values values) in variables)
            {
                if (values is Labels labels)
                {
                    RefuseIdentifier(
                        formula,
                        variable,
                        labels.Levels.Length,
                        scope.Whole?.CompleteRows ?? scope.Rows.Count
                    );
                }
            }
        }

        var layout = new TermLayout(
            formula,
            variables.ToDictionary(pair => pair.Key, pair => ShapeOf(pair.Value)),
            maxColumns
        );
        Recipe = new(formula, scope.Learnt, layout.Terms, layout.Names);
        Design = DesignBuilder.Build(layout, formula.HasIntercept, variables, RowsWithKnownLevels(scope));
        Offset = SumOfOffsets(formula, Evaluator);
    }

    public Recipe Recipe { get; }

    public Evaluator Evaluator { get; }

    public Design Design { get; }

    /// <summary>The sum of the offsets by row of the table, or null if there are none.</summary>
    public double[]? Offset { get; }

    public Table Table => Evaluator.Scope.Table;

    /// <summary>What had to be assumed about the file, and about the cells that have been read so far.</summary>
    public string[] Notes => [.. Table.Notes, .. Evaluator.Scope.Notes.All];

    /// <summary>
    /// Parses a formula whose dot stands for the columns that neither the response nor another role uses.
    /// </summary>
    public static Formula Parse(string text, Table table, IEnumerable<Column> roles) =>
        new(text, (response, predictors) => DotColumns(table, roles, response, predictors));

    /// <summary>
    /// The scope narrowed to the rows in which neither the predictors nor some other expressions miss a value.
    /// </summary>
    public static Scope CompleteCases(Formula formula, Scope scope, IEnumerable<Node> others)
    {
        Node[] expressions = [.. others, .. formula.Predictors];
        ILookup<bool, Node> hasOwnGaps = expressions.ToLookup(Nodes.HasOwnGaps);
        Column[] withGaps = ColumnsWithGaps(hasOwnGaps[false]);
        RowSet rows = withGaps.Length == 0 ? scope.Rows : scope.Rows.Where(row => HasAllValues(withGaps, row));
        if (rows.Count == 0 && scope.IsTraining)
            throw NoRowsToFit(scope.Table, withGaps.Select(column => column.Name));

        rows = Gaps.RowsWithAll(hasOwnGaps[true], new Evaluator(formula, scope with { Rows = rows }));
        if (rows.Count == 0 && scope.IsTraining)
            throw NoRowsToFit(scope.Table, hasOwnGaps[true].Select(node => node.Label));

        return scope with
        {
            Rows = rows,
        };

        Column[] ColumnsWithGaps(IEnumerable<Node> nodes) =>
            [
                .. nodes
                    .SelectMany(node => node.Names)
                    .Select(name => formula.ColumnOf(name, scope.Table))
                    .Where(column => column.HasMissing)
                    .Distinct(),
            ];
    }

    /// <summary>The same for all the parts of a formula.</summary>
    public static Scope CompleteCases(Formula[] parts, Scope scope, IEnumerable<Node> others) =>
        parts.Aggregate(scope, (narrowed, part) => CompleteCases(part, narrowed, others));

    /// <summary>
    /// Refuses a factor that the dot may have brought in unawares, and that would fit every row exactly.
    /// </summary>
    public static void RefuseIdentifier(Formula formula, int variable, int levels, long rows)
    {
        if (rows < LeastRowsForIdentifier || levels != rows)
            return;
        if (formula.Variable(variable) is not NameNode name || formula.DotColumns?.Contains(name.Name) != true)
            return;

        throw formula.Fault(
            name,
            $"Column '{name.Name}' has a different label in each of its {rows} rows, so it is an identifier. "
                + $"Leave it out with '. - {name.Label}'.",
            ErrorKind.Limit
        );
    }

    private static VariableShape ShapeOf(Values values) =>
        values switch
        {
            Labels labels => new(labels.Levels, labels.IsOrdered),
            Basis basis => new(BasisWidth: basis.Columns.Length),
            _ => new(),
        };

    private static string[] DotColumns(Table table, IEnumerable<Column> roles, Node response, Node predictors)
    {
        HashSet<Column?> taken = [.. response.Names.Select(name => table.Find(name.Name)), .. roles];
        IEnumerable<Column> others = table.Columns.Where(column => !taken.Contains(column));

        // A column takes the formula's own spelling, so that '. - age' removes AGE.
        ILookup<Column?, string> spellings = predictors.Names.Select(name => name.Name).ToLookup(table.Find);
        return [.. others.Select(column => spellings[column].FirstOrDefault(column.Name))];
    }

    private static bool HasAllValues(Column[] columns, int row)
    {
        foreach (Column column in columns)
        {
            if (column.IsMissing(row))
                return false;
        }
        return true;
    }

    public static LinkfitException NoRowsToFit(Table table, IEnumerable<string> withGaps)
    {
        string source = table.Source ?? "The table";
        if (!withGaps.Any())
            return Error.Data($"{source} has no rows to fit.");
        string names = Spelling.List(withGaps.Select(name => $"'{name}'"));
        return Error.Data($"{source} has no rows to fit: each lacks a value in {names}.");
    }

    /// <summary>
    /// The scope's rows, less those in which evaluating the variables met a level new since training.
    /// </summary>
    private static RowSet RowsWithKnownLevels(Scope scope)
    {
        if (scope.Unseen is not { Count: > 0 } unseen)
            return scope.Rows;
        return scope.Rows.Where(row => !unseen.Contains(row));
    }

    private static double[]? SumOfOffsets(Formula formula, Evaluator evaluator)
    {
        double[]? sum = null;
        foreach (Node offset in formula.Offsets)
        {
            // The amount may be the table's own array, so nothing is added to it in place.
            double[] amount = evaluator.NumbersOf(offset).Data;
            sum = sum is null ? amount : [.. sum.Zip(amount, (a, b) => a + b)];
        }
        return sum;
    }
}
