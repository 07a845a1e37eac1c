using Linkfit.Matrices;

namespace Linkfit.Formulas;

/// <summary>cut(x, breaks): the interval that each number lies in.</summary>
internal static class Intervals
{
    public static Values Cut(FunctionCall call)
    {
        Breaks breaks = BreaksOf(call);
        double[] x = call.NumbersOf("x").Data;
        int[] codes = [.. x.Take(call.Scope.Rows.Total).Select(breaks.PlaceOf)];
        if (!breaks.AreNumbered)
            return FactorFunctions.Labelled(call, codes, breaks.Names());
        return call.Evaluator.Elementwise.Finite(
            call.Node,
            Array.ConvertAll(codes, code => code < 0 ? double.NaN : code + 1)
        );
    }

    /// <summary>As in R, a number outside the breaks has no value.</summary>
    public static RowSet RowsInside(FunctionCall call)
    {
        Breaks breaks = BreaksOf(call);
        double[] x = Gaps.NumbersOrNaN(call.Argument("x"), call.Evaluator);
        RowSet present = call.Scope.Rows.Where(row => !double.IsNaN(x[row]));
        return call.Leaving(
            present,
            row => breaks.PlaceOf(x[row]) >= 0,
            row => Message.Text($"{x[row]} is outside the breaks")
        );
    }

    private static Breaks BreaksOf(FunctionCall call)
    {
        return new(call, () =>
            LearntConstants.Summary(call.Evaluator, call.Node, call.Argument("x"), length: 2, Range)
        );

        static double[] Range(Points points) => points.Range is var (least, greatest) ? [least, greatest] : [];
    }
}
