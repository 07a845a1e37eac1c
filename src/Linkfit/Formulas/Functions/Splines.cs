using Linkfit.Numerics;

namespace Linkfit.Formulas;

/// <summary>ns and bs: splines whose knots are given, or come from the training rows.</summary>
internal static class Splines
{
    private const int Cubic = 3;

    /// <summary>ns(x, df) or ns(x, knots = c(...)): a natural cubic spline.</summary>
    public static Basis Natural(FunctionCall call)
    {
        if (call.OptionalArgument("df") is null && call.OptionalArgument("knots") is null)
            throw call.Fault($"ns takes either df or knots, as in ns(x, 4).");

        double[] x = call.NumbersOf("x").Data;
        double[] knots = KnotsOf(call, x, widthWithoutKnots: 1);
        var spline = new NaturalSpline(knots);
        LearnControlPoints(call, spline.ControlPoints);
        return LearntTransforms.Tabulate(call, x, width: knots.Length - 1, spline.Evaluate);
    }

    /// <summary>
    /// bs(x, df, knots, degree): B-splines without the first, since with it they sum to the intercept.
    /// </summary>
    public static Basis BSpline(FunctionCall call)
    {
        double[] x = call.NumbersOf("x").Data;
        int degree = call.OptionalArgument("degree") is { } given
            ? LearntTransforms.CheckedWidth(call, call.Formula.Literal(given))
            : Cubic;
        int skipped = call.Flag("intercept") == true ? 0 : 1;
        double[] knots = KnotsOf(call, x, widthWithoutKnots: degree + 1 - skipped);
        var splines = new BSplines(knots, degree);
        LearnControlPoints(call, () =>
            [.. Enumerable.Range(0, splines.Count).Select(k => ArrayMath.Unit(splines.Count, k)[skipped..])]
        );

        int outside = call.Scope.Rows.FirstFailing(x, value => value >= knots[0] && value <= knots[^1]);
        if (outside >= 0)
        {
            call.Scope.Notes.AddOfRow(
                call.Node,
                Message.Text(
                    $"{call.Scope.Table.PlaceOf(outside)}: {x[outside]} is beyond the boundary knots of {call.Node.Label}, "
                        + $"where it goes on as a polynomial and may stray far. ns() goes on as a line."
                )
            );
        }
        return LearntTransforms.Tabulate(call, x, splines.Count - skipped, (value, values) =>
            splines.At(value).AsSpan(skipped).CopyTo(values)
        );
    }

    private static void LearnControlPoints(FunctionCall call, Func<double[][]> points)
    {
        if (call.Scope.IsTraining)
            call.Scope.Learnt.ControlPoints[call.Node.Label] = points();
    }

    // In rising order, with the two at the boundaries.
    private static double[] KnotsOf(FunctionCall call, double[] x, int widthWithoutKnots)
    {
        double[]? inner = call.ListOf("knots")?.Order().ToArray();
        double[]? boundary = call.ListOf(Signatures.BoundaryKnots)?.Order().ToArray();
        int width = (call.OptionalArgument("df"), inner) switch
        {
            (Node df, null) => LearntTransforms.CheckedWidth(call, call.Formula.Literal(df)),
            (null, _) => LearntTransforms.CheckedWidth(call, widthWithoutKnots + (inner?.Length ?? 0)),
            _ => throw call.Fault($"{call.Node.Function} takes either df or knots, as in {call.Node.Function}(x, 4)."),
        };
        if (width < widthWithoutKnots)
            throw call.Fault($"{call.Node.Label} needs a df of at least {widthWithoutKnots}, or a lower degree.");
        if (boundary is { Length: not 2 })
            throw call.Fault($"{Signatures.BoundaryKnots} takes two numbers.");

        int innerCount = width - widthWithoutKnots;
        double[] knots = LearntConstants.Of(call, x, leastDistinct: 2, length: innerCount + 2, Place);
        if (!knots.All(double.IsFinite) || !RiseAsNeeded(knots, mayRepeat: call.Node.Function == "bs"))
        {
            throw call.Fault(
                $"The knots of {call.Node.Label} coincide or lie outside its values. "
                    + $"Ask for fewer degrees of freedom, or give other knots."
            );
        }
        return knots;

        // The given knots, or else the least and greatest value with evenly spaced quantiles between them.
        double[] Place(Points points)
        {
            (double low, double high) = boundary is null ? points.Range : (boundary[0], boundary[1]);
            if (inner is not null)
                return [low, .. inner, high];

            Points inside = boundary is null ? points : points.Within(low, high);
            double[] shares = [.. Enumerable.Range(1, innerCount).Select(k => k / (innerCount + 1.0))];
            return [low, .. inside.HasDistinct(1) ? inside.Quantiles(shares) : shares.Select(_ => low), high];
        }
    }

    // A repeated inner knot only makes B-splines less smooth there.
    private static bool RiseAsNeeded(double[] knots, bool mayRepeat) =>
        knots[0] < knots[1] && knots[^2] < knots[^1] && (mayRepeat || knots.Distinct().Count() == knots.Length);
}
