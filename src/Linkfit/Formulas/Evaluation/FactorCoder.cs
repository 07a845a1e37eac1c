namespace Linkfit.Formulas;

/// <summary>Turns values into codes against a list of levels, which training learns and prediction recalls.</summary>
internal sealed class FactorCoder(Scope scope)
{
    /// <summary>The code of a row that has no level.</summary>
    private const int NoLevel = -1;

    /// <summary>Moves the reference level, if one is given, to the front.</summary>
    public static string[] WithReferenceFirst(Node node, string[] levels, string? reference)
    {
        if (reference is null)
            return levels;
        if (!levels.Contains(reference))
        {
            throw Error.Formula(
                $"{node.Label} has no level '{reference}' to be the reference.{Spelling.Suggest(reference, levels)} "
                    + $"Its levels are {Spelling.List(levels)}."
            );
        }
        return [reference, .. levels.Where(level => level != reference)];
    }

    /// <summary>
    /// A warning if a number names one reference level here, by its value, and another in R, by its place.
    /// </summary>
    /// <param name="relevel">The call.</param>
    /// <param name="reference">Its reference, as written.</param>
    /// <param name="levels">The levels before it.</param>
    public static string? PositionNote(Node relevel, Node reference, string[] levels)
    {
        if (reference is not NumberNode { Kind: ColumnKind.Number, Value: var place } || !double.IsInteger(place))
            return null;
        if (place < 1 || place > levels.Length || levels[(int)place - 1] == reference.Label)
            return null;

        return $"{relevel.Label} takes the value {reference.Label} as the reference, where R would take the level "
            + $"'{levels[(int)place - 1]}' by its position. Put the level that you mean in quotes.";
    }

    /// <summary>The error for labels that are numbers too large to be exact.</summary>
    public static LinkfitException TooManyDigits(Node node) =>
        Error.Data(
            $"{node.Label} has numbers of more than 15 digits, which may have lost the last ones and so cannot "
                + $"be labels. Put a letter before them."
        );

    /// <summary>Codes an expression's values against its learnt levels. In training it learns them first.</summary>
    public Labels Code(Node node, Values values, string? reference)
    {
        Labels labels = AsLabels(node, values);
        if (!scope.IsTraining)
        {
            string[]? learnt = scope.Learnt.Levels.GetValueOrDefault(node.Label);
            return learnt is null ? labels : Recall(node, labels, learnt);
        }

        // A boolean has both its levels, whichever of them occur.
        string[] inUse = values is Numbers { Kind: ColumnKind.Boolean } ? labels.Levels : LevelsInUse(labels);
        scope.Learnt.Orders.TryAdd(node.Label, inUse);
        string? referenceLevel = reference is null ? null : labels.OfColumn?.LevelNamed(reference) ?? reference;
        string[] levels = WithReferenceFirst(node, inUse, referenceLevel);
        scope.Learnt.Levels[node.Label] = levels;
        LearnCodes(labels, levels);
        if (levels.AsSpan().SequenceEqual(labels.Levels))
            return labels;

        Dictionary<string, int> codeOf = levels.Index().ToDictionary(level => level.Item, level => level.Index);
        int[] newCodes = Array.ConvertAll(labels.Levels, level => codeOf.GetValueOrDefault(level, NoLevel));
        return Recode(node, labels, levels, newCodes) with { Source = labels.Source, OfColumn = labels.OfColumn };
    }

    /// <summary>In training, learns how the column behind some labels spells the levels that the model uses.</summary>
    public void LearnCodes(Labels labels, IEnumerable<string> levels)
    {
        if (labels is { Source: { } name, OfColumn: { } column })
            scope.Learnt.Reading.LearnCodes(name.Name, column, levels);
    }

    /// <summary>What training learnt of the column behind some labels, if anything.</summary>
    public CodeReading? ReadingOf(Labels labels) =>
        labels.Source is { } name ? scope.Learnt.Reading.Codes.GetValueOrDefault(name.Name) : null;

    /// <summary>Labels as they are, or numbers as labels that are sorted by value.</summary>
    public Labels AsLabels(Node node, Values values) =>
        values switch
        {
            Labels labels => labels,
            Numbers { Bound: > Spellings.LeastInexactInteger } => throw TooManyDigits(node),
            Numbers numbers => LabelsByValue(numbers),
            _ => throw Error.Formula($"{node.Label} has several columns, so it cannot be a factor."),
        };

