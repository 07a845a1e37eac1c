using Linkfit.Csv;
using Linkfit.Formulas;
using static Linkfit.Compiling.Steps;

namespace Linkfit.Compiling;

/// <summary>Turns the expressions of a formula that give numbers into steps. It mirrors the evaluator.</summary>
internal sealed class NumberTranslator
{
    private static readonly Dictionary<string, string> MathFunctions = new()
    {
        ["exp"] = "Exp",
        ["sqrt"] = "Sqrt",
        ["abs"] = "Abs",
        ["log2"] = "Log2",
        ["log10"] = "Log10",
        ["sin"] = "Sin",
        ["cos"] = "Cos",
        ["floor"] = "Floor",
        ["ceiling"] = "Ceiling",
    };

    private readonly Dictionary<string, Operand> translated = [];
    private readonly ConstantLists lists;

    public NumberTranslator(Formula formula, FormulaFacts facts, InputReader inputs)
    {
        Formula = formula;
        Facts = facts;
        Inputs = inputs;
        Labels = new(this);
        Logic = new(this);
        lists = new(formula, (call, _, shares) => ConstantsOf(call, shares.Length));
    }

    public Formula Formula { get; }

    public FormulaFacts Facts { get; }

    public InputReader Inputs { get; }

    public LabelTranslator Labels { get; }

    public LogicTranslator Logic { get; }

    public MatchedCall Match(CallNode call) => new(Formula, call, lists);

    /// <summary>What a call learnt in training.</summary>
    public double[] ConstantsOf(CallNode call, int? length = null) =>
        Facts.Constants.TryGetValue(call.Label, out double[]? constants)
        && constants.Length == (length ?? constants.Length)
            ? constants
            : throw Error.Of(ErrorKind.Storage, $"The model lacks the constants of {call.Label}.");

    public Operand Of(Node node)
    {
        if (!translated.TryGetValue(node.Label, out Operand? operand))
            translated[node.Label] = operand = Translate(node);
        return operand;
    }

    /// <summary>An expression, with the refusal of a record for which it is not finite.</summary>
    public Operand Finite(Node node) => Checked(Of(node), node);

    /// <summary>
    /// An expression that is to be compared. One that is computed is checked, since SQL takes NaN for a large number.
    /// </summary>
    public Operand Comparable(Node node)
    {
        Operand operand = Of(node);
        return operand.IsBoolean || operand.Value is InputNumber or Constant ? operand : Checked(operand, node);
    }

    private Operand Checked(Operand operand, Node node) =>
        operand.Refusing(Refusals.OfNonFinite(operand.Value, node, Inputs.InputsOf(node.Names)));

    private Operand Translate(Node node) =>
        node switch
        {
            NameNode name => Inputs.Number(name),
            NumberNode number => new(number.Value, double.IsNaN(number.Value) ? True : False, []),
            TextNode text => Operand.Of(IsoDates.ParseDays(text.Value) ?? throw NoNumber(text)),
            GroupNode group => Of(group.Inner),
            UnaryNode { Operator: "!" } not => Comparable(not.Operand).Negated(),
            UnaryNode { Operator: "-" } minus => Of(minus.Operand).Map(x => -x),
            UnaryNode plus => Of(plus.Operand),
            ChainNode { Rest: [("+" or "-", _), ..] } sum => SumOf(sum),
            ChainNode { Rest: [("*" or "/" or "^", _), ..] } product => ProductOf(product),
            ChainNode chain => Logic.Of(chain),
            CallNode call => OfCall(Match(call)),
            _ => throw NoNumber(node),
        };

    private Operand SumOf(ChainNode sum)
    {
        Operand[] operands = [.. sum.Children.Select(Of)];
        IEnumerable<Step> later = sum.Rest.Select(
            (link, k) => link.Operator == "-" ? -operands[k + 1].Value : operands[k + 1].Value
        );
        return Operand.Of(Sum([operands[0].Value, .. later]), operands);
    }

    private Operand ProductOf(ChainNode product)
    {
        Operand[] operands = [.. product.Children.Select(Of)];
        List<Step> factors = [operands[0].Value];
        foreach ((int k, (string op, _)) in product.Rest.Index())
        {
            Step next = operands[k + 1].Value;
            if (op == "*")
                factors.Add(next);
            else
                factors = [op == "/" ? Product(factors) / next : SpecialSteps.Power(Product(factors), next)];
        }
        return Operand.Of(Product(factors), operands);
    }

    private Operand OfCall(MatchedCall call) =>
        call.Node.Function switch
        {
            "I" or "as.numeric" or "as.Date" => Of(call.Argument("x")),
            "log" => LogOf(call),
            "log1p" => Of(call.Argument("x")).Map(SpecialSteps.Log1p),
            "round" => RoundOf(call),
            "pmin" => Either(call, nameof(Math.Min)),
            "pmax" => Either(call, nameof(Math.Max)),
            "is.na" => new GapTranslator(this).IsMissing(call.Argument("x")),
            "ifelse" => Logic.Choose(call, Of, neither: double.NaN),
            "cut" => Labels.NumberOfInterval(call),
            "mean" or "sd" or "median" or "quantile" => Operand.Of(ConstantsOf(call.Node, length: 1)[0]),
            "scale" => ScaleOf(call),
            string name when MathFunctions.TryGetValue(name, out string? function) => Of(call.Argument("x"))
                .Map(x => Call(function, x)),
            _ => throw NoNumber(call.Node),
        };

    private Operand LogOf(MatchedCall call)
    {
        Operand x = Of(call.Argument("x"));
        if (call.OptionalArgument("base") is not { } given)
            return x.Map(Log);
        Operand logBase = Of(given);
        return Operand.Of(Log(x.Value) / Log(logBase.Value), x, logBase);
    }

    private Operand RoundOf(MatchedCall call)
    {
        double digits = call.OptionalArgument("digits") is { } given ? Formula.Literal(given) : 0;
        return Of(call.Argument("x")).Map(x => SpecialSteps.Round(x, digits));
    }

    private Operand Either(MatchedCall call, string function)
    {
        (Operand a, Operand b) = (Comparable(call.Argument("a")), Comparable(call.Argument("b")));
        return Operand.Of(Call(function, a.Value, b.Value), a, b);
    }

    private Operand ScaleOf(MatchedCall call)
    {
        double[] moments = ConstantsOf(call.Node, length: 2);
        return Of(call.Argument("x")).Map(x => (x - moments[0]) / moments[1]);
    }

    private LinkfitException NoNumber(Node node) =>
        Formula.Fault(node, $"{node.Label} is no number, and one is needed.");
}
