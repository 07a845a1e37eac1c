namespace Linkfit.Formulas;

/// <summary>What an expression gives for each row of a table. Its arrays may be longer than the table.</summary>
internal abstract record Values;

/// <summary>Numbers, booleans or dates. <see cref="Bound"/> bounds their absolute values in the rows in use.</summary>
internal sealed record Numbers(double[] Data, double Bound, ColumnKind Kind = ColumnKind.Number) : Values;

/// <summary>A factor: each row's place among the levels. A row that is not in use may have a negative code.</summary>
internal sealed record Labels(int[] Codes, string[] Levels) : Values
{
    /// <summary>Whether a model takes its trends, in place of a column for each level.</summary>
    public bool IsOrdered { get; init; }

    /// <summary>The column that they come straight from, if any.</summary>
    public NameNode? Source { get; init; }

    /// <summary>In training, that column's labels.</summary>
    public ColumnLabels? OfColumn { get; init; }

    /// <summary>In prediction, that column's spellings, which are then the levels.</summary>
    public Spellings? Spellings { get; init; }
}

/// <summary>Several numeric columns, such as a polynomial's.</summary>
internal sealed record Basis(Numbers[] Columns) : Values;
