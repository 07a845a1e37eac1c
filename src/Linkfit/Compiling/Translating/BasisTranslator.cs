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

    // Each piece is expanded about its middle. Beyond each boundary there is one more, which goes on from it as a line.
    private static PartForm Natural(double[] knots, Step x)
    {
        var cubics = new BSplines(knots, Cubic);
        double[][] controlPoints = new NaturalSpline(knots).ControlPoints();
        double[] centres = [knots[0], .. knots.Zip(knots.Skip(1), (low, high) => (low + high) / 2), knots[^1]];
        int width = knots.Length - 1;

        var piece = new Band(knots, x);
        Step distance = x - LookedUp(centres, piece);
        return new(piece, centres.Length, [.. PowersOf(distance, Cubic)], width, TaylorCoefficients);

        IEnumerable<(int, double)> TaylorCoefficients(int place, int order)
        {
            bool isLine = place == 0 || place == centres.Length - 1;
            if (isLine && order > 1)
                return [];

            double[] columns = new double[width];
            foreach ((int k, double derivative) in cubics.At(centres[place], order).Index())
                VectorOps.AddScaled(derivative / Factorial(order), controlPoints[k], columns);
            return columns.Index();
        }
    }

    private static double Factorial(int n) => ScalarFunctions.Gamma(n + 1);

    // Each piece is in Bernstein's form, in which nothing cancels and a B-spline is exactly 0 where it ends.
    private PartForm BSpline(MatchedCall call, Step x)
    {
        int degree = call.OptionalArgument("degree") is { } given ? DegreeOf(given) : Cubic;
        int skipped = call.Flag("intercept") == true ? 0 : 1;
        double[] knots = KnotsOf(call.Node);
        var splines = new BSplines(knots, degree);

        // The first and last pieces go on beyond the boundaries.
        double[] distinct = [.. knots.Distinct()];
        double[] lows = [.. distinct.Take(distinct.Length - 1)];
        double[] highs = [.. distinct.Skip(1)];
        var piece = new Band([.. lows.Skip(1)], x);
        Step inverseLength = LookedUp([.. lows.Zip(highs, (low, high) => 1 / (high - low))], piece);
        List<Step> rising = PowersOf((x - LookedUp(lows, piece)) * inverseLength, degree);
        List<Step> falling = PowersOf((LookedUp(highs, piece) - x) * inverseLength, degree);
        Step[] features = [.. rising.Select((power, k) => power * falling[degree - k])];
        return new(piece, lows.Length, features, splines.Count - skipped, Coefficients);

        IEnumerable<(int, double)> Coefficients(int place, int k)
        {
            double binomial = Factorial(degree) / (Factorial(k) * Factorial(degree - k));
            return splines
                .BezierCoefficients(lows[place], highs[place], k)
                .Skip(skipped)
                .Select((value, column) => (column, binomial * value));
        }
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
