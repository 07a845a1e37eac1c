using Linkfit.Formulas;
using static Linkfit.Compiling.Steps;

namespace Linkfit.Compiling;

/// <summary>
/// Finds whether an expression has a value without computing it, as training does: under is.na, its levels and constants
/// may never have been learnt.
/// </summary>
internal sealed class GapTranslator(NumberTranslator numbers)
{
    private static readonly Operand Present = Operand.Of(0);

    /// <summary>is.na(x).</summary>
    public Operand IsMissing(Node node)
    {
        Operand gap = Nodes.MayBeUndefined(node) ? numbers.Labels.CodeAmong(node, levels: []) : Of(node);
        Operand test = Operand.OfTruth(gap.IsMissing, Not(Any(gap.IsMissing, gap.IsRefused)));
        return test with { Refusals = [.. gap.RefusalsWhen(True)] };
    }

    // The operand's value is of no use.
    private Operand Of(Node node) =>
        node switch
        {
            NameNode name => Present with { IsMissing = numbers.Inputs.IsMissing(name) },
            NumberNode number => numbers.Of(number),
            ChainNode chain when Nodes.IsMembership(chain) => Present,
            ChainNode chain when Nodes.IsLogicWithOwnGaps(chain) => numbers.Of(chain),
            CallNode call when Signatures.HasOwnGaps(call) => OfCall(numbers.Match(call)),
            _ => Operand.Of(0, [.. node.Children.Select(Of)]),
        };

    private Operand OfCall(MatchedCall call) =>
        call.Node.Function switch
        {
            "is.na" or "mean" or "sd" or "median" or "quantile" => Present,
            "ifelse" => numbers.Logic.Choose(call, branch => Of(branch) with { Value = 0 }, neither: 0),
            _ when call.Node.Function == "cut" || call.OptionalArgument("levels") is not null =>
                numbers.Labels.CodeAmong(call.Node, levels: []),
            _ => Of(call.Argument("x")),
        };
}
