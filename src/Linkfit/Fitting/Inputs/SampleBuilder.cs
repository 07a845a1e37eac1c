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
        Column? prior = NumericColumn(table, options.Weights, "weight");
        Column? frequency = NumericColumn(table, options.Frequency, "frequency");
        Column[] roles = Present(prior, frequency, role is null ? null : table[role]);
        string[] texts = parameters == 1 ? [text] : FormulaParts.Split(text, parameters);
        Formula[] parts = Array.ConvertAll(texts, part => Frame.Parse(part, table, roles));
        Formula formula = parts[0];

        var learnt = new Learnt { Reading = { Missing = table.Missing } };
        var notes = new InputNotes();
        RowSet candidates = rows
            ?? (options.Subset is { } condition ? Subset.Of(condition, table, notes) : RowSet.Whole(table.RowCount));
        var offered = new Scope(table, within ?? candidates, learnt, IsTraining: true)
        {
            Candidates = candidates,
            Notes = notes,
            KeepsSourceOrder = options.SourceOrder,
            Frequency = frequency?.Numbers,
            ReferenceLevels = options.ReferenceLevels,
            Resources = options.Resources,
        };
        Scope scope = Frame.CompleteCases(parts, offered, BesidePredictors(formula, roles));
        int dropped = offered.Rows.Count - scope.Rows.Count;
        var weights = new RowWeights(prior?.Numbers, frequency?.Numbers);
        weights.Check(scope.Rows, row => Place(row, prior), row => Place(row, frequency));

        // A row that was never observed must not teach the formula a level or a knot.
        if (frequency is not null)
            scope = scope with { Rows = scope.Rows.Where(row => frequency.Numbers[row] > 0) };
        RefuseEmpty(scope.Rows);

        var frame = new JoinedFrames(parts, scope);
        (double[] y, double[]? trials) = response(frame.Evaluator, formula.Response);
        if (within is null)
            CheckReferences(options, scope.Learnt, table);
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
            Candidates = candidates,
            Role = role,
            DroppedRows = dropped,
            Notes = frame.Notes,
        };
        return Checked(weights.ApplyTo(sample));

        string Place(int row, Column? column) => $"{table.PlaceOf(row)}, column '{column?.Name}'";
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

    private static Column? NumericColumn(Table table, string? name, string role)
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

    private static Sample Checked(Sample sample)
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