    /// <summary>A level for each value, even of numbers that may have lost digits.</summary>
    public Labels LabelsByValue(Numbers numbers)
    {
        // Numbers so close that they print alike share a level.
        List<string> levels = [];
        Dictionary<double, int> codeOf = [];
        foreach (double value in SortedValues(numbers))
        {
            string label = ValueLabels.Of(numbers.Kind, value);
            if (levels.Count == 0 || levels[^1] != label)
                levels.Add(label);
            codeOf[value] = levels.Count - 1;
        }

        int[] codes = new int[scope.Rows.Total];
        for (int row = 0; row < codes.Length; row++)
            codes[row] = codeOf.GetValueOrDefault(numbers.Data[row], NoLevel);
        return new(codes, [.. levels]);
    }

    /// <summary>Labels that a function has made, without the levels that no row in use has.</summary>
    public Labels Compact(int[] codes, string[] levels)
    {
        bool[] isUsed = new bool[levels.Length];
        foreach (int row in scope.Rows.All.Where(row => codes[row] >= 0))
            isUsed[codes[row]] = true;

        // Levels that have been given one name are merged.
        Dictionary<string, int> codeOf = [];
        HashSet<string> used = [.. levels.Where((_, code) => isUsed[code])];
        foreach (string level in levels.Where(used.Contains))
            codeOf.TryAdd(level, codeOf.Count);
        int[] newCodes = Array.ConvertAll(levels, level => codeOf.GetValueOrDefault(level, NoLevel));
        return new(Array.ConvertAll(codes, code => code < 0 ? code : newCodes[code]), [.. codeOf.Keys]);
    }

    public string[] LevelsInUse(Labels labels)
    {
        if (scope.Rows.List is null)
            return labels.Levels;
        bool[] isUsed = new bool[labels.Levels.Length];
        foreach (int row in scope.Rows.List)
            isUsed[labels.Codes[row]] = true;
        return [.. labels.Levels.Where((_, code) => isUsed[code])];
    }

    /// <summary>New rows' labels, coded against the levels that training learnt.</summary>
    private Labels Recall(Node node, Labels labels, string[] levels)
    {
        LevelMatch[] matches = new LevelMatcher(levels, ReadingOf(labels)).Match(labels);
        if (matches.Any(match => match.IsUnsure))
            NoteUnsureMatch(node, labels, levels, matches);

        int[] newCodes = Array.ConvertAll(matches, match => match.Level);
        bool keepsCodes = newCodes.SequenceEqual(Enumerable.Range(0, newCodes.Length));
        return keepsCodes ? new(labels.Codes, levels) : Recode(node, labels, levels, newCodes);
    }

    private void NoteUnsureMatch(Node node, Labels labels, string[] levels, LevelMatch[] matches)
    {
        int row = scope.Rows.All.FirstOrDefault(
            row => labels.Codes[row] >= 0 && matches[labels.Codes[row]].IsUnsure,
            -1
        );
        if (row < 0)
            return;

        int code = labels.Codes[row];
        scope.Notes.Add(
            $"{scope.Table.PlaceOf(row)}: {node.Label} is '{labels.Levels[code]}', and was taken for the level "
                + $"{levels[matches[code].Level]}, whose leading zeros may have differed in the training data."
        );
    }

    /// <summary>The same labels with other codes, which index other levels.</summary>
    private Labels Recode(Node node, Labels labels, string[] levels, int[] newCodeOf)
    {
        int[] codes = new int[scope.Rows.Total];
        Array.Fill(codes, NoLevel);
        foreach (int row in scope.Rows.All)
        {
            int oldCode = labels.Codes[row];
            int newCode = oldCode >= 0 ? newCodeOf[oldCode] : NoLevel;
            if (newCode != NoLevel)
                codes[row] = newCode;
            else if (scope.Unseen is not null)
                scope.Unseen.Add(row);
            else
                throw UnseenLevel(node, row, labels.Levels[oldCode], levels);
        }
        return new(codes, levels);
    }

    private double[] SortedValues(Numbers numbers)
    {
        if (numbers.Kind == ColumnKind.Boolean)
            return [0, 1];
        return [.. scope.Rows.All.Select(row => numbers.Data[row]).Distinct().Order()];
    }

    private LinkfitException UnseenLevel(Node node, int row, string label, string[] levels) =>
        Error.Data(
            $"{scope.Table.PlaceOf(row)}: {node.Label} is '{Spelling.Shorten(label)}', "
                + $"a level that the model was not fitted to. Its levels are {Spelling.List(levels)}."
        );
}
