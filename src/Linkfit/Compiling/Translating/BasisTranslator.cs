using Linkfit.Formulas;
using Linkfit.Numerics;
using Linkfit.Symbolic;
using static Linkfit.Compiling.Steps;

namespace Linkfit.Compiling;

/// <summary>Turns poly, ns and bs into steps. A spline becomes one polynomial for each piece between its knots.</summary>
internal sealed class BasisTranslator(NumberTranslator numbers)
{
    private const int Cubic = 3;

    public static bool IsBasis(Node node) => node is CallNode { Function: "poly" or "ns" or "bs" };

    /// <summary>The basis of a call, and its argument.</summary>
    public (PartForm Form, Operand Argument) Of(CallNode node)
    {
        MatchedCall call = numbers.Match(node);
        Operand x = numbers.Finite(call.Argument("x"));
        PartForm form = node.Function switch
        {
            "poly" => Polynomial(call, x.Value),
            "ns" => Natural(KnotsOf(node), x.Value),
            _ => BSpline(call, x.Value),
        };
        return (form, x);
    }

    /// <summary>1, x, x² and so on.</summary>
    private static List<Step> PowersOf(Step x, int degree)
    {
        List<Step> powers = [1];
        for (int k = 0; k < degree; k++)
            powers.Add(powers[k] * x);
        return powers;
    }

    // Each piece is expanded about its middle, where the expansion cancels least.
    private static double[] MiddlesOf(double[] knots) =>
        [.. knots.Zip(knots.Skip(1), (low, high) => low + (high - low) / 2)];

    private static PartForm Natural(double[] knots, Step x)
    {
        double[][] controlPoints = new NaturalSpline(knots).ControlPoints();

        // Beyond each boundary there is one more piece, which goes on from it as a line.
        double[] centres = [knots[0], .. MiddlesOf(knots), knots[^1]];
        return Piecewise(x, edges: knots, centres, Cubic, width: knots.Length - 1, Derivatives);

        double[] Derivatives(int piece, int order)
        {
            double[] columns = new double[knots.Length - 1];
            bool isLine = piece == 0 || piece == centres.Length - 1;
            if (isLine && order > 1)
                return columns;
            foreach ((int k, double value) in new BSplines(knots, Cubic).At(centres[piece], order).Index())
                VectorOps.AddScaled(value, controlPoints[k], columns);
            return columns;
        }
    }

    /// <param name="x">The argument.</param>
    /// <param name="edges">Where one piece gives way to the next.</param>
    /// <param name="centres">The point that each piece is expanded about.</param>
    /// <param name="degree">The pieces' degree.</param>
    /// <param name="width">The number of columns.</param>
    /// <param name="derivatives">For a piece and an order, each column's derivative at that point.</param>
    private static PartForm Piecewise(
        Step x,
        double[] edges,
        double[] centres,
        int degree,
        int width,
        Func<int, int, double[]> derivatives
    )
    {
        var piece = new Band(edges, x);
        Step distance = x - LookedUp(centres, piece);
        return new(piece, centres.Length, [.. PowersOf(distance, degree)], width, TaylorCoefficients);

        IEnumerable<(int, double)> TaylorCoefficients(int place, int order) =>
            derivatives(place, order).Select((value, column) => (column, value / ScalarFunctions.Gamma(order + 1)));
    }

    private PartForm BSpline(MatchedCall call, Step x)
    {
        int degree = call.OptionalArgument("degree") is { } given ? DegreeOf(given) : Cubic;
        int skipped = call.Flag("intercept") == true ? 0 : 1;
        double[] knots = KnotsOf(call.Node);
        var splines = new BSplines(knots, degree);

        // The first and last pieces go on beyond the boundaries.
        double[] distinct = [.. knots.Distinct()];
        double[] centres = MiddlesOf(distinct);
        double[] edges = [.. distinct.Skip(1).Take(distinct.Length - 2)];
        return Piecewise(x, edges, centres, degree, splines.Count - skipped, (piece, order) =>
            [.. splines.At(centres[piece], order).Skip(skipped)]
        );
    }

    // The recurrence of OrthonormalPolynomials.
    private PartForm Polynomial(MatchedCall call, Step x)
    {
        int degree = DegreeOf(call.Argument("degree"));
        if (call.Flag("raw") == true)
            return PartForm.OfColumns([.. PowersOf(x, degree).Skip(1)]);

        double[] recurrence = numbers.ConstantsOf(call.Node, length: 2 * degree + 1);
        List<Step> polynomials = [1 / recurrence[0]];
        for (int k = 0; k < degree; k++)
        {
            (double norm, double centre, double nextNorm) = (
                recurrence[2 * k],
                recurrence[2 * k + 1],
                recurrence[2 * k + 2]
            );
            Step earlier = k == 0 ? 0 : norm * polynomials[k - 1];
            polynomials.Add(((x - centre) * polynomials[k] - earlier) * (1 / nextNorm));
        }
        return PartForm.OfColumns([.. polynomials.Skip(1)]);
    }

    private double[] KnotsOf(CallNode call) =>
        numbers.ConstantsOf(call) is { Length: >= 2 and <= Limits.Degree + 2 } knots
            ? knots
            : throw new FormatException();

    private int DegreeOf(Node node) =>
        numbers.Formula.Literal(node) is >= 1 and <= Limits.Degree and var degree
            ? (int)degree
            : throw new FormatException();
}
