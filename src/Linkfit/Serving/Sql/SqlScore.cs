using Linkfit.Compiling;

namespace Linkfit.Serving;

/// <summary>Writes one output of a plan as a SQL expression.</summary>
/// <remarks>
/// SQL has no variables, so a step is written out wherever it is used. Where that would repeat the linear predictors many
/// times, they and what follows from them become the columns of a scalar subquery.
/// </remarks>
internal static class SqlScore
{
    private const int MostCopiesOfPredictors = 4;

    public static string Of(ScoringPlan plan, Output output)
    {
        var printer = new SqlPrinter();
        List<string> lines = ["CASE"];
        if (plan.IsMissing != Steps.False)
            lines.Add($"  WHEN {printer.Print(plan.IsMissing)} THEN NULL");

        // An engine works out a constant before it reads any row, so only a message that quotes a column can wait for one.
        foreach (Refusal refusal in plan.Refusals.Where(refusal => refusal.Inputs.Length > 0))
            lines.Add($"  WHEN {printer.Print(refusal.Condition)}\n    THEN {Failure(refusal)}");

        string value = SqlText.AsDouble(ValueOf(plan, output.Value, printer));
        return lines.Count == 1 ? value : string.Join('\n', [.. lines, $"  ELSE {value}", "END"]);
    }

    // The two engines share no function that raises an error, but both quote the text that they cannot take for a number.
    private static string Failure(Refusal refusal)
    {
        IEnumerable<string> pieces = refusal.Inputs.Select(
            (input, k) =>
                $"COALESCE({SqlPrinter.QuotedValueOf(input)}, 'NULL') || {SqlText.Literal(refusal.Texts[k + 1])}"
        );
        return SqlText.AsDouble($"{SqlText.Literal(refusal.Texts[0])} || {string.Join(" || ", pieces)}");
    }

    private static string ValueOf(ScoringPlan plan, Step value, SqlPrinter printer)
    {
        var copies = new PredictorCopies(plan.Predictors, value);
        if (copies.In(value) <= Math.Max(MostCopiesOfPredictors, plan.Predictors.Length))
            return printer.Print(value);

        // A column of the subquery would hide a column of the user's that had its name.
        string stem = "step";
        while (plan.Inputs.Any(input => input.Name.StartsWith(stem, StringComparison.OrdinalIgnoreCase)))
            stem = "_" + stem;

        // OFFSET keeps PostgreSQL from writing the columns out again in place.
        string? source = null;
        int count = 0;
        foreach (IGrouping<int, Step> layer in copies.SharedByDepth())
        {
            (Step Step, string Sql, string Name)[] columns =
            [
                .. layer.Select(step => (step, printer.Print(step), Message.Text($"{stem}{++count}"))),
            ];
            string list = string.Join(
                ",\n      ",
                columns.Select(column => $"{Typed(column.Step, column.Sql)} AS {column.Name}")
            );
            source = source is null
                ? $"(SELECT {list} OFFSET 0) AS {stem}"
                : $"(SELECT *, {list}\n    FROM {source} OFFSET 0) AS {stem}";
            foreach ((Step step, _, string name) in columns)
                printer.Names[step] = name;
        }
        return $"(SELECT {printer.Print(value)}\n    FROM {source})";

        static string Typed(Step step, string sql) => step.Type == StepType.Number ? SqlText.AsDouble(sql) : sql;
    }

    /// <summary>Counts how often each step on the way to a result would write out a linear predictor.</summary>
    private sealed class PredictorCopies(Step[] predictors, Step result)
    {
        private readonly Dictionary<Step, int> uses = Step.CountUses([result]);
        private readonly Dictionary<Step, double> copies = [];
        private readonly Dictionary<Step, int> depths = [];

        public double In(Step step)
        {
            if (!copies.TryGetValue(step, out double count))
                copies[step] = count = step is not Constant && predictors.Contains(step) ? 1 : step.Operands.Sum(In);
            return count;
        }

        /// <summary>The steps that are worth a column, in layers that each use only earlier ones.</summary>
        public IEnumerable<IGrouping<int, Step>> SharedByDepth() =>
            uses.Keys.Where(IsShared).GroupBy(DepthOf).OrderBy(layer => layer.Key);

        private bool IsShared(Step step) => uses[step] > 1 && In(step) > 0;

        private int DepthOf(Step step)
        {
            if (!depths.TryGetValue(step, out int depth))
                depths[step] = depth = step.Operands.Select(DepthOf).DefaultIfEmpty().Max() + (IsShared(step) ? 1 : 0);
            return depth;
        }
    }
}
