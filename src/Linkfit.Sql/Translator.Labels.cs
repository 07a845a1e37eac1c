using Linkfit.Formulas;

namespace Linkfit.Sql;

// Factors, and the comparisons that go by label.
internal sealed partial class Translator
{
    private SqlValue AsFactor(Node node) => AsLabels(node) with { IsFactor = true };

    /// <summary>
    /// An expression that the formula says is labels. A column is then spared the doubts about its text.
    /// </summary>
    private SqlValue AsLabels(Node node)
    {
        if (Nodes.ColumnBehind(node) is not { } name || reader.TryReadAsLabels(name) is not { } text)
            return Translate(node);

        // Numbers must be finite, whatever they serve as.
        if (reader.KindOf(name) != ColumnKind.Text)
            Translate(name);
        return text;
    }

    private SqlValue Relevel(CallNode call)
    {
        Node?[] arguments = evaluator.Formula.MatchArguments(call, required: 2, "x", "ref");
        SqlValue factor = AsFactor(arguments[0]!);
        reader.Note(FactorCoder.PositionNote(call, arguments[1]!, levels.LabelsInUse(call, factor)));
        return factor with { Reference = evaluator.Formula.LiteralLevel(arguments[1]!) };
    }

    // A row equals at most one of the distinct options, so the sum is 0 or 1.
    private SqlNumber IsAmong(LiteralComparison comparison)
    {
        comparison.CheckNumbers(evaluator);
        ILookup<bool, Node> isGap = comparison.Options.ToLookup(option => option is NumberNode { Value: double.NaN });
        comparison = comparison with { Options = [.. isGap[false]] };
        NameNode? column = Nodes.ColumnBehind(comparison.Subject);
        bool isText = column is not null && reader.KindOf(column) == ColumnKind.Text;
        SqlValue subject = comparison.HasText || isText ? AsLabels(comparison.Subject) : Translate(comparison.Subject);
        if (subject.Source is { } name)
        {
            if (!comparison.HasText)
            {
                reader.RefuseDoubt(name);
                reader.LearnText(subject);
            }
            reader.RefuseCaseTwins(name, subject);
        }

        bool goesByLabel = subject.Kind == ColumnKind.Text || comparison.HasText;
        IEnumerable<SqlNumber> options = goesByLabel
            ? ListedLevels(comparison, subject)
            : comparison.Options.DistinctBy(option => option.Label).Select(Number);
        SqlNumber[] tests = [.. options.Select(option => SqlNumber.Indicator("{0} = {1}", subject.Only, option))];
        SqlNumber isListed = tests.Length == 0 ? 0 : SqlNumber.Sum(tests);
        if (reader.Presence(comparison.Subject) is { IsOne: false } present)
            isListed = SqlNumber.WhereZero(present, then: isGap.Contains(true) ? 1 : 0, otherwise: isListed);
        return comparison.IsNegated ? 1 - isListed : isListed;
    }

    private IEnumerable<SqlNumber> ListedLevels(LiteralComparison comparison, SqlValue subject)
    {
        Dictionary<string, string> literalOf = levels.LiteralsOfLabels(comparison.Subject, subject);

        HashSet<string> listed = comparison.ListedAmong(evaluator, [.. literalOf.Keys], subject.Labels);
        levels.LearnCodes(subject, listed);
        return listed.Select(level => SqlNumber.Of(literalOf[level]));
    }

    private SqlNumber AreEqual(Node left, Node right)
    {
        SqlValue leftValue = Translate(left);
        SqlValue rightValue = Translate(right);
        if (leftValue.Kind != ColumnKind.Text || rightValue.Kind != ColumnKind.Text)
            return SqlNumber.Indicator("{0} = {1}", Number(left), Number(right));

        reader.LearnText(leftValue);
        reader.LearnText(rightValue);
        return SqlNumber.Indicator("{0} = {1}", leftValue.Only, rightValue.Only);
    }
}
