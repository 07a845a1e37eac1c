using Linkfit.Matrices;

namespace Linkfit.Formulas;

/// <summary>
/// The functions that a formula may call. A new one needs a row here, and a method for the row to name.
/// </summary>
internal static class FunctionTable
{
    /// <summary>Not in the table, since it is a kind of term: the <see cref="TermExpander"/> takes it.</summary>
    private const string Offset = "offset";

    /// <summary>In the order in which the error for an unknown function lists them.</summary>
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
        new("round", ["x"], NumericFunctions.Round) { Optional = ["digits"] },
        OfOneNumber("as.numeric", x => x, derivative: _ => 1),
        new("as.Date", ["x"], DateComparisons.AsDate) { Slope = (call, slopes) => slopes.Of(call.Argument("x")) },
        new("I", ["x"], call => call.Evaluator.Evaluate(call.Argument("x")))
        {
            Slope = (call, slopes) => slopes.Of(call.Argument("x")),
        },
        new("log", ["x"], NumericFunctions.Log) { Optional = ["base"], Slope = NumericFunctions.SlopeOfLog },
        OfEither("pmin", Math.Min),
        OfEither("pmax", Math.Max),
        new("is.na", ["x"], Conditionals.IsMissing) { RowsWithValue = call => call.Scope.Rows },
        new("ifelse", ["test", "yes", "no"], Conditionals.Choose)
        {
            RowsWithValue = Conditionals.RowsOfChoice,
            Slope = Conditionals.SlopeOfChoice,
        },
        OfLevels("factor"),
        OfLevels("as.factor"),
        OfLevels("ordered"),
        OfLevels("as.ordered"),
        new("cut", ["x", "breaks"], Intervals.Cut)
        {
            Optional = Intervals.Options,
            RowsWithValue = Intervals.RowsInside,
        },
        new("interaction", [], FactorFunctions.Interaction) { Optional = ["sep", "drop"], TakesList = true },
        new("relevel", ["x", "ref"], FactorFunctions.Relevel),
        ColumnSummaries.Function("mean", ColumnSummaries.Mean),
        ColumnSummaries.Function("sd", ColumnSummaries.StandardDeviation),
        ColumnSummaries.Function("median", ColumnSummaries.Median),
        new("quantile", ["x", "probs"], ColumnSummaries.Quantile)
        {
            Optional = ["na.rm"],
            RowsWithValue = call => call.Scope.Rows,
        },
        new("scale", ["x"], LearntTransforms.Scale)
        {
            Optional = ["center", "scale"],
            Slope = LearntTransforms.SlopeOfScale,
        },
        new("poly", ["x", "degree"], LearntTransforms.Polynomial) { Optional = ["raw"], GivesBasis = true },
        new("ns", ["x"], Splines.Natural) { Optional = ["df", "knots", Splines.BoundaryKnots], GivesBasis = true },
        new("bs", ["x"], Splines.BSpline)
        {
            Optional = ["df", "knots", "degree", "intercept", Splines.BoundaryKnots],
            GivesBasis = true,
        },
        new("cbind", ["successes", "failures"], NumericFunctions.BindCounts) { GivesBasis = true },
    ];

    public static Values Evaluate(Evaluator evaluator, CallNode call) =>
        Require(evaluator, call).Evaluate(Match(evaluator, call));

    public static FunctionCall Match(Evaluator evaluator, CallNode call) =>
        new(evaluator, call, Require(evaluator, call));

    public static double[]? SlopeOf(Evaluator evaluator, CallNode call, Slopes slopes) =>
        Require(evaluator, call).Slope?.Invoke(Match(evaluator, call), slopes);

    public static bool Has(string name) => Find(name) is not null;

    /// <summary>How to find the rows in which a call has a value, if its arguments' gaps do not tell.</summary>
    public static Func<FunctionCall, RowSet>? GapRuleOf(CallNode call) =>
        call is { Function: "factor" or "as.factor", Arguments.Count: 1 } ? null : Find(call.Function)?.RowsWithValue;

    /// <summary>Whether a node is a call of a function that gives several columns.</summary>
    public static bool GivesBasis(Node node) => node is CallNode call && Find(call.Function) is { GivesBasis: true };

    private static FormulaFunction? Find(string name) => Array.Find(Functions, function => function.Name == name);

    private static FormulaFunction Require(Evaluator evaluator, CallNode call) =>
        Find(call.Function) ?? throw NotAFunction(evaluator, call);

    private static FormulaFunction OfLevels(string name) =>
        new(name, ["x"], FactorFunctions.Factor)
        {
            Optional = ["levels", "labels", "ordered"],
            RowsWithValue = ListedLevels.RowsListed,
        };

    private static FormulaFunction OfOneNumber(
        string name,
        Func<double, double> function,
        Func<double, double>? derivative = null
    ) =>
        new(name, ["x"], call => NumericFunctions.Map(call, function))
        {
            Slope = derivative is null ? null : (call, slopes) => slopes.Chained(call.Argument("x"), derivative),
        };

    private static FormulaFunction OfEither(string name, Func<double, double, double> choose) =>
        new(name, ["a", "b"], call => NumericFunctions.Zip(call, choose))
        {
            Slope = (call, slopes) => NumericFunctions.SlopeOfEither(call, slopes, choose),
        };

    private static LinkfitException NotAFunction(Evaluator evaluator, CallNode call)
    {
        if (call.Function == Offset)
            return evaluator.Fault(call, $"An offset is added on its own, as in y ~ x + offset(log(t)).");

        if (call.Function is "c" or "seq")
        {
            return evaluator.Fault(
                call,
                $"A list stands only as breaks, knots or levels, or after %in%, as in I(x %in% c(1, 2))."
            );
        }

        string[] names = [.. Functions.Select(function => function.Name), Offset];
        return evaluator.Fault(
            call,
            $"There is no function '{Spelling.Shorten(call.Function)}'.{Spelling.Suggest(call.Function, names)} "
                + $"The functions are {string.Join(", ", names)}."
        );
    }
}
