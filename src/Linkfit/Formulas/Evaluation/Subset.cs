using Linkfit.Matrices;

namespace Linkfit.Formulas;

/// <summary>Chooses rows by a condition, which is written as an expression in a formula is.</summary>
internal static class Subset
{
    /// <summary>The rows in which a condition holds. One in which it is missing is left out.</summary>
    public static RowSet Of(string condition, Table table, InputNotes notes)
    {
        var formula = Formula.OfExpression(condition);
        RowSet chosen = Holding(
            formula,
            new(table, RowSet.Whole(table.RowCount), new(), IsTraining: true) { Notes = notes }
        );
        return chosen.Count > 0 ? chosen : throw NoRows(table, formula);
    }

    public static LinkfitException NoRows(Table table, Formula condition) =>
        Error.Data($"{table.Source ?? "The table"} has no row in which {condition.Response.Label}.");

    /// <summary>Those of a scope's rows in which a condition holds, which may be none.</summary>
    public static RowSet Holding(Formula formula, Scope scope)
    {
        var evaluator = new Evaluator(formula, scope with { IsCondition = true });

        RowSet known = Gaps.RowsWith(formula.Response, evaluator);
        if (evaluator.On(known).Evaluate(formula.Response) is not Numbers { Kind: ColumnKind.Boolean } holds)
            throw formula.Fault(formula.Response, "A subset is a condition, such as age > 30 & region != 'north'.");

        return known.Where(row => holds.Data[row] != 0);
    }
}
