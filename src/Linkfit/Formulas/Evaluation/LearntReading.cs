using Linkfit.Csv;

namespace Linkfit.Formulas;

/// <summary>How the training file's cells were read, so that those of a later file are read alike.</summary>
/// <remarks>Columns go by the name that the formula gives them.</remarks>
internal sealed class LearntReading
{
    public MissingCodes Missing { get; set; } = MissingCodes.Usual;

    /// <summary>The decimal mark of each column whose mark a few rows might not show.</summary>
    public Dictionary<string, char> DecimalMarks { get; } = [];

    /// <summary>The separator of the file that had those marks, if it was text.</summary>
    public char? Separator { get; set; }

    /// <summary>For each column of labels in which the spelling of a number matters, how it does.</summary>
    public Dictionary<string, CodeReading> Codes { get; } = [];

    /// <summary>Whether there was nothing to learn.</summary>
    public bool IsPlain => Missing.Own.Length == 0 && DecimalMarks.Count == 0 && Codes.Count == 0;

    public void LearnMark(string name, Column column)
    {
        if (column is not { Kind: ColumnKind.Number, Origin.MarkToRecall: { } mark })
            return;
        DecimalMarks[name] = mark;
        Separator = column.Origin.Separator;
    }

    /// <param name="name">The column's name.</param>
    /// <param name="labels">Its labels.</param>
    /// <param name="levels">Those that the model has a use for.</param>
    public void LearnCodes(string name, ColumnLabels labels, IEnumerable<string> levels)
    {
        if (!labels.DependsOnSpelling)
            return;
        Codes.TryAdd(name, new(labels.GoesBySpelling, Padded: []));
        Codes[name].Padded.UnionWith(labels.PaddedSpellingsOf(levels));
    }

    /// <summary>
    /// Learns that a column was text, which a later file need not show and no level of the model does.
    /// </summary>
    public void LearnText(string name) => Codes.TryAdd(name, new(BySpelling: true, Padded: []));

    /// <summary>The table with some of its columns as they would have been read in training.</summary>
    /// <param name="table">New rows.</param>
    /// <param name="names">The columns that the model reads.</param>
    /// <param name="notes">Is told of any number that this changes.</param>
    public Table ApplyTo(Table table, IEnumerable<string> names, InputNotes notes)
    {
        bool lacksCodes = Missing.Own.Except(table.Missing.Own).Any();
        if (!lacksCodes && DecimalMarks.Count == 0)
            return table;

        foreach (string name in names.Distinct())
        {
            if (table.Find(name) is not { } column)
                continue;

            Column reread = lacksCodes ? Missing.ApplyTo(column) : column;
            if (DecimalMarks.TryGetValue(name, out char mark))
                reread = WithMark(reread, mark, table, notes);
            if (reread != column)
                table = table.With(reread);
        }
        return table;
    }

    // A column whose own cells show their mark keeps it. The rest of the file is believed only if it is plainly of
    // another dialect, since in a few rows one label such as 1.0 can pass for the mark.
    private Column WithMark(Column column, char mark, Table table, InputNotes notes)
    {
        if (column.Origin.Mark is not { IsGiven: false } found)
            return column;
        bool isReadSoAlready =
            column.Kind == ColumnKind.Number && (column.Origin.MarkToRecall ?? found.Character) == mark;
        if (isReadSoAlready || column.Spellings?.Text is not { } text)
            return column;

        bool isOtherDialect = found.IsCertain && column.Origin.Separator != Separator;
        Column reread = isOtherDialect
            ? column
            : TextColumns.Interpret(text.From(column.Origin with { Mark = DecimalMark.Given(mark) }));
        Column chosen = reread.Kind == ColumnKind.Number ? reread : column;
        if (column.Kind == ColumnKind.Number)
            notes.Add(DisagreementNote(column, chosen, mark, table));
        return chosen;
    }

    // Names the first cell that the file's own mark and that of training would read differently.
    private static string? DisagreementNote(Column byFile, Column chosen, char mark, Table table)
    {
        Column text = byFile.Spellings!.Text;
        for (int row = 0; row < text.Count; row++)
        {
            if (text.GetText(row) is not { } cell || !Cells.TryGroupedNumber(cell, mark, out double byTraining))
                continue;
            if (byTraining == byFile.Numbers[row])
                continue;

            return $"{table.PlaceOf(row)}, column '{text.Name}': '{cell}' was read as {chosen.GetText(row)}, but this "
                + "file may have another decimal mark than the model's training data. To be sure, give it (--decimal).";
        }
        return null;
    }
}
