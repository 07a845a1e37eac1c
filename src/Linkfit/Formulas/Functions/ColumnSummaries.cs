namespace Linkfit.Formulas;

/// <summary>
/// mean, sd and median: one number from the training rows that have a value, which every row then gets.
/// </summary>
internal static class ColumnSummaries
{
    public static FormulaFunction Function(string name, Func<(double X, double Count)[], double> summarise) =>
        new(name, ["x"], call => Evaluate(call, summarise))
        {
            Optional = ["na.rm"],
            RowsWithValue = call => call.Scope.Rows,
        };

    public static double Mean((double X, double Count)[] points) =>
        points.Sum(point => point.Count * point.X) / points.Sum(point => point.Count);

    public static double StandardDeviation((double X, double Count)[] points) => Spread(points, about: Mean(points));

    /// <summary>The root of the sum of squares about a centre, over n − 1.</summary>
    public static double Spread((double X, double Count)[] points, double about)
    {
        double sumOfSquares = points.Sum(point => point.Count * (point.X - about) * (point.X - about));
        return Math.Sqrt(sumOfSquares / (points.Sum(point => point.Count) - 1));
    }

    public static double Median((double X, double Count)[] points) => Numerics.Percentile.Of([.. points.Order()], 0.5);

    public static Numbers Quantile(FunctionCall call) =>
        call.Evaluator.Repeated(new ConstantLists(call.Evaluator).One(call.Node));

    private static Numbers Evaluate(FunctionCall call, Func<(double X, double Count)[], double> summarise)
    {
        double value = LearntConstants.Summary(call.Evaluator, call.Node, call.Argument("x"), length: 1, points =>
            [summarise(points)]
        )[0];
        return call.Evaluator.Elementwise.Finite(call.Node, [.. Enumerable.Repeat(value, call.Scope.Rows.Total)]);
    }
}
