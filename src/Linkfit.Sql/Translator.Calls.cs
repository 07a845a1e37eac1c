using Linkfit.Formulas;
using Linkfit.Numerics;

namespace Linkfit.Sql;

// The functions that a formula may call.
internal sealed partial class Translator
{
    /// <summary>The in-memory evaluator, over no rows. It matches arguments to parameters and reads literals.</summary>
    private readonly Evaluator evaluator = new(formula, new Scope(new(), Rows: default, new(), IsTraining: false));

    private SqlValue TranslateCall(CallNode call) =>
        call.Function switch
        {
            "I" => Translate(SoleArgument(call)),
            "factor" or "scale" when call.Arguments.Count > 1 => throw NotInEngine(call),
            "factor" or "as.factor" => AsFactor(SoleArgument(call)),
            "relevel" => Relevel(call),
            "cbind" => SqlValue.Numeric(TwoNumbers(call, "successes", "failures")),
            "poly" => Polynomial(call),
            _ => SqlValue.Numeric(NumericFunction(call)),
        };

    private SqlNumber NumericFunction(CallNode call) =>
        call.Function switch
        {
            "log" => Logarithm(call),
            "log2" => SqlNumber.Log(SoleNumber(call)) / Math.Log(2),
            "log10" => SqlNumber.Log(SoleNumber(call)) / Math.Log(10),
            "log1p" => LaneMath.Log1p(SoleNumber(call)),
            "sqrt" => SqlNumber.Sqrt(SoleNumber(call)),
            "exp" => SqlNumber.Exp(SoleNumber(call)),
            "abs" => SqlNumber.Abs(SoleNumber(call)),
            "sin" => SqlNumber.Sin(SoleNumber(call)),
            "cos" => SqlNumber.Cos(SoleNumber(call)),
            "as.numeric" => SoleNumber(call),
            "pmin" => SqlNumber.Of("least({0}, {1})", TwoNumbers(call, "a", "b")),
            "pmax" => SqlNumber.Of("greatest({0}, {1})", TwoNumbers(call, "a", "b")),
            "scale" => transforms.Scale(call, SoleNumber(call)),
            "ns" => throw formula.Fault(
                call,
                $"{dialect.Name} cannot fit ns(), whose knots need exact quantiles. Use poly(), or fit in memory."
            ),
            _ when FunctionTable.Has(call.Function) => throw NotInEngine(call),
            _ => throw formula.Fault(call, $"There is no function '{Spelling.Shorten(call.Function)}'."),
        };

    private LinkfitException NotInEngine(CallNode call) =>
        formula.Fault(
            call,
            $"{dialect.Name} cannot fit {Spelling.Shorten(call.Label)}. Compute it in a view, or fit in memory."
        );

    private SqlValue Polynomial(CallNode call)
    {
        Node?[] arguments = evaluator.Formula.MatchArguments(call, required: 2, "x", "degree", "raw");
        SqlNumber x = Number(arguments[0]!);
        double degree = evaluator.Formula.Literal(arguments[1]!);
        bool isRaw = arguments[2] is { } raw && evaluator.Formula.Literal(raw) != 0;
        return SqlValue.Numeric(transforms.Polynomial(call, x, degree, isRaw));
    }

    private SqlNumber Logarithm(CallNode call)
    {
        Node?[] arguments = evaluator.Formula.MatchArguments(call, required: 1, "x", "base");
        SqlNumber natural = SqlNumber.Log(Number(arguments[0]!));
        return arguments[1] is { } radix ? natural / SqlNumber.Log(Number(radix)) : natural;
    }

    private Node SoleArgument(CallNode call) => evaluator.Formula.MatchArguments(call, required: 1, "x")[0]!;

    private SqlNumber SoleNumber(CallNode call) => Number(SoleArgument(call));

    private SqlNumber[] TwoNumbers(CallNode call, string firstParameter, string secondParameter)
    {
        Node?[] arguments = evaluator.Formula.MatchArguments(call, required: 2, firstParameter, secondParameter);
        return [Number(arguments[0]!), Number(arguments[1]!)];
    }
}
