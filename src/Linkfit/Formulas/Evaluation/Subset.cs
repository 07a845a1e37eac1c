using Linkfit.Matrices;

namespace Linkfit.Formulas;

/// <summary>Chooses rows by a condition, which is written as an expression in a formula is.</summary>
internal static class Subset
{
    /// <summary>The rows in which a condition holds. One in which it is missing is left out.</summary>
    public static RowSet Of(string condition, Table table, InputNotes notes)
    {
        var formula = Formula.OfExpression(condition);
        var scope = new Scope(table, RowSet.Whole(table.RowCount), new(), IsTraining: true)
        {
            IsCondition = true,
            Notes = notes,
        };
        var evaluator = new Evaluator(formula, scope);
        RowSet known = Gaps.RowsWith(formula.Response, evaluator);
        if (evaluator.On(known).Evaluate(formula.Response) is not Numbers { Kind: ColumnKind.Boolean } holds)
            throw formula.Fault(formula.Response, "A subset is a condition, such as age > 30 & region != 'north'.");

        RowSet chosen = known.Where(row => holds.Data[row] != 0);
        return chosen.Count > 0
            ? chosen
            : throw Error.Data($"{table.Source ?? "The table"} has no row in which {formula.Response.Label}.");
    }
}
