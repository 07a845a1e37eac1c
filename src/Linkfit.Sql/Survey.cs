using Linkfit.CompilerServices;
using Linkfit.Fitting;

namespace Linkfit.Sql;

/// <summary>Refuses, in one scan, the values that an in-memory fit would refuse.</summary>
internal sealed class Survey
{
    /// <summary><see cref="Limits.Magnitude"/>, as a query spells it.</summary>
    private const string MaxMagnitude = "1e100";

    /// <summary>Whole numbers up to here are exact in a double. The limit is the same in memory.</summary>
    private const string MaxFrequency = "1e15";

    /// <summary><see cref="SupportRule.WholeTolerance"/>, as a query spells it.</summary>
    private const string WholeTolerance = "1e-7";

    private readonly Batch batch = new();
    private readonly SqlFrame frame;
    private readonly FamilyKernel family;

    private Survey(SqlFrame frame, FamilyKernel family)
    {
        this.frame = frame;
        this.family = family;
    }

    private string ResponseLabel => frame.Recipe.Formula.Response.Label;

    /// <summary>
    /// Throws for the first rule that some row breaks. A binary response of ±1 is recoded in the frame.
    /// </summary>
    public static void Check(SqlFrame frame, FamilyKernel family, string source) =>
        new Survey(frame, family).Run(source);

    private void Run(string source)
    {
        List<Rule> rules = [.. FiniteRules(), .. LevelRules(), WeightRule(), FrequencyRule(), .. TrialRules()];
        Func<bool> isResponseSigned = AskWhetherResponseIsSigned();
        Rule? responseRule = frame.Trials is null ? ResponseRule() : null;
        batch.Run(frame.CompleteRows);

        if (isResponseSigned())
            frame.RecodeSignedResponse();
        else if (responseRule is not null)
            rules.Add(responseRule);

        if (rules.Find(rule => rule.BrokenRows() > 0) is { } broken)
            throw broken.Fault(source);
    }

    private IEnumerable<Rule> FiniteRules()
    {
        foreach ((string label, SqlNumber value) in frame.Translator.Numbers())
            yield return Require(value, $"abs({{0}}) <= {MaxMagnitude}", label, "A model needs finite values");
    }

    // The levels came from these rows, so a row misses them all only if its text did not survive the journey.
    private IEnumerable<Rule> LevelRules()
    {
        foreach ((int variable, SqlFactor factor) in frame.Factors)
        {
            SqlNumber holds = SqlNumber.Indicator("{0} > 0 OR {1} = 0", factor.Place, frame.Frequency);
            string label = frame.Recipe.Formula.Variable(variable).Label;
            yield return Ask(holds, shown: double.NaN, label, "Its text is not valid UTF-8");
        }
    }

    private Rule WeightRule()
    {
        const string Condition = $"{{0}} >= 0 AND {{0}} <= {MaxMagnitude}";
        return Require(frame.PriorWeight, Condition, "the weight", "A weight must be finite, and 0 or more");
    }

    private Rule FrequencyRule()
    {
        const string Condition = $"{{0}} >= 0 AND {{0}} <= {MaxFrequency} AND {{0}} = floor({{0}})";
        return Require(frame.Frequency, Condition, "the frequency", "It must be a whole number, 0 or more");
    }

    private IEnumerable<Rule> TrialRules()
    {
        if (frame.Trials is null)
            yield break;
        string subject = $"a count of {ResponseLabel}";
        foreach (SqlNumber count in frame.Translator.Translate(frame.Recipe.Formula.Response).Columns)
            yield return Require(count, "{0} >= 0", subject, "Successes and failures cannot be negative");
    }

    private Rule ResponseRule()
    {
        SupportRule support = SupportRule.Of(family);
        string atLeast = $"{{0}} >= {SqlNumber.Literal(support.Least)}";
        string condition = family.Support switch
        {
            Support.Positive => "{0} > 0",
            Support.Proportion => $"{atLeast} AND {{0}} <= 1",
            _ when support.IsWhole => $"{atLeast} AND abs({{0}} - round({{0}})) <= {WholeTolerance}",
            _ => atLeast,
        };
        if (family.HasBounds)
            condition += $" AND {atLeast} AND {{0}} <= {SqlNumber.Literal(support.Greatest)}";

        string requirement = $"The {family.Name} family needs {support.Words}";
        return Require(frame.Y, condition, $"the response {ResponseLabel}", requirement);
    }

    // A binary response may be coded as −1 and 1.
    private Func<bool> AskWhetherResponseIsSigned()
    {
        if (family.Support != Support.Proportion || frame.Trials is not null)
            return () => false;
        Func<double> otherRows = batch.Sum(SqlNumber.Indicator("abs({0}) != 1", frame.Y));
        Func<double> least = batch.Min(frame.Y);
        return () => otherRows() == 0 && least() < 0;
    }

    /// <summary>A rule that a value, which a condition calls {0}, meets that condition.</summary>
    private Rule Require(SqlNumber value, string condition, string subject, string requirement) =>
        Ask(SqlNumber.Indicator(condition, value), shown: value, subject, requirement);

    private Rule Ask(SqlNumber holds, SqlNumber shown, string subject, string requirement)
    {
        Func<double> brokenRows = batch.Sum(1 - holds);
        Aggregate example = new("max", SqlNumber.WhereZero(holds, then: shown, otherwise: double.NegativeInfinity));
        return new(brokenRows, () => frame.CompleteRows.Totals([example])[0], subject, requirement);
    }

    /// <summary>A rule's words, with the number of rows that break it and the greatest value among them.</summary>
    private sealed record Rule(Func<double> BrokenRows, Func<double> Example, string Subject, string Requirement)
    {
        public LinkfitException Fault(string source)
        {
            double example = Example();
            double rows = BrokenRows();
            string value = double.IsFinite(example) ? Message.Text($"{example:R}") : "not finite or not readable";
            string others = double.IsFinite(example) && rows > 1 ? " (or worse)" : "";
            return Error.Data($"{source}: {Subject} is {value} in {rows} rows{others}. {Requirement}.");
        }
    }
}
