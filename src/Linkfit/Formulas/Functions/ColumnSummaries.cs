namespace Linkfit.Formulas;

/// <summary>
/// mean, sd and median: one number from the training rows that have a value, which every row then gets.
/// </summary>
internal static class ColumnSummaries
{
    public static FormulaFunction Function(string name, Func<Points, double> summarise) =>
        new(name, call => Evaluate(call, summarise)) { RowsWithValue = call => call.Scope.Rows };

    public static double Mean(Points points) => points.Sum(x => x) / points.Total;

    public static double StandardDeviation(Points points) => Spread(points, about: Mean(points));

    /// <summary>The root of the sum of squares about a centre, over n − 1.</summary>
    public static double Spread(Points points, double about)
    {
        double sumOfSquares = points.Sum(x => (x - about) * (x - about));
        return Math.Sqrt(sumOfSquares / (points.Total - 1));
    }

    public static double Median(Points points) => points.Quantiles([0.5])[0];

    public static Numbers Quantile(FunctionCall call) => call.Evaluator.Repeated(call.Evaluator.Lists.One(call.Node));

    private static Numbers Evaluate(FunctionCall call, Func<Points, double> summarise)
    {
        double value = LearntConstants.Summary(call.Evaluator, call.Node, call.Argument("x"), length: 1, points =>
            [summarise(points)]
        )[0];
        return call.Evaluator.Elementwise.Finite(call.Node, [.. Enumerable.Repeat(value, call.Scope.Rows.Total)]);
    }
}
