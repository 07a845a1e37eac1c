using Linkfit.Formulas;
using static Linkfit.Compiling.Steps;

namespace Linkfit.Compiling;

/// <summary>Turns comparisons, logical operators and ifelse into steps, with R's logic of missing values.</summary>
internal sealed class LogicTranslator(NumberTranslator numbers)
{
    /// <summary>Text that is compared with a whole number matches it with up to this many leading zeros.</summary>
    private const int MostLeadingZeros = 8;

    public Operand Of(ChainNode chain)
    {
        if (LiteralComparison.Of(chain) is { } comparison)
            return Nodes.IsMembership(chain) ? IsMember(comparison) : IsAmong(comparison);
        if (chain.Rest[0].Operator is "&" or "|")
            return Logical(chain);

        (string op, Node right) = chain.Rest[0];
        if (op is "==" or "!=" && SameText(chain.First, right) is { } same)
            return op == "==" ? same : same.Negated();
        return Compare(chain, numbers.Comparable(chain.First), op, numbers.Comparable(right));
    }

    /// <summary>ifelse(test, yes, no). Only the branch that is taken can be missing or refused.</summary>
    /// <param name="call">The call.</param>
    /// <param name="translate">Translates a branch.</param>
    /// <param name="neither">The value where the test has none.</param>
    public Operand Choose(MatchedCall call, Func<Node, Operand> translate, Step neither)
    {
        Operand test = numbers.Comparable(call.Argument("test"));
        (Operand yes, Operand no) = (translate(call.Argument("yes")), translate(call.Argument("no")));
        return new(
            If(test.IsTrue, yes.Value, If(test.IsFalse, no.Value, neither)),
            Any(test.IsMissing, If(test.IsTrue, yes.IsMissing, All(test.IsFalse, no.IsMissing))),
            [.. test.Refusals, .. yes.RefusalsWhen(test.IsTrue), .. no.RefusalsWhen(test.IsFalse)]
        );
    }

    private Operand? SameText(Node left, Node right) =>
        (left, right) is (NameNode first, NameNode second) ? numbers.Inputs.SameText(first, second) : null;

    private Operand Compare(ChainNode chain, Operand left, string op, Operand right)
    {
        (Step a, Step b) = (left.Value, right.Value);
        (Step isTrue, Step isFalse) = op switch
        {
            "<" => (Less(a, b), LessOrEqual(b, a)),
            "<=" => (LessOrEqual(a, b), Less(b, a)),
            ">" => (Less(b, a), LessOrEqual(a, b)),
            ">=" => (LessOrEqual(b, a), Less(a, b)),
            "==" => (Equal(a, b), Any(Less(a, b), Less(b, a))),
            "!=" => (Any(Less(a, b), Less(b, a)), Equal(a, b)),
            _ => throw numbers.Formula.Fault(chain, $"'{op}' has no meaning inside a function."),
        };
        return Operand.OfTruth(isTrue, isFalse, left, right);
    }

    // a & b is !(!a | !b).
    private Operand Logical(ChainNode chain)
    {
        bool isOr = chain.Rest[0].Operator == "|";
        Operand[] operands =
        [
            .. chain.Children.Select(numbers.Comparable).Select(operand => isOr ? operand : operand.Negated()),
        ];
        Operand either = Nodes.HasOwnGaps(chain) ? FirstTrue(operands) : AnyTrueOfAll(operands);
        return isOr ? either : either.Negated();
    }

    // Every operand must have a value.
    private static Operand AnyTrueOfAll(Operand[] operands)
    {
        Step areKnown = All(operands.Select(operand => Any(operand.IsTrue, operand.IsFalse)));
        Step anyTrue = Any(operands.Select(operand => operand.IsTrue));
        return Operand.OfTruth(All(areKnown, anyTrue), All(operands.Select(operand => operand.IsFalse)), operands);
    }

    // One true operand settles it, whatever the others lack.
    private static Operand FirstTrue(Operand[] operands)
    {
        Step isSettled = False;
        List<Refusal> refusals = [];
        foreach (Operand operand in operands)
        {
            Step isRefused = Any(refusals.Select(refusal => refusal.Condition));
            refusals.AddRange(operand.RefusalsWhen(Not(isSettled)));
            isSettled = If(isSettled, True, All(Not(isRefused), Not(operand.IsMissing), operand.IsTrue));
        }

        Operand either = Operand.OfTruth(isSettled, All(operands.Select(operand => operand.IsFalse)), operands);
        return either with { IsMissing = All(Not(isSettled), either.IsMissing), Refusals = [.. refusals] };
    }

    // A missing value is a member only of a list that has NA.
    private Operand IsMember(LiteralComparison comparison)
    {
        ILookup<bool, Node> isGap = comparison.Options.ToLookup(option => option is NumberNode { Value: double.NaN });
        Operand among = IsAmong(comparison with { Options = [.. isGap[false]] });
        Step listsGap = isGap.Contains(true) ? True : False;
        Operand member = Operand.OfTruth(
            If(among.IsMissing, listsGap, among.IsTrue),
            If(among.IsMissing, Not(listsGap), among.IsFalse)
        );
        return member with { Refusals = [.. among.RefusalsWhen(True)] };
    }

    private Operand IsAmong(LiteralComparison comparison)
    {
        string[] literals = [.. comparison.Options.Select(numbers.Formula.LiteralLevel).Distinct()];
        IEnumerable<string> otherSpellings = comparison.HasText ? [] : literals.SelectMany(SpellingsOfNumber);
        Operand code = numbers.Labels.CodeAmong(comparison.Subject, literals, otherSpellings);
        Step isKnown = Not(Any(code.IsMissing, code.IsRefused));
        Step isUnlisted = IsNoCode(code.Value);
        Operand among = Operand.OfTruth(Not(isUnlisted), All(isKnown, isUnlisted), code);
        return comparison.IsNegated ? among.Negated() : among;
    }

    // A list of numbers goes by value, however a column of text spells them.
    private static IEnumerable<string> SpellingsOfNumber(string number) =>
        Enumerable
            .Range(1, MostLeadingZeros)
            .Select(zeros => new string('0', zeros) + number)
            .Concat([number + ".0", number + "0"]);
}
