using Linkfit.Matrices;

namespace Linkfit.Formulas;

/// <summary>The comparisons that go by label and not by number: %in%, and == or != with text.</summary>
internal sealed class LabelComparisons(Evaluator evaluator)
{
    private Scope Scope => evaluator.Scope;

    /// <summary>The booleans that a chain gives, or null if it is no comparison of labels.</summary>
    public Numbers? TryEvaluate(ChainNode chain)
    {
        if (LiteralComparison.Of(chain) is { } comparison)
            return Nodes.IsMembership(chain) ? IsMember(comparison) : IsAmong(comparison);
        if (chain is not { First: NameNode first, Rest: [(string op and ("==" or "!="), NameNode second)] })
            return null;
        return AreLabels(first, second) ? AreEqual(chain, isNegated: op == "!=") : null;
    }

    private static double AsNumber(bool matches, bool isNegated) => matches != isNegated ? 1 : 0;

    // In a later file, columns that were text in training may happen to hold only numbers.
    private bool AreLabels(NameNode first, NameNode second)
    {
        bool isText = evaluator.ColumnOf(first).Kind == ColumnKind.Text;
        bool otherIsText = evaluator.ColumnOf(second).Kind == ColumnKind.Text;
        if (isText && otherIsText)
            return true;
        return !Scope.IsTraining && (WentBySpelling(first) || WentBySpelling(second));
    }

    private bool WentBySpelling(NameNode name) =>
        Scope.Learnt.Reading.Codes.GetValueOrDefault(name.Name) is { BySpelling: true };

    // A missing value is a member only of a list that has NA.
    private Numbers IsMember(LiteralComparison comparison)
    {
        ILookup<bool, Node> isGap = comparison.Options.ToLookup(option => option is NumberNode { Value: double.NaN });
        RowSet present = Gaps.RowsWith(comparison.Subject, evaluator.On(Scope.RowsAndCandidates));
        double[] among = new LabelComparisons(evaluator.On(present))
            .IsAmong(comparison with { Options = [.. isGap[false]] })
            .Data;
        double[] data = evaluator.Repeated(isGap.Contains(true) ? 1 : 0).Data;
        foreach (int row in present.All)
            data[row] = among[row];
        return new(data, Bound: 1, ColumnKind.Boolean);
    }

    /// <summary>Whether each row's label is one of some literals.</summary>
    private Numbers IsAmong(LiteralComparison comparison)
    {
        comparison.CheckNumbers(evaluator);
        Labels labels = LabelsOf(comparison.Subject, trustsText: comparison.HasText);
        bool matchesSpellings = !Scope.IsTraining && comparison.HasText;
        bool[] isListed = matchesSpellings ? ListedInNewRows(comparison, labels) : ListedByName(comparison, labels);
        double[] data = new double[Scope.Rows.Total];
        for (int row = 0; row < data.Length; row++)
        {
            int code = labels.Codes[row];
            data[row] = code < 0 ? double.NaN : AsNumber(isListed[code], comparison.IsNegated);
        }
        return evaluator.Elementwise.Finite(comparison.Subject, data, ColumnKind.Boolean);
    }

    // Comparing a column with text says that it is labels. Otherwise numbers stay numbers, and the doubts stand.
    private Labels LabelsOf(Node subject, bool trustsText)
    {
        if (!trustsText && Nodes.ColumnBehind(subject) is { } name)
        {
            Column column = evaluator.ColumnOf(name);
            if (column.Kind != ColumnKind.Text)
                return evaluator.Factors.LabelsByValue((Numbers)evaluator.Evaluate(subject));
            if (Scope.IsTraining || !WentBySpelling(name))
                ColumnChecks.RefuseDoubt(column, Scope.Table.PlaceOf);
            if (Scope.IsTraining)
                Scope.Learnt.Reading.LearnText(name.Name);
        }
        return evaluator.Factors.AsLabels(subject, evaluator.EvaluateAsCheckedLabels(subject));
    }

    private bool[] ListedByName(LiteralComparison comparison, Labels labels)
    {
        HashSet<string> listed = comparison.ListedAmong(evaluator, labels.Levels, labels.OfColumn);
        evaluator.Factors.LearnCodes(labels, listed);
        return Array.ConvertAll(labels.Levels, listed.Contains);
    }

    private bool[] ListedInNewRows(LiteralComparison comparison, Labels labels)
    {
        string[] literals = Array.ConvertAll(comparison.Options, evaluator.Formula.LiteralLevel);
        CodeReading? learnt = evaluator.Factors.ReadingOf(labels);
        LevelMatch[] matches = new LevelMatcher([.. literals.Distinct()], learnt).Match(labels);

        bool[] isListed = Array.ConvertAll(matches, match => match.Level >= 0);

        int unsure = Array.FindIndex(matches, match => match.IsUnsure);
        if (unsure >= 0)
            Scope.Notes.Add(LeadingZerosNote(comparison.Subject, labels.Levels[unsure]));
        Scope.Notes.Add(CaseNote(comparison.Subject, labels.Levels.Where((_, k) => !isListed[k]), literals));
        return isListed;
    }

    private static string LeadingZerosNote(Node subject, string cell) =>
        $"{subject.Label} is '{cell}' in some rows, and was taken for the label that the model compares it with, "
        + "whose leading zeros may have differed in the training data.";

    private static string? CaseNote(Node subject, IEnumerable<string> unlisted, string[] literals)
    {
        if (unlisted.FirstOrDefault(cell => literals.Contains(cell, StringComparer.OrdinalIgnoreCase)) is not { } twin)
            return null;
        return $"{subject.Label} is '{Spelling.Shorten(twin)}' in some rows, which differs only in case from the label "
            + "that the model compares it with. It was taken as another label.";
    }

    /// <summary>Whether two columns have the same label in each row.</summary>
    private Numbers AreEqual(ChainNode chain, bool isNegated)
    {
        Labels left = LabelsOf(chain.First, trustsText: !Scope.IsTraining);
        Labels right = LabelsOf(chain.Rest[0].Operand, trustsText: !Scope.IsTraining);

        string[] leftLevels = Array.ConvertAll(left.Levels, Accents.Split);
        string[] rightLevels = Array.ConvertAll(right.Levels, Accents.Split);
        double[] data = new double[Scope.Rows.Total];
        for (int row = 0; row < data.Length; row++)
        {
            int leftCode = left.Codes[row];
            int rightCode = right.Codes[row];
            bool isMissing = leftCode < 0 || rightCode < 0;
            data[row] = isMissing ? double.NaN : AsNumber(leftLevels[leftCode] == rightLevels[rightCode], isNegated);
        }
        return evaluator.Elementwise.Finite(chain, data, ColumnKind.Boolean);
    }
}
