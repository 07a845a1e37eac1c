using Linkfit.Matrices;

namespace Linkfit.Formulas;

/// <summary>is.na and ifelse, which can give a row a value that its columns lack.</summary>
internal static class Conditionals
{
    /// <summary>is.na(x): whether x has no value.</summary>
    public static Numbers IsMissing(FunctionCall call)
    {
        RowSet all = call.Scope.Rows with { List = null };
        double[] data = all.Spread(_ => 1);
        Node x = call.Argument("x");
        RowSet present = Gaps.RowsWith(x, call.Evaluator.On(call.Scope.RowsAndCandidates));
        foreach (int row in present.All)
            data[row] = 0;

        // R would count a NaN as missing. Here it is an error, which only computing x can find.
        if (Nodes.MayBeUndefined(x))
            _ = call.Evaluator.On(present).Evaluate(x);
        return new(data, Bound: 1, ColumnKind.Boolean);
    }

    /// <summary>The rows in which the test has a value, and so has the branch that it chooses.</summary>
    public static RowSet RowsOfChoice(FunctionCall call)
    {
        HashSet<int> present = [.. BranchesOf(call, call.Scope.Rows).SelectMany(branch => branch.Rows.All)];
        return call.Scope.Rows.Where(present.Contains);
    }

    /// <summary>ifelse(test, yes, no). A branch is computed only for the rows that take it.</summary>
    public static Values Choose(FunctionCall call)
    {
        // A transform of the result learns from the candidates, so they need their values too.
        Branch[] branches =
        [
            .. BranchesOf(call, call.Scope.RowsAndCandidates)
                .Where(branch => branch.Node is not NumberNode { Value: double.NaN }),
        ];
        bool wasText =
            !call.Scope.IsTraining
            && branches.Any(branch => call.Scope.Learnt.Levels.ContainsKey(call.NameFor(branch.Node).Label));
        if (wasText)
            return ChooseLabels(call, branches);

        Values[] values = Array.ConvertAll(branches, branch => call.Evaluator.On(branch.Rows).Evaluate(branch.Node));
        if (values.Any(value => value is Labels))
            return ChooseLabels(call, branches);

        double[] data = (call.Scope.Rows with { List = [] }).Spread(_ => 0);
        foreach ((Branch branch, Values value) in branches.Zip(values))
        {
            double[] own = (value as Numbers ?? throw call.Fault($"Each branch of ifelse must be one column.")).Data;
            foreach (int row in branch.Rows.All)
                data[row] = own[row];
        }
        bool areBooleans = values.All(value => value is Numbers { Kind: ColumnKind.Boolean });
        return call.Evaluator.Elementwise.Finite(call.Node, data, areBooleans ? ColumnKind.Boolean : ColumnKind.Number);
    }

    public static double[]? SlopeOfChoice(FunctionCall call, Slopes slopes) =>
        slopes.OfBranches(BranchesOf(call, call.Scope.Rows).Select(branch => (branch.Node, branch.Rows)));

    private static Branch[] BranchesOf(FunctionCall call, RowSet rows)
    {
        double[] test = Gaps.NumbersOrNaN(call.Argument("test"), call.Evaluator.On(rows));
        return [Taken("yes", row => Math.Abs(test[row]) > 0), Taken("no", row => test[row] == 0)];

        Branch Taken(string parameter, Func<int, bool> takes) =>
            new(
                call.Argument(parameter),
                Gaps.RowsWith(call.Argument(parameter), call.Evaluator.On(rows.Where(takes)))
            );
    }

    private static Labels ChooseLabels(FunctionCall call, Branch[] branches)
    {
        Labels[] parts = Array.ConvertAll(branches, branch => call.On(branch.Rows).FactorOf(branch.Node));
        string[] levels = [.. parts.SelectMany(part => part.Levels).Distinct().Order(LabelCollector.Order)];
        Dictionary<string, int> codeOf = levels.Index().ToDictionary(level => level.Item, level => level.Index);
        int[] codes = [.. Enumerable.Repeat(Column.MissingCode, call.Scope.Rows.Total)];
        foreach ((Branch branch, Labels part) in branches.Zip(parts))
        {
            int[] newCodes = Array.ConvertAll(part.Levels, level => codeOf[level]);
            foreach (int row in branch.Rows.All.Where(row => part.Codes[row] >= 0))
                codes[row] = newCodes[part.Codes[row]];
        }
        return call.Evaluator.Factors.Compact(codes, levels);
    }

    /// <summary>An argument, and the rows that take their value from it.</summary>
    private sealed record Branch(Node Node, RowSet Rows);
}
