using Linkfit.Formulas;
using static Linkfit.Compiling.Steps;

namespace Linkfit.Compiling;

/// <summary>Turns the expressions of a formula that serve as labels into codes. No label is ever built as text.</summary>
internal sealed class LabelTranslator(NumberTranslator numbers)
{
    private Formula Formula => numbers.Formula;

    /// <summary>An expression's place among the levels that were learnt for it. Any other label is refused.</summary>
    public Operand Factor(Node node) => Recall(node, key: node, blamed: node).Code;

    /// <summary>The place of an expression's label among some levels. It has no code if it is not among them.</summary>
    /// <param name="node">The expression.</param>
    /// <param name="levels">The levels.</param>
    /// <param name="otherSpellings">Texts of a column that stand for the level of their value.</param>
    public Operand CodeAmong(Node node, string[] levels, IEnumerable<string>? otherSpellings = null) =>
        node switch
        {
            NameNode name => numbers.Inputs.Code(name, levels, otherSpellings ?? []),
            TextNode text => Operand.Of(Code(LevelValues.CodesOf([text.Value], levels)[0])),
            GroupNode group => CodeAmong(group.Inner, levels, otherSpellings),
            CallNode call when OfCall(numbers.Match(call), levels) is { } code => code,
            _ => OfNumber(numbers.Comparable(node), levels),
        };

    /// <summary>cut(x, breaks, labels = FALSE).</summary>
    public Operand NumberOfInterval(MatchedCall call)
    {
        (Operand code, string[] names) = Interval(call, BreaksOf(call));
        return code.Map(place =>
            LookedUp([.. Enumerable.Range(1, names.Length).Select(number => (double)number)], place)
        );
    }

    private static Operand OfNumber(Operand number, string[] levels) =>
        number.Map(value => LevelValues.CodeOf(value, levels)) with
        {
            IsAlwaysCoded = number.IsBoolean && LevelValues.HasBothTruths(levels),
        };

    private static Operand Renamed(Coded coded, string[] levels)
    {
        int[] newCodes = LevelValues.CodesOf(coded.Levels, levels);
        return coded.Code.Map(code => Recoded(newCodes, code)) with { IsAlwaysCoded = !newCodes.Contains(Step.NoCode) };
    }

    // Null if the call gives numbers.
    private Operand? OfCall(MatchedCall call, string[] levels)
    {
        if (call.Node is { Function: "I" } or { Function: "factor" or "as.factor", Arguments.Count: 1 })
            return CodeAmong(call.Argument("x"), levels);
        if (call.Node.Function == "interaction")
            return Interaction(call, levels);
        if (call.Node.Function == "ifelse" && ChoosesLabels(call))
            return numbers.Logic.Choose(call, branch => Branch(call, branch, levels), NoCode);
        return OwnLevelsOf(call) is { } coded ? Renamed(coded, levels) : null;
    }

    private Coded? OwnLevelsOf(MatchedCall call) =>
        call.Node.Function switch
        {
            "factor" or "as.factor" or "ordered" or "as.ordered" => Labelled(call, Listed(call)),
            "relevel" => Recall(call.Argument("x"), key: call.Node, blamed: call.Node),
            "cut" when BreaksOf(call) is { AreNumbered: false } breaks => Labelled(call, Interval(call, breaks)),
            _ => null,
        };

    /// <summary>An expression's place among its learnt levels, with the refusal of any other label.</summary>
    /// <param name="node">The expression.</param>
    /// <param name="key">What its levels were learnt under.</param>
    /// <param name="blamed">What a refusal names.</param>
    private Coded Recall(Node node, Node key, Node blamed)
    {
        if (!numbers.Facts.Levels.TryGetValue(key.Label, out string[]? levels))
            throw Error.Of(ErrorKind.Storage, $"The model lacks the levels of {key.Label}.");

        Operand code = CodeAmong(node, levels);
        if (code.IsAlwaysCoded)
            return new(code, levels);

        Input[] inputs = numbers.Inputs.InputsOf(blamed.Names);
        return new(code.Refusing(Refusals.OfUnseenLevel(code.Value, blamed, inputs, levels)), levels);
    }

    private Coded RecallArgument(MatchedCall call, Node argument) =>
        Recall(argument, call.NameFor(argument), blamed: argument.Names.Any() ? argument : call.Node);

    // As in R, a value that the levels do not list is missing.
    private Coded Listed(MatchedCall call)
    {
        if (call.OptionalArgument("levels") is not { } list)
            return RecallArgument(call, call.Argument("x"));

        string[] listed = Formula.LiteralNames(list);
        Operand code = CodeAmong(call.Argument("x"), listed);
        return new(code.MissingIf(IsNoCode(code.Value)), listed);
    }

    private Coded Labelled(MatchedCall call, Coded coded) =>
        call.OptionalArgument("labels") is { } list ? new(coded.Code, Formula.LiteralNames(list)) : coded;

    private Breaks BreaksOf(MatchedCall call) => new(call, () => numbers.ConstantsOf(call.Node, length: 2));

    // As in R, a number outside the breaks is missing.
    private Coded Interval(MatchedCall call, Breaks breaks)
    {
        // Each edge is the least number beyond a break: the break itself, unless it belongs to the interval below.
        double[] edges =
        [
            .. breaks.All.Select((value, k) => IsInIntervalAbove(value, k) ? value : Math.BitIncrement(value)),
        ];
        int intervals = edges.Length - 1;
        int[] intervalOfBand = [Step.NoCode, .. Enumerable.Range(0, intervals), Step.NoCode];
        Operand code = numbers.Comparable(call.Argument("x")).Map(x => new Recode(intervalOfBand, new Band(edges, x)));
        return new(code.MissingIf(IsNoCode(code.Value)), breaks.Names());

        bool IsInIntervalAbove(double value, int k) =>
            breaks.PlaceOf(value) == (k < breaks.All.Count - 1 ? k : Step.NoCode);
    }

    private bool ChoosesLabels(MatchedCall call) =>
        IsLearnt(call, call.Argument("yes")) || IsLearnt(call, call.Argument("no"));

    private bool IsLearnt(MatchedCall call, Node argument) =>
        numbers.Facts.Levels.ContainsKey(call.NameFor(argument).Label);

    private Operand Branch(MatchedCall call, Node branch, string[] levels) =>
        branch is NumberNode { Value: double.NaN }
            ? new(NoCode, IsMissing: True, [])
            : Renamed(RecallArgument(call, branch), levels);

    // The combinations are numbered as if all occurred, and each level's name is taken apart to find its numbers.
    private Operand Interaction(MatchedCall call, string[] levels)
    {
        string separator = call.OptionalArgument("sep") is { } given ? Formula.LiteralLevel(given) : ".";
        Coded[] factors = Array.ConvertAll(call.Unnamed, argument => RecallArgument(call, argument));
        var names = new CrossedNames([.. factors.Select(factor => factor.Levels)], separator);
        Step combination = Sum(factors.Select((factor, k) => LookedUp(names.PartsOfNumber(k), factor.Code.Value)));
        Step code = LevelValues.CodeOf(combination, names.CodesByNumber(levels));
        return Operand.Of(code, [.. factors.Select(factor => factor.Code)]);
    }

    /// <summary>A code, and the levels that it indexes.</summary>
    private sealed record Coded(Operand Code, string[] Levels);
}
