using Linkfit.Formulas;
using Linkfit.Matrices;
using Linkfit.Numerics;

namespace Linkfit.Fitting;

/// <summary>Gathers a design, a response and weights that agree on which rows are in use.</summary>
internal static class SampleBuilder
{
    /// <summary>A training sample from some rows of a table, or from all.</summary>
    /// <param name="table">The data.</param>
    /// <param name="text">The formula.</param>
    /// <param name="options">Names the weights.</param>
    /// <param name="response">Reads the response.</param>
    /// <param name="rows">The rows to use and to learn from. By default, those of any subset in the options.</param>
    /// <param name="role">Another column that the model uses, such as its strata.</param>
    /// <param name="parameters">Under a density, how many parts the formula is to have.</param>
    /// <param name="within">The only ones of those rows to fit, as when several formulas must share theirs.</param>
    public static Sample From(
        Table table,
        string text,
        FitOptions options,
        ResponseReader response,
        RowSet? rows = null,
        string? role = null,
        int parameters = 1,
        RowSet? within = null
    )
    {
        var learnt = new Learnt();
        var notes = new InputNotes();
        Column[] roles = [.. RolesIn(table, options), .. Present(role is null ? null : table[role])];
        string[] texts = parameters == 1 ? [text] : FormulaParts.Split(text, parameters);
        Formula[] parts = Array.ConvertAll(texts, part => Frame.Parse(part, table, roles));
        RowSet candidates = rows
            ?? (options.Subset is { } condition ? Subset.Of(condition, table, notes) : RowSet.Whole(table.RowCount));

        var offered = new Scope(table, within ?? candidates, learnt, IsTraining: true)
        {
            Candidates = candidates,
            Notes = notes,
        };
        Sample sample = Train(parts, text, offered, roles, options, response);
        if (within is null)
            CheckReferences(options, learnt, table);
        return Checked(sample with { Role = role });
    }

    /// <summary>
    /// Trains a formula on a few rows that stand for a streamed source, whose constants come from all its rows.
    /// </summary>
    public static Sample OfWitnesses(
        Table table,
        string text,
        FitOptions options,
        ResponseReader response,
        RowSet rows,
        Learnt surveyed,
        IWholeSource whole
    )
    {
        var learnt = new Learnt { Constants = surveyed.Constants };
        Column[] roles = RolesIn(table, options);
        var offered = new Scope(table, rows, learnt, IsTraining: true) { Whole = whole };
        Sample sample = Train([Frame.Parse(text, table, roles)], text, offered, roles, options, response);
        CheckReferences(options, learnt, table);
        return sample;
    }

    /// <summary>One page of a streamed source, under the formula that its witnesses trained.</summary>
    /// <param name="recipe">That formula.</param>
    /// <param name="table">The page.</param>
    /// <param name="options">Names the weights.</param>
    /// <param name="response">Reads the response.</param>
    /// <param name="candidates">The rows on offer.</param>
    /// <param name="unseen">Is given the rows that have a level which the witnesses lacked.</param>
    /// <param name="notes">Is told what was unclear.</param>
    public static Sample OfPage(
        Recipe recipe,
        Table table,
        FitOptions options,
        ResponseReader response,
        RowSet candidates,
        HashSet<int> unseen,
        InputNotes notes
    )
    {
        Node[] others = BesidePredictors(recipe.Formula, RolesIn(table, options));
        var offered = new Scope(table, candidates, recipe.Learnt, IsTraining: false) { Notes = notes };
        RowSet complete = Frame.CompleteCases(recipe.Formula, offered, others).Rows;
        RowWeights weights = CheckedWeights(table, options, complete);
        var frame = new JoinedFrames(
            [recipe.Formula],
            offered with
            {
                Rows = weights.Observed(complete),
                Unseen = unseen,
                Resources = options.Resources,
            }
        );
        (double[] y, double[]? trials) = response(frame.Evaluator, recipe.Formula.Response);
        return weights.ApplyTo(
            new(frame.Design, y)
            {
                Offset = frame.Offset,
                Trials = trials,
                Table = table,
                DroppedRows = candidates.Count - complete.Count,
            }
        );
    }

