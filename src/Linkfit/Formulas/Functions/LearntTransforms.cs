namespace Linkfit.Formulas;

/// <summary>
/// scale and poly: transforms whose constants come from the training rows, each counted by its frequency.
/// </summary>
internal static class LearntTransforms
{
    /// <summary>Writes the value of each function of a basis at x.</summary>
    public delegate void BasisFunctions(double x, double[] values);

    /// <summary>
    /// scale(x, center, scale): x less its mean, over its standard deviation. Either may be a number, or FALSE.
    /// </summary>
    public static Numbers Scale(FunctionCall call)
    {
        double[] x = call.NumbersOf("x").Data;
        double[] moments = LearntConstants.Of(
            call,
            x,
            leastDistinct: GivenOrNone("scale", 1) is null ? 2 : 1,
            length: 2,
            Learn
        );
        double mean = moments[0];
        double standardDeviation = moments[1];

        double[] scaled = new double[call.Evaluator.Scope.Rows.Total];
        for (int row = 0; row < scaled.Length; row++)
            scaled[row] = (x[row] - mean) / standardDeviation;
        return call.Evaluator.Elementwise.Finite(call.Node, scaled);

        double[] Learn(Points points)
        {
            double centre = GivenOrNone("center", 0) ?? ColumnSummaries.Mean(points);
            return [centre, GivenOrNone("scale", 1) ?? ColumnSummaries.Spread(points, about: centre)];
        }

        // Null if it is to be learnt.
        double? GivenOrNone(string parameter, double none) =>
            call.OptionalArgument(parameter) switch
            {
                null or NumberNode { Kind: ColumnKind.Boolean, Value: 1 } => null,
                NumberNode { Kind: ColumnKind.Boolean } => none,
                Node number => call.Formula.Literal(number),
            };
    }

    public static double[]? SlopeOfScale(FunctionCall call, Slopes slopes)
    {
        double standardDeviation = call.Scope.Learnt.Constants[call.Node.Label][1];
        return slopes.Chained(call.Argument("x"), _ => 1 / standardDeviation);
    }

    /// <summary>poly(x, degree, raw): orthonormal polynomials, or if raw, the plain powers.</summary>
    public static Basis Polynomial(FunctionCall call)
    {
        Evaluator evaluator = call.Evaluator;
        double[] x = call.NumbersOf("x").Data;
        int degree = CheckedWidth(call, evaluator.Formula.Literal(call.Argument("degree")));
        bool isRaw = call.OptionalArgument("raw") is { } raw && evaluator.Formula.Literal(raw) != 0;
        if (isRaw)
            return Tabulate(call, x, degree, Powers);

        double[] recurrence = LearntConstants.Of(
            call,
            x,
            leastDistinct: degree + 1,
            length: OrthonormalPolynomials.ConstantCount(degree),
            points => OrthonormalPolynomials.LearnRecurrence(points, degree)
        );
        return Tabulate(call, x, degree, new OrthonormalPolynomials(recurrence).Evaluate);
    }

    private static void Powers(double x, double[] values)
    {
        for (int k = 0; k < values.Length; k++)
            values[k] = Math.Pow(x, k + 1);
    }

    /// <summary>The number of columns that a call asks for.</summary>
    public static int CheckedWidth(FunctionCall call, double width)
    {
        if (!double.IsInteger(width) || width is < 1 or > Limits.Degree)
            throw call.Fault($"{call.Node.Function} takes a whole number from 1 to {Limits.Degree}, not {width}.");
        return (int)width;
    }

    /// <summary>Evaluates a basis in the rows in use.</summary>
    public static Basis Tabulate(FunctionCall call, double[] x, int width, BasisFunctions basis)
    {
        Scope scope = call.Evaluator.Scope;
        double[][] columns = new double[width][];
        for (int k = 0; k < width; k++)
            columns[k] = new double[scope.Rows.Total];

        double[] values = new double[width];
        foreach (int row in scope.Rows.All)
        {
            basis(x[row], values);
            for (int k = 0; k < width; k++)
                columns[k][row] = values[k];
        }
        return new([.. columns.Select(column => call.Evaluator.Elementwise.Finite(call.Node, column))]);
    }
}
