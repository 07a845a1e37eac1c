using Linkfit.Formulas;
using static Linkfit.Compiling.Steps;

namespace Linkfit.Compiling;

/// <summary>Words the refusals of a record as prediction does.</summary>
internal static class Refusals
{
    public static Refusal OfUnseenLevel(Step code, Node node, Input[] inputs, string[] levels)
    {
        const string Unseen = "a level that the model was not fitted to";
        string known = $". Its levels are {Spelling.List(levels)}.";
        if (inputs is [var only] && IsLevelOfColumn(node))
            return new(IsNoCode(code), [$"{only.Name} is '", $"', {Unseen}{known}"], inputs);
        return Quoting(IsNoCode(code), $"{node.Label} has {Unseen}", inputs, known);
    }

    public static Refusal OfNonFinite(Step number, Node node, Input[] inputs)
    {
        const string Advice = ". A model needs finite values.";
        if (node is NameNode name)
            return new(Not(IsFinite(number)), [$"{name.Name} is '", "'" + Advice], inputs);
        return Quoting(Not(IsFinite(number)), $"{node.Label} is not finite", inputs, Advice);
    }

    private static bool IsLevelOfColumn(Node node)
    {
        if (node is not CallNode call)
            return node is NameNode;
        return call.Function is "factor" or "as.factor" or "ordered" or "relevel"
            && call.Arguments is [(_, NameNode), ..];
    }

    private static Refusal Quoting(Step condition, string problem, Input[] inputs, string ending)
    {
        if (inputs.Length == 0)
            return new(condition, [problem + ending], inputs);
        IEnumerable<string> between = inputs.Skip(1).Select(input => $"' and {input.Name} is '");
        return new(condition, [$"{problem}, since {inputs[0].Name} is '", .. between, "'" + ending], inputs);
    }
}