    /// <summary>The columns of weights and frequencies that some options name.</summary>
    public static Column[] RolesIn(Table table, FitOptions options) =>
        Present(NumericColumn(table, options.Weights, "weight"), NumericColumn(table, options.Frequency, "frequency"));

    /// <summary>The weights and frequencies that some options name, which must be valid in the rows in use.</summary>
    public static RowWeights CheckedWeights(Table table, FitOptions options, RowSet rows)
    {
        Column? prior = NumericColumn(table, options.Weights, "weight");
        Column? frequency = NumericColumn(table, options.Frequency, "frequency");
        var weights = new RowWeights(prior?.Numbers, frequency?.Numbers);
        weights.Check(rows, row => Place(row, prior), row => Place(row, frequency));
        return weights;

        string Place(int row, Column? column) => $"{table.PlaceOf(row)}, column '{column?.Name}'";
    }

    private static Sample Train(
        Formula[] parts,
        string text,
        Scope offered,
        Column[] roles,
        FitOptions options,
        ResponseReader response
    )
    {
        (Table table, _, Learnt learnt, _) = offered;
        Formula formula = parts[0];
        learnt.Reading.Missing = table.Missing;
        offered = offered with
        {
            KeepsSourceOrder = options.SourceOrder,
            Frequency = options.Frequency is null ? null : table[options.Frequency].Numbers,
            ReferenceLevels = options.ReferenceLevels,
            Resources = options.Resources,
        };

        Scope scope = Frame.CompleteCases(parts, offered, BesidePredictors(formula, roles));
        int dropped = offered.Rows.Count - scope.Rows.Count;
        RowWeights weights = CheckedWeights(table, options, scope.Rows);
        scope = scope with { Rows = weights.Observed(scope.Rows) };

        RefuseEmpty(scope.Rows);

        var frame = new JoinedFrames(parts, scope);
        (double[] y, double[]? trials) = response(frame.Evaluator, formula.Response);

        if (options.Monotone?.Count > 0)
        {
            foreach (Node variable in formula.Variables.Select(formula.Variable))
                learnt.Directions[variable.Label] = ColumnDirection.Of(variable, frame.Evaluator);
        }

        var sample = new Sample(frame.Design, y)
        {
            Offset = frame.Offset,
            LaterOffsets = frame.LaterOffsets,
            Trials = trials,
            Table = table,
            Recipe = frame.RecipeOf(text) with { Subset = options.Subset },
            Candidates = offered.Candidates,
            DroppedRows = dropped,
            Notes = frame.Notes,
            NotesOfRows = offered.Notes.OfRows,
        };
        return weights.ApplyTo(sample);
    }

    /// <summary>
    /// Other rows, coded as in training. Those with a level that it lacked are left out, and counted as dropped.
    /// </summary>
    public static Sample HeldOut(
        Recipe recipe,
        Table table,
        FitOptions options,
        ResponseReader response,
        RowSet? rows = null
    )
    {
        Column? prior = NumericColumn(table, options.Weights, "weight");
        Column? frequency = NumericColumn(table, options.Frequency, "frequency");
        HashSet<int> unseen = [];
        JoinedFrames frame = recipe.Apply(
            table,
            rows,
            BesidePredictors(recipe.Formula, Present(prior, frequency)),
            unseen
        );
        var weights = new RowWeights(prior?.Numbers, frequency?.Numbers);
        weights.Check(frame.Design.Rows, table.PlaceOf, table.PlaceOf);

        // The response may add to the unseen rows, with a class that training lacked.
        (double[] y, double[]? trials) = response(frame.Evaluator, recipe.Formula.Response);
        RowSet seen = frame.Design.Rows.Where(row => !unseen.Contains(row));
        var sample = new Sample(frame.Design.On(seen), y)
        {
            Offset = frame.Offset,
            LaterOffsets = frame.LaterOffsets,
            Trials = trials,
            Table = table,
            DroppedRows = unseen.Count,
        };
        return weights.ApplyTo(sample);
    }

