namespace Linkfit.Formulas;

/// <summary>A term's place among the coefficients.</summary>
/// <remarks>
/// It has a column for each way of choosing one column from every part. The first part's choice changes fastest.
/// </remarks>
internal sealed record Term(string Label, TermPart[] Parts, int FirstColumn, int Width)
{
    public IEnumerable<int> Columns => Enumerable.Range(FirstColumn, Width);

    /// <summary>
    /// The columns, in groups that share their numeric multipliers. Within a group only the factors' cell differs, and
    /// it rises with the column.
    /// </summary>
    public IEnumerable<int[]> Groups =>
        Array.Exists(Parts, part => part.IsBasis)
            ? Columns.GroupBy(GroupOf).Select(group => group.ToArray())
            :
            [
                [.. Columns],
            ];

    public bool Has(int column) => column >= FirstColumn && column < FirstColumn + Width;

    /// <summary>Which of each part's columns is in the term's k-th.</summary>
    public int[] Choices(int k)
    {
        // These are the digits of k, with the parts' widths for bases.
        int[] choices = new int[Parts.Length];
        int remaining = k;
        for (int p = 0; p < Parts.Length; p++)
            (remaining, choices[p]) = Math.DivRem(remaining, Parts[p].Width);
        return choices;
    }

    /// <summary>The name of the term's k-th column, such as regionnorth:age.</summary>
    public string NameOf(int k) =>
        Parts is [var only]
            ? only.NameOf(k)
            : string.Join(':', Parts.Zip(Choices(k), (part, choice) => part.NameOf(choice)));

    /// <summary>A number that two columns share when they choose the same function from each basis.</summary>
    private int GroupOf(int column)
    {
        int[] choices = Choices(column - FirstColumn);
        int group = 0;
        for (int p = 0; p < Parts.Length; p++)
        {
            if (Parts[p].IsBasis)
                group = group * Parts[p].Width + choices[p];
        }
        return group;
    }
}
