using Linkfit.Matrices;

namespace Linkfit.Formulas;

/// <summary>A call on some rows. None of its arguments has been evaluated.</summary>
internal sealed class FunctionCall(Evaluator evaluator, CallNode node)
    : MatchedCall(evaluator.Formula, node, evaluator.Lists)
{
    public Evaluator Evaluator => evaluator;

    public Scope Scope => Evaluator.Scope;

    /// <summary>The same call, of which only some rows need have a value.</summary>
    public FunctionCall On(RowSet rows) => new(Evaluator.On(rows), Node);

    /// <summary>Evaluates the argument for a required parameter, which must be one column of numbers.</summary>
    public Numbers NumbersOf(string parameter) => Evaluator.NumbersOf(Argument(parameter));

    /// <summary>
    /// An argument as a factor whose levels are learnt, so that a later file's spellings are matched with them.
    /// </summary>
    public Labels FactorOf(Node argument, bool inSourceOrder = false)
    {
        Evaluator reader = inSourceOrder ? new(Evaluator.Formula, Scope with { KeepsSourceOrder = true }) : Evaluator;
        return reader.Factors.Code(NameFor(argument), reader.EvaluateAsCheckedLabels(argument), reference: null);
    }

    /// <summary>
    /// The rows for which the call has a value. R leaves out the others in silence, and this says so.
    /// </summary>
    /// <param name="rows">Those for which its argument has one.</param>
    /// <param name="hasValue">Tests one of them.</param>
    /// <param name="cause">Says why a row has none.</param>
    public RowSet Leaving(RowSet rows, Func<int, bool> hasValue, Func<int, string> cause)
    {
        RowSet kept = rows.Where(hasValue);
        if (kept.Count < rows.Count)
        {
            int first = rows.All.First(row => !hasValue(row));
            Scope.Notes.AddOfRow(
                Node,
                $"{Scope.Table.PlaceOf(first)}: {cause(first)} of {Node.Label}. Such rows count as missing."
            );
        }
        return kept;
    }
}
