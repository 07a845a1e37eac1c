using Linkfit.CompilerServices;
using Linkfit.Symbolic;

namespace Linkfit.Compiling;

/// <summary>
/// Finds the formula of a family's or a density's mean, by running its generated code on <see cref="Traced"/> numbers.
/// </summary>
/// <remarks>
/// The library falls back on more digits where a formula cancels, and scoring code cannot. So a formula is kept only if
/// it agrees with the library over a wide grid of linear predictors.
/// </remarks>
internal static class MeanTracer
{
    private const double Tolerance = 1e-12;

    /// <summary>A difference this small counts for nothing, even in a mean that is smaller still.</summary>
    private const double Negligible = 1e-30;

    /// <summary>The points of a grid at which the mean is found from the density, which takes a while.</summary>
    private const int MostIntegrals = 4;

    /// <summary>A family is tried at these distances from zero, from its anchor and from the ends of its domain.</summary>
    private static readonly double[] Distances =
    [
        1e-6,
        1e-4,
        1e-3,
        0.01,
        0.03,
        0.1,
        0.3,
        1,
        2,
        3,
        5,
        7,
        10,
        15,
        20,
        30,
    ];

    /// <summary>A density is tried at every combination of these distances from its anchors.</summary>
    private static readonly double[] Shifts = [-12, -4, -1.5, 0, 1.5, 4, 12];

    /// <summary>Null if the mean has no formula that will do.</summary>
    public static Expr? Of(FamilyKernel family)
    {
        if (family.HasStatistic)
            return null;

        EtaDomain domain = family.Domain;
        double[] centres = [0, domain.Anchor, domain.Low, domain.High];
        IEnumerable<double> grid = centres.SelectMany(centre =>
            Distances.SelectMany(distance => (double[])[centre - distance, centre + distance])
        );
        IEnumerable<double[]> points = grid.Where(eta => domain.Contains(eta)).Select(eta => (double[])[eta]);
        return Checked(
            etas => family.MeanOf(etas[0]),
            parameters: 1,
            points,
            eta => family.At(Quantity.Mean, y: 0, eta[0])
        );
    }

    /// <inheritdoc cref="Of(FamilyKernel)"/>
    public static Expr? Of(DensityKernel density)
    {
        if (!density.DeclaresMean)
            return null;

        return Checked(
            etas => density.MeanOf<Traced>(etas),
            density.Anchor.Length,
            GridOf(density),
            eta => density.DeclaredMean(eta)
        );
    }

    /// <summary>
    /// What prediction gives where a density's formula gives an impossible mean: infinity if its tail is then too heavy, and
    /// NaN if there is no distribution.
    /// </summary>
    public static double MeanWhereImpossible(DensityKernel density, Func<double, bool> isImpossible) =>
        GridOf(density)
            .Where(eta => isImpossible(density.DeclaredMean(eta)))
            .OrderBy(eta => eta.Zip(density.Anchor, (value, anchor) => Math.Abs(value - anchor)).Sum())
            .Take(MostIntegrals)
            .Select(density.Mean)
            .FirstOrDefault(double.IsInfinity, double.NaN);

    private static IEnumerable<double[]> GridOf(DensityKernel density)
    {
        double[][] points = [Array.Empty<double>()];
        foreach (double anchor in density.Anchor)
            points = [.. points.SelectMany(point => Shifts.Select(shift => point.Append(anchor + shift).ToArray()))];
        return points.Where(eta => density.IsInDomain(eta));
    }

    private static Expr? Checked(
        Func<Traced[], Traced> mean,
        int parameters,
        IEnumerable<double[]> points,
        Func<double[], double> exact
    )
    {
        try
        {
            Expr formula = mean([
                .. Enumerable.Range(0, parameters).Select(k => new Traced(MeanTranslator.SymbolOf(k))),
            ]).Formula;
            bool willDo =
                MeanTranslator.CanTranslate(formula) && points.All(eta => Agrees(ValueOf(formula, eta), exact(eta)));
            return willDo ? formula : null;
        }
        catch (TooComplexException)
        {
            return null;
        }
    }

    private static bool Agrees(double value, double exact) =>
        double.IsFinite(exact)
            ? Math.Abs(value - exact) <= Tolerance * Math.Abs(exact) + Negligible
            : !double.IsFinite(value);

    // By the very steps that scoring code would take.
    private static double ValueOf(Expr formula, double[] eta)
    {
        Dictionary<Step, double> known = [];
        return Evaluate(new MeanTranslator(Array.ConvertAll(eta, value => (Step)value)).Of(formula));

        double Evaluate(Step step)
        {
            if (!known.TryGetValue(step, out double value))
                known[step] = value = Apply(step, Array.ConvertAll(step.Operands, Evaluate));
            return value;
        }
    }

    private static double Apply(Step step, double[] x) =>
        step switch
        {
            Constant constant => constant.Value,
            Operation { Operator: Operator.Sum } => x.Aggregate((a, b) => a + b),
            Operation { Operator: Operator.Product } => x.Aggregate((a, b) => a * b),
            Operation { Operator: Operator.Quotient } => x[0] / x[1],
            Operation { Operator: Operator.Negation } => -x[0],
            Operation { Operator: Operator.Less } => Convert.ToDouble(x[0] < x[1]),
            Operation { Operator: Operator.Equal } => Convert.ToDouble(x[0] == x[1]),
            Operation { Operator: Operator.Choice } => x[0] != 0 ? x[1] : x[2],
            _ => (double)MathMethods.Of((MathCall)step).Invoke(obj: null, [x[0]])!,
        };
}
