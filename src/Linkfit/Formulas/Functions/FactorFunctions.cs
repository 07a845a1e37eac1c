namespace Linkfit.Formulas;

/// <summary>The functions that give a factor.</summary>
internal static class FactorFunctions
{
    /// <summary>Whether a call makes a level of each value of its arguments.</summary>
    public static bool TakesLabels(CallNode call) =>
        call.Function is "factor" or "as.factor" or "ordered" or "as.ordered" or "relevel" or "interaction";

    /// <summary>A factor of some codes, under the names in the call's labels or else under their own.</summary>
    public static Labels Labelled(FunctionCall call, int[] codes, string[] levels)
    {
        if (call.OptionalArgument("labels") is not { } list)
            return call.Evaluator.Factors.Compact(codes, levels);

        string[] names = call.Formula.LiteralNames(list);
        // One page of a streamed source need not have every level.
        if (names.Length != levels.Length && call.Scope is { IsTraining: false, Whole: not null })
            return new(codes, levels);
        if (names.Length != levels.Length)
        {
            throw call.Evaluator.Fault(
                list,
                $"There are {names.Length} labels for the {levels.Length} levels {Spelling.List(levels)}."
            );
        }
        return call.Evaluator.Factors.Compact(codes, names);
    }

    /// <summary>
    /// interaction(a, b, ...): a level for each combination that occurs, with the first changing fastest.
    /// </summary>
    public static Labels Interaction(FunctionCall call)
    {
        Node[] arguments = call.Unnamed;
        if (arguments.Length == 0)
            throw call.Fault($"interaction needs the factors to cross.");

        string separator = call.OptionalArgument("sep") is { } given ? call.Formula.LiteralLevel(given) : ".";
        return arguments
            .Select(argument => call.FactorOf(argument))
            .Aggregate((first, second) => Cross(call, first, second, separator));
    }

    /// <summary>factor(x): a level for each different value.</summary>
    public static Labels Factor(FunctionCall call)
    {
        if (call.Node.Arguments.Count > 1 || Nodes.IsOrdered(call.Node))
            return ListedLevels.Evaluate(call);
        Evaluator evaluator = call.Evaluator;
        Values values = evaluator.EvaluateAsLabels(call.Argument("x"));
        return evaluator.Factors.AsLabels(call.Node, values);
    }

    /// <summary>relevel(x, ref): a factor with the given level first.</summary>
    public static Labels Relevel(FunctionCall call)
    {
        Evaluator evaluator = call.Evaluator;
        string reference = evaluator.Formula.LiteralLevel(call.Argument("ref"));
        Values values = evaluator.EvaluateAsLabels(call.Argument("x"));
        if (evaluator.Scope.IsTraining)
        {
            string[] levels = evaluator.Factors.LevelsInUse(evaluator.Factors.AsLabels(call.Node, values));
            evaluator.Scope.Notes.Add(FactorCoder.PositionNote(call.Node, call.Argument("ref"), levels));
        }
        return evaluator.Factors.Code(call.Node, values, reference);
    }

    private static Labels Cross(FunctionCall call, Labels first, Labels second, string separator)
    {
        int[] rows = [.. call.Scope.Rows.All.Where(row => first.Codes[row] >= 0 && second.Codes[row] >= 0)];
        (int Second, int First)[] cells = [.. rows.Select(CellOf).Distinct().Order()];
        string[] levels = Array.ConvertAll(cells, cell =>
            first.Levels[cell.First] + separator + second.Levels[cell.Second]
        );
        if (levels.Distinct().Count() < levels.Length)
        {
            throw call.Fault(
                $"Two combinations in {call.Node.Label} have one name. Choose another separator, as with sep = \"|\"."
            );
        }

        Dictionary<(int, int), int> codeOf = cells.Index().ToDictionary(cell => cell.Item, cell => cell.Index);
        int[] codes = [.. Enumerable.Repeat(Column.MissingCode, call.Scope.Rows.Total)];
        foreach (int row in rows)
            codes[row] = codeOf[CellOf(row)];
        return new(codes, levels);

        (int, int) CellOf(int row) => (second.Codes[row], first.Codes[row]);
    }
}
