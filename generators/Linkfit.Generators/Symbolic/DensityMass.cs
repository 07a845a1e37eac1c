namespace Linkfit.Symbolic;

/// <summary>Sums or integrates a density over its support, at the θ and φ that the interpreter holds.</summary>
internal sealed class DensityMass(Expr logDensity, SupportKind support, Interpreter interpreter)
{
    /// <summary>Well above the error of a total that was resolved, and well below that of a forgotten factor.</summary>
    private const double MassTolerance = 1e-3;

    /// <summary>A tail with less than this share of the total is empty: it is far below the tolerance.</summary>
    private const double NegligibleTail = 1e-7;

    /// <summary>A sum runs at least this far past the mean, so that a dip cannot be taken for the tail.</summary>
    private const double BulkStandardDeviations = 10;

    /// <summary>Where a sum gives up. It trades the time of a build against resolving a heavy tail.</summary>
    private const int CountLimit = 5000;

    /// <summary>An unfinished sum can only grow, so above this it is wrong whatever the tail holds.</summary>
    private const double ExcessivePartialSum = 1.01;

    /// <summary>With <see cref="Step"/>, this reaches u = ±sinh 6.25, about 260 times the scale.</summary>
    private const int NodesEachSide = 200;

    /// <summary>The spacing of the nodes. It trades the time of a build against resolving a narrow peak.</summary>
    private const double Step = 1.0 / 32;

    /// <summary>How closely half the nodes must agree with them all: a hundredth of the tolerance.</summary>
    private const double QuadratureTolerance = 1e-5;

    /// <summary>An integral this far above 1 is taken to be wrong even when it was not resolved.</summary>
    private const double ExcessiveIntegral = 100;

    public static bool IsOne(double total) => Math.Abs(total - 1) < MassTolerance;

    /// <summary>
    /// The distribution at the values that the interpreter holds, with nothing known of where it lies.
    /// </summary>
    public static ResponseDistribution DistributionOf(Expr logDensity, ResponseRange range, Interpreter interpreter)
    {
        return ResponseDistribution.Of(At, range, MassPlaces.Of(At, range), hint: double.NaN);

        double At(double y) => interpreter.Set(Sym.Y, y).Evaluate(logDensity);
    }

    /// <summary>The total mass, or null when it cannot be resolved, which is no fault of the declaration.</summary>
    public double? Total(double mean, double standardDeviation) =>
        support switch
        {
            SupportKind.Counts => OverCounts(firstCount: 0, mean, standardDeviation),
            SupportKind.PositiveCounts => OverCounts(firstCount: 1, mean, standardDeviation),
            SupportKind.Real => OverReals(mean, standardDeviation),
            SupportKind.Proportion => OverProportions(),
            SupportKind.NonNegative => OverNonNegatives(mean, standardDeviation),
            _ => OverPositives(mean, standardDeviation),
        };

    private double Density(double y) => Math.Exp(interpreter.Set(Sym.Y, y).Evaluate(logDensity));

    private double? OverCounts(int firstCount, double mean, double standardDeviation)
    {
        double bulkEnd = mean + BulkStandardDeviations * standardDeviation;
        double total = 0;
        for (int y = firstCount; y < CountLimit; y++)
        {
            double term = Density(y);
            if (double.IsNaN(term))
                return null;
            total += term;

            // The rest is taken to be y times this term, which allows for a tail that falls only like a power of y.
            bool restIsNegligible = y > bulkEnd && term * y < NegligibleTail * total;
            if (double.IsInfinity(total) || restIsNegligible)
                return total;
        }
        return total > ExcessivePartialSum ? total : null;
    }

    private double? OverReals(double mean, double standardDeviation) =>
        Integrate(u => Density(mean + standardDeviation * u) * standardDeviation);

    // A proportion is either one trial, with all its mass at the ends, or continuous between them.
    private double? OverProportions()
    {
        double atEnds = Density(0) + Density(1);
        if (IsOne(atEnds))
            return 1;

        // With y the logistic function of u, dy/du = 1 / (2 + 2·cosh u).
        double? inside = Integrate(u => Density(1 / (1 + Math.Exp(-u))) / (2 + 2 * Math.Cosh(u)));
        if (inside is null || IsOne(inside.Value))
            return inside;
        return atEnds;
    }

    // What the integral lacks may be a point mass at zero.
    private double? OverNonNegatives(double mean, double standardDeviation)
    {
        double? continuous = OverPositives(mean, standardDeviation);
        if (continuous is not null && IsOne(continuous.Value + Density(0)))
            return 1;
        return continuous;
    }

    // y = mean·exp(spread·u), where the coefficient of variation stands in for the spread of log y.
    private double? OverPositives(double mean, double standardDeviation)
    {
        double spread = Math.Min(1, standardDeviation / Math.Abs(mean));
        return Integrate(u => Density(mean * Math.Exp(spread * u)) * mean * spread * Math.Exp(spread * u));
    }

    /// <summary>
    /// Integrates over the real line by the trapezoid rule after u = sinh t. The result is trusted only when half the
    /// nodes give the same answer and the ends are empty.
    /// </summary>
    private static double? Integrate(Func<double, double> integrand)
    {
        double total = 0;
        double totalOfEvenNodes = 0;
        double firstTerm = double.NaN;
        double lastTerm = 0;
        for (int k = -NodesEachSide; k <= NodesEachSide; k++)
        {
            double term = integrand(Math.Sinh(k * Step)) * Math.Cosh(k * Step) * Step;
            if (double.IsNaN(term))
                continue;
            total += term;
            if (k % 2 == 0)
                totalOfEvenNodes += 2 * term;
            if (double.IsNaN(firstTerm))
                firstTerm = term;
            lastTerm = term;
        }

        bool nodesAgree = Math.Abs(total - totalOfEvenNodes) < QuadratureTolerance * total;
        bool endsAreEmpty = firstTerm + lastTerm < NegligibleTail * total;
        bool resolved = nodesAgree && endsAreEmpty;
        return resolved || total > ExcessiveIntegral ? total : null;
    }
}
