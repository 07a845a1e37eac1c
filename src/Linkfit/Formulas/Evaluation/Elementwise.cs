using Linkfit.Numerics;

namespace Linkfit.Formulas;

/// <summary>Computes a column of numbers row by row, and checks that it is finite in every row in use.</summary>
/// <remarks>Each method takes the node that it computes, to name in the error.</remarks>
internal sealed class Elementwise(Formula formula, Scope scope)
{
    /// <summary>
    /// The rows that a thread takes at a time: enough to repay handing them out. No result depends on it.
    /// </summary>
    private const int ChunkRows = 1 << 15;

    /// <summary>A function of one column. A missing value stays missing.</summary>
    public Numbers Map(
        Node node,
        Numbers operand,
        Func<double, double> function,
        ColumnKind kind = ColumnKind.Number
    ) => Zip(node, operand, operand, (x, _) => function(x), kind);

    /// <summary>A function of two columns, which is missing where either is.</summary>
    public Numbers Zip(
        Node node,
        Numbers left,
        Numbers right,
        Func<double, double, double> function,
        ColumnKind kind = ColumnKind.Number
    )
    {
        double[] data = LargeArrays.Uninitialised<double>(scope.Rows.Total);
        int chunks = (data.Length + ChunkRows - 1) / ChunkRows;
        Chunks.Run(chunks, scope.Resources, (_, chunk) => ZipChunk(chunk, left.Data, right.Data, function, data));
        return Finite(node, data, kind);
    }

    /// <summary>Wraps computed numbers, which must be finite in every row in use.</summary>
    public Numbers Finite(Node node, double[] data, ColumnKind kind = ColumnKind.Number)
    {
        double bound = BoundInUse(data);
        if (!double.IsFinite(bound))
            throw NotFinite(node, data);
        return new(data, bound, kind);
    }

    private static void ZipChunk(
        int chunk,
        double[] x,
        double[] y,
        Func<double, double, double> function,
        double[] result
    )
    {
        int start = chunk * ChunkRows;
        int end = (int)Math.Min(result.Length, (long)start + ChunkRows);
        for (int i = start; i < end; i++)
            result[i] = double.IsNaN(x[i]) || double.IsNaN(y[i]) ? double.NaN : function(x[i], y[i]);
    }

    /// <summary>The largest absolute value in the rows in use, which is not finite if any of them is not.</summary>
    private double BoundInUse(double[] data)
    {
        if (scope.Rows.List is not { } rows)
            return Column.BoundOf(data, scope.Rows.Total);
        double bound = 0;
        foreach (int row in rows)
            bound = Math.Max(bound, Math.Abs(data[row]));
        return bound;
    }

    private LinkfitException NotFinite(Node node, double[] data)
    {
        int row = scope.Rows.FirstFailing(data, double.IsFinite);
        string[] inputs = [.. node.Names.DistinctBy(name => name.Name).Select(name => DescribeCell(name, row))];
        bool isComputedFromColumns = node is not NameNode && inputs.Length > 0;
        string cause = isComputedFromColumns ? ", since " + string.Join(" and ", inputs) : "";
        return Error.Data(
            $"{scope.Table.PlaceOf(row)}: {node.Label} is {data[row]}{cause}. "
                + $"A model needs finite values: change the formula, or remove the row."
        );
    }

    private string DescribeCell(NameNode name, int row) =>
        $"column '{name.Name}' is {formula.ColumnOf(name, scope.Table).GetText(row)}";
}