    /// <summary>A sample from a ready model matrix.</summary>
    public static Sample From(
        Design design,
        double[] y,
        FitOptions options,
        IReadOnlyList<double>? weights,
        IReadOnlyList<double>? offset,
        IReadOnlyList<double>? frequency
    )
    {
        bool namesColumns =
            (options.Weights ?? options.Frequency ?? options.Subset) is not null || options.ReferenceLevels is not null;
        if (namesColumns)
        {
            throw Error.Request(
                $"A Design has no named columns for the options to refer to. Pass weights and frequencies as arrays."
            );
        }
        CheckComplete(y, design, "response");
        var sample = new Sample(design, y) { Offset = Copy(offset, "offset") };
        var given = new RowWeights(Copy(weights, "weight"), Copy(frequency, "frequency"));
        given.Check(design.Rows, sample.PlaceOf, sample.PlaceOf);
        return Checked(given.ApplyTo(sample));

        double[]? Copy(IReadOnlyList<double>? values, string name)
        {
            if (values is null)
                return null;
            double[] copy = [.. values];
            CheckComplete(copy, design, name);
            return copy;
        }
    }

    public static void CheckReferences(FitOptions options, Learnt learnt, Table table)
    {
        foreach (string name in options.ReferenceLevels?.Keys ?? [])
        {
            if (!IsFactor(learnt, table[name].Name))
                throw Error.Request($"A reference level is given for '{name}', which is no factor of the model.");
        }
    }

    public static bool IsFactor(Learnt learnt, string column)
    {
        string name = NameNode.Quote(column);
        string[] spellings = [name, $"factor({name})", $"as.factor({name})"];
        return learnt.Levels.Keys.Any(label =>
            spellings.Contains(label, StringComparer.OrdinalIgnoreCase)
            || label.StartsWith($"factor({name}, ", StringComparison.OrdinalIgnoreCase)
        );
    }

    private static Column[] Present(params Column?[] columns) => [.. columns.OfType<Column>()];

    // What else a row must have a value for.
    private static Node[] BesidePredictors(Formula formula, Column[] roles) =>
        [formula.Response, .. roles.Select(column => new NameNode(0, column.Name))];

    /// <summary>The column of a name, if one is given. Text is refused as no number for its role.</summary>
    public static Column? NumericColumn(Table table, string? name, string role)
    {
        Column? column = name is null ? null : table[name];
        if (column is not { Kind: ColumnKind.Text })
            return column;
        int row = column.Doubt?.Row ?? Array.FindIndex(column.Codes, code => code >= 0);
        string cell = Spelling.Shorten(column.GetText(row)!);
        throw Error.Data($"{table.PlaceOf(row)}, column '{column.Name}': the {role} '{cell}' is not a number.");
    }

    private static void CheckComplete(double[] values, Design design, string name)
    {
        if (values.Length != design.RowCount)
            throw Error.Data($"There are {values.Length} {name} values for the {design.RowCount} rows of the design.");

        // The vectorised pass spares finite values the search.
        if (double.IsFinite(ArrayMath.Range(values).Greatest))
            return;
        int row = Array.FindIndex(values, value => !double.IsFinite(value));
        if (row >= 0)
        {
            throw Error.Data(
                $"Row {row + 1}: the {name} is {values[row]}. "
                    + $"It must be finite: to have rows with gaps dropped, fit a Table."
            );
        }
    }

    private static void RefuseEmpty(RowSet rows)
    {
        if (rows.Count == 0)
            throw Error.Data($"There are no rows to fit: the data are empty, or every weight is 0.");
    }

    public static Sample Checked(Sample sample)
    {
        Design design = sample.Design;
        RefuseEmpty(design.Rows);
        int j = Array.FindIndex(design.Bounds, bound =>
            bound is > Limits.Magnitude or (> 0 and < 1 / Limits.Magnitude)
        );
        if (j >= 0)
        {
            throw Error.Limit(
                $"The values of {design.Names[j]} reach {design.Bounds[j]:G3}. "
                    + $"The limit is 1e-100 to 1e100: change its units."
            );
        }
        return sample;
    }
}
