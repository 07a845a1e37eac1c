using Linkfit.Fitting;
using Linkfit.Formulas;
using Linkfit.Matrices;

namespace Linkfit.Explaining;

/// <summary>The rows whose exposure a rating table adds up.</summary>
/// <param name="Evaluator">Computes the model's variables for them.</param>
/// <param name="Rows">Those of the table that the model can rate.</param>
/// <param name="Exposure">By row of the table.</param>
/// <param name="Basis">What that is, in words.</param>
internal sealed record Portfolio(Evaluator Evaluator, RowSet Rows, double[] Exposure, string Basis)
{
    public double Total => Rows.All.Sum(row => Exposure[row]);

    public FitWarning[] Warnings { get; private init; } = [];

    /// <summary>The rows of some data, or else the fitted ones. It is null if there are neither.</summary>
    public static Portfolio? Of(GlmFit fit, Recipe recipe, Table? data, string? exposure)
    {
        if (data is not null)
            return OfData(fit, recipe, data, exposure);

        if (fit.Sample is not { Table: { } table } sample)
        {
            return exposure is null
                ? null
                : throw Error.Request(
                    $"This model holds no rows, so the exposure '{exposure}' needs data to be read from."
                );
        }

        var evaluator = new Evaluator(recipe.Formula, new(table, sample.Rows, recipe.Learnt, IsTraining: false));
        return exposure is null
            ? ByModel(evaluator, sample.Rows, sample.Weights, sample.Offset)
            : ByColumn(evaluator, sample.Rows, exposure);
    }

    private static Portfolio OfData(GlmFit fit, Recipe recipe, Table data, string? exposure)
    {
        Portfolio portfolio;
        if (exposure is null)
        {
            portfolio = WeightedAsFitted(fit, recipe, data);
        }
        else
        {
            // The column is named here so that it is read as the training file was.
            JoinedFrames frames = recipe.Apply(data, others: [new NameNode(0, data[exposure].Name)], unseen: []);
            portfolio = ByColumn(frames.Evaluator, frames.Design.Rows, exposure);
        }

        if (portfolio.Rows.Count == 0)
        {
            throw Error.Data(
                $"{data.Source ?? "The table"} has no row with the values and levels that the model needs."
            );
        }
        bool mayHaveHadWeights = exposure is null && fit.Facts.Weighting is null;
        return portfolio with { Warnings = [.. portfolio.Caveats(recipe, mayHaveHadWeights)] };
    }

    private static Portfolio WeightedAsFitted(GlmFit fit, Recipe recipe, Table data)
    {
        Weighting weighting = fit.Facts.Weighting ?? Weighting.None;
        RequireColumnsOf(weighting, data);
        FitOptions options = weighting.AsOptions();

        // Only trials need the response, which a portfolio need not have otherwise.
        bool hasTrials = weighting.HasTrials;
        Column[] roles = SampleBuilder.RolesIn(data, options);
        IEnumerable<Node> others = roles.Select(column => new NameNode(0, column.Name));
        JoinedFrames frames = recipe.Apply(
            data,
            others: hasTrials ? others.Append(recipe.Formula.Response) : others,
            unseen: []
        );

        Evaluator evaluator = frames.Evaluator;
        RowSet rows = frames.Design.Rows;
        double[]? trials = hasTrials
            ? Responses.For(fit.Family.Kernel)(evaluator, recipe.Formula.Response).Trials
            : null;
        RowWeights weights = SampleBuilder.CheckedWeights(evaluator.Scope.Table, options, rows);
        return ByModel(evaluator, rows, weights.Total(trials), frames.Offset);
    }

    private static void RequireColumnsOf(Weighting weighting, Table data)
    {
        string?[] names = [weighting.Weights, weighting.Frequency];
        if (names.OfType<string>().FirstOrDefault(name => data.Find(name) is null) is { } absent)
        {
            throw Error.Data(
                $"The model's rows were weighted by '{absent}', and {data.Source ?? "the table"} has no such column. "
                    + $"Add it, or name another column as the exposure."
            );
        }
    }

    private static Portfolio ByModel(Evaluator evaluator, RowSet rows, double[]? weights, double[]? offset)
    {
        string basis = (weights, offset) switch
        {
            (null, null) => "rows",
            (null, _) => "exp(offset)",
            (_, null) => "weight",
            _ => "weight times exp(offset)",
        };
        return new(evaluator, rows, rows.Spread(i => Exposures.Of(rows[i], weights, offset)), basis);
    }

    private static Portfolio ByColumn(Evaluator evaluator, RowSet rows, string name)
    {
        Table table = evaluator.Scope.Table;
        Column column = SampleBuilder.NumericColumn(table, name, "exposure")!;
        if (column.Kind != ColumnKind.Number)
            throw Error.Data($"Column '{column.Name}' does not hold plain numbers, so it cannot be the exposure.");

        int row = rows.FirstFailing(column.Numbers, amount => amount is >= 0 and <= Limits.Magnitude);
        if (row >= 0)
        {
            throw Error.Data(
                $"{table.PlaceOf(row)}, column '{column.Name}': the exposure is {column.GetLabel(row) ?? "missing"}. "
                    + $"It must be finite, and 0 or more."
            );
        }
        return new(evaluator, rows, column.Numbers, $"the column {column.Name}");
    }

    private IEnumerable<FitWarning> Caveats(Recipe recipe, bool mayHaveHadWeights)
    {
        Scope scope = Evaluator.Scope;
        foreach (string note in scope.Table.Notes.Union(scope.Notes.All))
            yield return FitWarning.OfInput(note);

        int unseen = scope.Unseen?.Count ?? 0;
        int incomplete = Rows.Total - Rows.Count - unseen;
        if (incomplete > 0)
            yield return Of($"The exposure leaves out {incomplete} rows that lack a value.");
        if (unseen > 0)
            yield return Of($"The exposure leaves out {unseen} rows with a level that the model was not fitted to.");
        if (recipe.Subset is { } subset)
            yield return Of($"The model was fitted where {subset}, but the exposure is not limited to such rows.");

        if (mayHaveHadWeights)
        {
            yield return Of(
                $"The exposure is not weighted, since this model's file does not record its weights. "
                    + $"If it had any, name a column that includes them as the exposure."
            );
        }

        static FitWarning Of(Message message) => FitWarning.Of(WarningCode.Input, message);
    }
}
