namespace Linkfit.Formulas;

/// <summary>Checks the literals of a comparison against the training labels.</summary>
internal static class ComparedLiterals
{
    /// <summary>Refuses a number that is too long to be told from its neighbours.</summary>
    public static void CheckNumbers(this LiteralComparison comparison, Evaluator evaluator)
    {
        Node? tooLong = Array.Find(comparison.Options, option =>
            option is NumberNode { Value: > Spellings.LeastInexactInteger }
        );
        if (tooLong is not null)
            throw evaluator.Fault(tooLong, $"A number of more than 15 digits is not exact. Put it in quotes.");
    }

    /// <summary>The training labels that the literals name. Text that names none is taken for a slip.</summary>
    /// <param name="comparison">Has the literals.</param>
    /// <param name="evaluator">Reads the literals.</param>
    /// <param name="levels">The subject's labels.</param>
    /// <param name="column">The same, if the subject is a column that has spellings.</param>
    public static HashSet<string> ListedAmong(
        this LiteralComparison comparison,
        Evaluator evaluator,
        string[] levels,
        ColumnLabels? column
    )
    {
        if (!comparison.HasText)
            return ListedByValue(comparison, evaluator, levels);

        HashSet<string> listed = [];
        foreach (Node option in comparison.Options)
        {
            string written = evaluator.Formula.LiteralLevel(option);
            string label = column?.LevelNamed(written) ?? written;
            if (column is null && bool.TryParse(label, out _) && !levels.Contains(label))
                label = label.ToUpperInvariant();

            if (levels.Contains(label))
                listed.Add(label);
            else if (option is TextNode)
                throw NeverOccurs(comparison.Subject, evaluator, option, written, levels);
        }
        return listed;
    }

    /// <summary>The labels that are worth one of the literals, which are all numbers.</summary>
    private static HashSet<string> ListedByValue(LiteralComparison comparison, Evaluator evaluator, string[] levels)
    {
        HashSet<string> numbers = [.. comparison.Options.Select(evaluator.Formula.LiteralLevel)];
        return [.. levels.Where(level => Spellings.ValueOf(level, '.') is { } value && IsListed(value.Number))];

        // As in R, TRUE is worth 1.
        bool IsListed(double number) => numbers.Contains(ValueLabels.Of(ColumnKind.Number, number));
    }

    private static LinkfitException NeverOccurs(
        Node subject,
        Evaluator evaluator,
        Node option,
        string written,
        string[] levels
    ) =>
        evaluator.Fault(
            option,
            $"{subject.Label} is never {option.Label}.{Spelling.Suggest(written, levels)} "
                + $"Its values are {Spelling.List(levels)}."
        );
}
