namespace Linkfit.Formulas;

/// <summary>What an expression gives for each row of a table.</summary>
internal abstract record Values;

/// <summary>Numbers, booleans or dates. <see cref="Bound"/> is the largest absolute value among the rows in use.</summary>
internal sealed record Numbers(double[] Data, double Bound, ColumnKind Kind = ColumnKind.Number) : Values;

/// <summary>A factor. Codes are negative for rows not in use.</summary>
internal sealed record Labels(int[] Codes, string[] Levels) : Values;

/// <summary>Several numeric columns, such as a polynomial's.</summary>
internal sealed record Basis(Numbers[] Columns) : Values;

/// <summary>What a formula learnt from its training rows, keyed by each expression's label. Prediction reuses it.</summary>
internal sealed class Learnt
{
    public Dictionary<string, string[]> Levels { get; } = [];

    public Dictionary<string, double[]> Constants { get; } = [];

    /// <summary>The kind of each training column, where that is Date: a later file must not hold plain numbers there.</summary>
    public HashSet<string> Dates { get; } = [];
}

/// <summary>The rows of a table that are in use: a list, or all of them when that is null.</summary>
internal readonly record struct RowSet(int[]? List, int Total)
{
    public int Count => List?.Length ?? Total;

    public int this[int i] => List is null ? i : List[i];

    public IEnumerable<int> All => List ?? Enumerable.Range(0, Total);

    public RowSet Where(Func<int, bool> keep) => All.All(keep) ? this : this with { List = [.. All.Where(keep)] };

    /// <summary>A value for each row of the table: NaN, or for the i-th in use, value(i).</summary>
    public double[] Spread(Func<int, double> value)
    {
        double[] all = new double[Total];
        Array.Fill(all, double.NaN);
        for (int i = 0; i < Count; i++)
            all[this[i]] = value(i);
        return all;
    }

    /// <summary>The first row that fails a test, or −1.</summary>
    public int FirstFailing(double[] values, Func<double, bool> test)
    {
        for (int i = 0; i < Count; i++)
        {
            if (!test(values[this[i]]))
                return this[i];
        }
        return -1;
    }
}
