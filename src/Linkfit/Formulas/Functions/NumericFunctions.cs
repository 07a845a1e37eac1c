namespace Linkfit.Formulas;

/// <summary>The functions of numbers whose value in a row depends on that row alone.</summary>
internal static class NumericFunctions
{
    /// <summary>Any function f(x) of one number, such as sqrt.</summary>
    public static Numbers Map(FunctionCall call, Func<double, double> function) =>
        call.Evaluator.Elementwise.Map(call.Node, call.NumbersOf("x"), function);

    /// <summary>Any function f(a, b) of two numbers, such as pmin.</summary>
    public static Numbers Zip(FunctionCall call, Func<double, double, double> function) =>
        call.Evaluator.Elementwise.Zip(call.Node, call.NumbersOf("a"), call.NumbersOf("b"), function);

    /// <summary>log(x, base), where the base is e by default.</summary>
    public static Numbers Log(FunctionCall call)
    {
        if (call.OptionalArgument("base") is not { } logBase)
            return Map(call, Math.Log);
        Evaluator evaluator = call.Evaluator;
        return evaluator.Elementwise.Zip(call.Node, call.NumbersOf("x"), evaluator.NumbersOf(logBase), Math.Log);
    }

    public static double[]? SlopeOfLog(FunctionCall call, Slopes slopes) =>
        call.OptionalArgument("base") is { } logBase
            ? slopes.Chained(call.Argument("x"), logBase, (x, b) =>
                (1 / (x * Math.Log(b)), -Math.Log(x, b) / (b * Math.Log(b)))
            )
            : slopes.Chained(call.Argument("x"), x => 1 / x);

    /// <summary>The slope of pmin or pmax. At a tie it is the mean of those on the two sides.</summary>
    public static double[]? SlopeOfEither(FunctionCall call, Slopes slopes, Func<double, double, double> choose)
    {
        return slopes.Chained(call.Argument("a"), call.Argument("b"), (a, b) => (ShareOf(a, b), ShareOf(b, a)));

        double ShareOf(double own, double other) => own == other ? 0.5 : Convert.ToDouble(choose(own, other) == own);
    }

    /// <summary>
    /// round(x, digits), as R has it: to the nearer of the two candidates as doubles, and a tie to the even one.
    /// </summary>
    public static Numbers Round(FunctionCall call)
    {
        double digits = call.OptionalArgument("digits") is { } given ? call.Formula.Literal(given) : 0;
        double unit = Math.Pow(10, Math.Round(digits));
        return Map(call, Nearest);

        double Nearest(double x)
        {
            double below = Math.Floor(x * unit);
            (double down, double up) = (below / unit, Math.Ceiling(x * unit) / unit);
            if (!double.IsFinite(down))
                return x;
            return x - down < up - x || (x - down == up - x && double.IsEvenInteger(below)) ? down : up;
        }
    }

    /// <summary>cbind(successes, failures): the two columns of a binomial response.</summary>
    public static Basis BindCounts(FunctionCall call) => new([call.NumbersOf("successes"), call.NumbersOf("failures")]);
}
