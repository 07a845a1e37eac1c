using System.Diagnostics;
using Linkfit.Matrices;

namespace Linkfit.Formulas;

/// <summary>A call with its arguments matched to the function's parameters. None of them has been evaluated.</summary>
internal sealed class FunctionCall
{
    private readonly string[] parameters;
    private readonly Node?[] arguments;
    private readonly FormulaFunction function;

    public FunctionCall(Evaluator evaluator, CallNode node, FormulaFunction function)
    {
        Evaluator = evaluator;
        Node = node;
        parameters = [.. function.Required, .. function.Optional];
        this.function = function;
        CallNode matched = function.TakesList
            ? new(node.Position, node.Function, node.Arguments.FindAll(argument => argument.Name is not null))
            : node;
        arguments = evaluator.MatchArguments(matched, function.Required.Length, parameters);
    }

    public Evaluator Evaluator { get; }

    public CallNode Node { get; }

    public Scope Scope => Evaluator.Scope;

    /// <summary>The same call, of which only some rows need have a value.</summary>
    public FunctionCall On(RowSet rows) => new(Evaluator.On(rows), Node, function);

    /// <summary>The argument for a required parameter.</summary>
    public Node Argument(string parameter) =>
        OptionalArgument(parameter) ?? throw new UnreachableException($"{parameter} is not a required parameter.");

    /// <summary>The argument for a parameter, or null if the call gives none.</summary>
    public Node? OptionalArgument(string parameter) => arguments[Array.IndexOf(parameters, parameter)];

    /// <summary>Evaluates the argument for a required parameter, which must be one column of numbers.</summary>
    public Numbers NumbersOf(string parameter) => Evaluator.NumbersOf(Argument(parameter));

    /// <summary>An optional TRUE or FALSE.</summary>
    public bool? Flag(string parameter) =>
        OptionalArgument(parameter) is { } flag ? Evaluator.Literal(flag) != 0 : null;

    /// <summary>An optional list of numbers.</summary>
    public double[]? ListOf(string parameter) =>
        OptionalArgument(parameter) is { } list ? new ConstantLists(Evaluator).Of(list) : null;

    /// <summary>What an argument's own levels are learnt under.</summary>
    public Node NameFor(Node argument) => new ArgumentNode(argument, Node);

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

    /// <summary>An error that points to the call in the formula.</summary>
    public LinkfitException Fault(Message message) => Evaluator.Fault(Node, message);
}
