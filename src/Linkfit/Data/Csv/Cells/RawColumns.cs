namespace Linkfit.Csv;

/// <summary>A file's cells as they were read, before the columns' types are decided.</summary>
/// <param name="Numbers">For each column of plain numbers, its cells.</param>
/// <param name="Labels">For each column that was read as text, its labels.</param>
/// <param name="Verbatim">For each column, its cells as the file has them, if those were asked for.</param>
/// <param name="RowCount">The number of rows.</param>
/// <param name="Lines">The line of the file on which each row starts.</param>
/// <param name="UnreadTotals">The cells of the columns not read that may mark a total.</param>
/// <remarks>A column that met text after it was begun as numbers has neither, and has to be read again.</remarks>
internal sealed record RawColumns(
    NumberCells?[] Numbers,
    LabelCollector?[] Labels,
    CellTexts?[] Verbatim,
    int RowCount,
    LineMap Lines,
    List<PossibleTotal> UnreadTotals
)
{
    public bool HasCells(int column) => Numbers[column] is not null || Labels[column] is not null;

    /// <summary>These rows and then those that another thread has read, whose numbers share their room.</summary>
    /// <param name="later">The other thread's.</param>
    /// <param name="firstRow">Where in that room its numbers begin.</param>
    public RawColumns Append(RawColumns later, int firstRow)
    {
        for (int j = 0; j < Numbers.Length; j++)
        {
            if (later.Numbers[j] is { } numbers)
                Numbers[j]?.Append(numbers, from: firstRow, to: RowCount, later.RowCount);
            else
                Numbers[j] = null;
            if (later.Labels[j] is { } labels)
                Labels[j]?.Append(labels);
        }

        Lines.Append(later.Lines, RowCount);
        foreach (PossibleTotal total in later.UnreadTotals)
            UnreadTotals.Add(total with { Place = total.Place with { Row = total.Place.Row + RowCount } });
        return this with { RowCount = RowCount + later.RowCount };
    }

    /// <summary>A column with its type decided, which takes over the cells.</summary>
    public Column ToColumn(int j, string name, Origin origin)
    {
        if (Verbatim[j] is { } texts)
            origin = origin with { VerbatimOf = texts.Get };
        if (Numbers[j] is not { } numbers)
            return TextColumns.Interpret(Labels[j]!.ToColumn(name).From(origin));

        Column plain = numbers.ToColumn(name, RowCount, origin);
        bool needsScrutiny = origin.Mark is { MayGroupThousands: true } && numbers.HasMarks(RowCount);
        return needsScrutiny ? TextColumns.Interpret(plain.Spellings!.Text.From(origin)) : plain;
    }
}
