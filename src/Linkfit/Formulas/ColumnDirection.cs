namespace Linkfit.Formulas;

/// <summary>Finds which way a variable goes as its one column rises, as 1/x falls.</summary>
internal static class ColumnDirection
{
    /// <summary>
    /// 1 or −1, or 0 if it goes both ways in the rows in use. A spline or a cut goes as its argument does.
    /// </summary>
    public static int Of(Node variable, Evaluator evaluator)
    {
        Node inner = Inner(variable, evaluator);
        if (inner is NameNode || inner.Names.FirstOrDefault() is not { } name)
            return 1;

        Column column = evaluator.ColumnOf(name);
        if (column.Kind == ColumnKind.Text || evaluator.Evaluate(inner) is not Numbers numbers)
            return 1;

        IEnumerable<int> rows = evaluator.Scope.Rows.All.Where(row => !column.IsMissing(row));
        double[] values = [.. rows.OrderBy(row => column.Numbers[row]).Select(row => numbers.Data[row])];
        int[] ways =
        [
            .. values
                .Zip(values.Skip(1), (before, after) => Math.Sign(after - before))
                .Where(way => way != 0)
                .Distinct(),
        ];
        return ways.Length > 1 ? 0 : ways.FirstOrDefault(1);
    }

    private static Node Inner(Node node, Evaluator evaluator) =>
        node
            is CallNode
            {
                Function: "bs" or "ns" or "cut" or "factor" or "as.factor" or "ordered" or "as.ordered" or "relevel"
            } call
            ? Inner(FunctionTable.Match(evaluator, call).Argument("x"), evaluator)
            : node;
}
