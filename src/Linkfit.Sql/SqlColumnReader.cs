using Linkfit.Csv;
using Linkfit.Formulas;

namespace Linkfit.Sql;

/// <summary>
/// Reads the columns that a formula names, with the checks that <see cref="TableReader"/> makes in memory.
/// </summary>
internal sealed class SqlColumnReader(
    Formula formula,
    SourceColumns columns,
    SqlLevels levels,
    Learnt learnt,
    InputNotes notes
)
{
    /// <summary>A column's values. Text is refused if it may not be meant as labels.</summary>
    public SqlValue Read(NameNode name)
    {
        Column column = formula.ColumnOf(name, columns.Schema);
        SqlColumn description = columns.DescriptionOf(column);
        SqlValue value = columns.Read(column);
        if (value.Kind != ColumnKind.Text)
        {
            learnt.LearnColumn(name.Name, description.Staged?.Cells ?? new(name.Name, value.Kind, [], 0));
            return value;
        }

        RefuseDoubt(name);
        SqlValue text = TryReadAsLabels(name)!;
        if (description.Staged is null && TryReadAsBoolean(name, text, description.IsFromParquet) is { } truth)
            return truth;
        RefuseCaseTwins(name, text);
        return text;
    }

    /// <summary>A column that the formula says is labels, as text. It is null if its values are its labels.</summary>
    public SqlValue? TryReadAsLabels(NameNode name)
    {
        Column column = formula.ColumnOf(name, columns.Schema);
        SqlValue value = columns.Read(column);
        SqlValue? text = columns.DescriptionOf(column).Staged switch
        {
            { LabelsAlias: { } alias } staged => new(ColumnKind.Text, SqlNumber.Of(alias))
            {
                Labels = staged.Cells.Labels,
            },
            _ when value.Kind != ColumnKind.Text => null,
            { } staged => value with { Labels = staged.Cells.Labels },
            null => WithLabelsFromEngine(name, value),
        };
        notes.Add(text?.Labels?.Warning);
        return text is null ? null : text with { Source = name };
    }

    /// <summary>Learns that a column was compared as text, with no label of the formula's own.</summary>
    public void LearnText(SqlValue text)
    {
        if (text.Source is { } name)
            learnt.Reading.LearnText(name.Name);
    }

    public void Note(string? note) => notes.Add(note);

    /// <summary>1 where an expression has a value, and otherwise 0.</summary>
    public SqlNumber Presence(Node node) =>
        columns.Presence(node.Names.Select(name => formula.ColumnOf(name, columns.Schema)));

    public ColumnKind KindOf(NameNode name) => columns.Read(formula.ColumnOf(name, columns.Schema)).Kind;

    /// <summary>Refuses a text file's column that may not be meant as labels.</summary>
    public void RefuseDoubt(NameNode name)
    {
        if (StagedOf(name) is { } staged)
            ColumnChecks.RefuseDoubt(staged.Cells, staged.PlaceOf);
    }

    /// <summary>
    /// Refuses labels that differ only in case, unless there is another doubt for the formula to settle.
    /// </summary>
    public void RefuseCaseTwins(NameNode name, SqlValue text)
    {
        StagedColumn? staged = StagedOf(name);
        Column cells = staged?.Cells ?? Column.Of(name.Name, text.Labels!.Levels);
        if (cells.Doubt is null)
            ColumnChecks.RefuseCaseTwins(cells, staged?.PlaceOf ?? (_ => columns.Schema.Source!), name.Label);
    }

    private StagedColumn? StagedOf(NameNode name) =>
        columns.DescriptionOf(formula.ColumnOf(name, columns.Schema)).Staged;

    // An engine takes the two spellings of an accent for different labels, so one is replaced by the other.
    private SqlValue WithLabelsFromEngine(NameNode name, SqlValue text)
    {
        string[] stored = [.. levels.DistinctValues(name, text).OfType<string>()];
        SqlNumber merged = text.Only;
        Dictionary<string, string> merges = Accents.Merges(stored);
        if (merges.Count > 0)
        {
            IEnumerable<string> cases = merges.Select(pair =>
                $"WHEN {{0}} = {Literal(pair.Key)} THEN {Literal(pair.Value)}"
            );
            merged = SqlNumber.Of($"(CASE {string.Join(' ', cases)} ELSE {{0}} END)", text.Only);
        }
        return new(ColumnKind.Text, merged) { Labels = Column.Of(name.Name, stored).Labels };

        string Literal(string label) => Dialect.EscapeBraces(columns.Dialect.Text(label));
    }

    /// <summary>
    /// Gives an engine's text the scrutiny that a file's gets, so that a typo among numbers does not make a factor of
    /// them. A column of true and false becomes a boolean, and any other is null.
    /// </summary>
    private SqlValue? TryReadAsBoolean(NameNode name, SqlValue text, bool isFromParquet)
    {
        Column labels = Column.Of(name.Name, text.Labels!.Levels);
        Column interpreted = TextColumns.Interpret(labels);
        if (interpreted.Kind == ColumnKind.Boolean)
            return SqlValue.Boolean(SqlNumber.Indicator("lower({0}) = 'true'", text.Only));

        if (isFromParquet)
            notes.Add(TextColumns.CaveatOfStoredText(name.Name, labels.Levels));
        else if (interpreted.Doubt is not null || interpreted.Kind != ColumnKind.Text)
            throw NotReallyText(name, labels, interpreted);
        return null;
    }

    private static LinkfitException NotReallyText(NameNode name, Column labels, Column interpreted)
    {
        string example = Spelling.Shorten(labels.GetText(interpreted.Doubt?.Row ?? 0)!);
        string reason = interpreted.Doubt?.Reason
            ?? $"is stored as text. Store the column as what it holds, or write factor({name.Label}).";
        return Error.Data($"Column '{name.Name}': '{example}' {reason}");
    }
}
