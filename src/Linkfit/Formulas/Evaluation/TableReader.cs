namespace Linkfit.Formulas;

/// <summary>Reads the columns that a formula names, and refuses those that may not mean what they seem to.</summary>
internal sealed class TableReader(Formula formula, Scope scope, Elementwise elementwise)
{
    /// <summary>A column's values, in its own arrays.</summary>
    public Values Read(NameNode name)
    {
        Column column = formula.ColumnOf(name, scope.Table);
        ColumnChecks.RefuseDoubt(column, scope.Table.PlaceOf);
        if (scope.IsTraining)
            scope.Notes.Add(column.Origin.Caveat);
        if (column.Kind != ColumnKind.Text)
            return ReadNumbers(name, column);

        RefuseCaseTwins(name);

        return ReadAsLabels(name);
    }

    /// <summary>
    /// A column that the formula says is labels, which settles the doubts about it. Training gets its levels, and
    /// prediction gets its cells as they were written, to match them with those levels.
    /// </summary>
    public Values ReadAsLabels(NameNode name)
    {
        Column column = formula.ColumnOf(name, scope.Table);
        if (!scope.IsTraining)
        {
            if (column.Spellings is not { } spellings)
                return ReadNumbers(name, column);
            return new Labels(spellings.Text.Codes, spellings.Text.Levels) { Source = name, Spellings = spellings };
        }

        Numbers? numbers = column.Kind == ColumnKind.Text ? null : ReadNumbers(name, column);
        if (column.Labels is not { } labels)
            return numbers!;
        scope.Notes.Add(labels.Warning);
        var sorted = new Labels(labels.Codes, labels.Levels) { Source = name, OfColumn = labels };
        return scope.KeepsSourceOrder && column.Origin.Order is { } order ? Reordered(sorted, order) : sorted;
    }

    /// <summary>Refuses a column of text that has no other doubt, if two of its levels differ only in case.</summary>
    public void RefuseCaseTwins(NameNode name)
    {
        Column column = formula.ColumnOf(name, scope.Table);
        if (column.Doubt is null)
            ColumnChecks.RefuseCaseTwins(column, scope.Table.PlaceOf, NameNode.Quote(column.Name));
    }

    private static Labels Reordered(Labels labels, string[] order)
    {
        string[] levels = [.. order.Intersect(labels.Levels).Union(labels.Levels)];
        Dictionary<string, int> codeOf = levels.Index().ToDictionary(level => level.Item, level => level.Index);
        int[] newCodes = Array.ConvertAll(labels.Levels, level => codeOf[level]);
        return labels with
        {
            Codes = Array.ConvertAll(labels.Codes, code => code < 0 ? code : newCodes[code]),
            Levels = levels,
        };
    }

    private Numbers ReadNumbers(NameNode name, Column column)
    {
        if (scope.IsTraining)
            scope.Learnt.LearnColumn(name.Name, column);
        else
            RequireDatesAsInTraining(name, column);

        // A column with a gap or an infinity has no bound of its own, though the rows in use may have one.
        if (double.IsNaN(column.Bound))
            return elementwise.Finite(name, column.Numbers, column.Kind);
        return new Numbers(column.Numbers, column.Bound, column.Kind);
    }

    private void RequireDatesAsInTraining(NameNode name, Column column)
    {
        bool isDate = column.Kind == ColumnKind.Date;
        bool wasDate = scope.Learnt.Dates.Contains(name.Name);
        if (isDate == wasDate || scope.Rows.Count == 0)
            return;

        int row = scope.Rows[0];
        string kind = isDate ? "a date" : "no date";
        throw Error.Data(
            $"{scope.Table.PlaceOf(row)}, column '{column.Name}': '{column.GetText(row)}' is {kind}, "
                + $"unlike the values that the model was fitted to."
        );
    }
}
