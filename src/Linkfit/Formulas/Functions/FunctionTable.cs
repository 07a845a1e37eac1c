using Linkfit.Matrices;

namespace Linkfit.Formulas;

/// <summary>
/// The functions that a formula may call. A new one needs a row here and in <see cref="Signatures"/>, and a case
/// in the translation of formulas for scoring.
/// </summary>
internal static class FunctionTable
{
    private static readonly FormulaFunction[] Functions =
    [
        OfOneNumber("exp", Math.Exp, derivative: Math.Exp),
        OfOneNumber("sqrt", Math.Sqrt, derivative: x => 0.5 / Math.Sqrt(x)),
        OfOneNumber("abs", Math.Abs, derivative: x => Math.Sign(x)),
        OfOneNumber("log2", Math.Log2, derivative: x => 1 / (x * Math.Log(2))),
        OfOneNumber("log10", Math.Log10, derivative: x => 1 / (x * Math.Log(10))),
        OfOneNumber("log1p", Symbolic.ScalarFunctions.Log1p, derivative: x => 1 / (1 + x)),
        OfOneNumber("sin", Math.Sin, derivative: Math.Cos),
        OfOneNumber("cos", Math.Cos, derivative: x => -Math.Sin(x)),
        OfOneNumber("floor", Math.Floor),
        OfOneNumber("ceiling", Math.Ceiling),
        new("round", NumericFunctions.Round),
        OfOneNumber("as.numeric", x => x, derivative: _ => 1),
        new("as.Date", DateComparisons.AsDate) { Slope = (call, slopes) => slopes.Of(call.Argument("x")) },
        new("I", call => call.Evaluator.Evaluate(call.Argument("x")))
        {
            Slope = (call, slopes) => slopes.Of(call.Argument("x")),
        },
        new("log", NumericFunctions.Log) { Slope = NumericFunctions.SlopeOfLog },
        OfEither("pmin", Math.Min),
        OfEither("pmax", Math.Max),
        new("is.na", Conditionals.IsMissing) { RowsWithValue = call => call.Scope.Rows },
        new("ifelse", Conditionals.Choose)
        {
            RowsWithValue = Conditionals.RowsOfChoice,
            Slope = Conditionals.SlopeOfChoice,
        },
        OfLevels("factor"),
        OfLevels("as.factor"),
        OfLevels("ordered"),
        OfLevels("as.ordered"),
        new("cut", Intervals.Cut) { RowsWithValue = Intervals.RowsInside },
        new("interaction", FactorFunctions.Interaction),
        new("relevel", FactorFunctions.Relevel),
        ColumnSummaries.Function("mean", ColumnSummaries.Mean),
        ColumnSummaries.Function("sd", ColumnSummaries.StandardDeviation),
        ColumnSummaries.Function("median", ColumnSummaries.Median),
        new("quantile", ColumnSummaries.Quantile) { RowsWithValue = call => call.Scope.Rows },
        new("scale", LearntTransforms.Scale) { Slope = LearntTransforms.SlopeOfScale },
        new("poly", LearntTransforms.Polynomial) { GivesBasis = true },
        new("ns", Splines.Natural) { GivesBasis = true },
        new("bs", Splines.BSpline) { GivesBasis = true },
        new("cbind", NumericFunctions.BindCounts) { GivesBasis = true },
    ];

    public static Values Evaluate(Evaluator evaluator, CallNode call) =>
        Require(evaluator, call).Evaluate(Match(evaluator, call));

    public static FunctionCall Match(Evaluator evaluator, CallNode call) => new(evaluator, call);

    public static double[]? SlopeOf(Evaluator evaluator, CallNode call, Slopes slopes) =>
        Require(evaluator, call).Slope?.Invoke(Match(evaluator, call), slopes);

    public static bool Has(string name) => Find(name) is not null;

    /// <summary>How to find the rows in which a call has a value, if its arguments' gaps do not tell.</summary>
    public static Func<FunctionCall, RowSet>? GapRuleOf(CallNode call) =>
        Signatures.HasOwnGaps(call) ? Find(call.Function)?.RowsWithValue : null;

    /// <summary>Whether a node is a call of a function that gives several columns.</summary>
    public static bool GivesBasis(Node node) => node is CallNode call && Find(call.Function) is { GivesBasis: true };

    private static FormulaFunction? Find(string name) => Array.Find(Functions, function => function.Name == name);

    private static FormulaFunction Require(Evaluator evaluator, CallNode call) =>
        Find(call.Function) ?? throw Signatures.NotAFunction(call, evaluator.Formula);

    private static FormulaFunction OfLevels(string name) =>
        new(name, FactorFunctions.Factor) { RowsWithValue = ListedLevels.RowsListed };

    private static FormulaFunction OfOneNumber(
        string name,
        Func<double, double> function,
        Func<double, double>? derivative = null
    ) =>
        new(name, call => NumericFunctions.Map(call, function))
        {
            Slope = derivative is null ? null : (call, slopes) => slopes.Chained(call.Argument("x"), derivative),
        };

    private static FormulaFunction OfEither(string name, Func<double, double, double> choose) =>
        new(name, call => NumericFunctions.Zip(call, choose))
        {
            Slope = (call, slopes) => NumericFunctions.SlopeOfEither(call, slopes, choose),
        };
}
