using Linkfit.CompilerServices;
using Linkfit.Matrices;
using Linkfit.Numerics;

namespace Linkfit.Solvers;

/// <summary>
/// Looks for a higher maximum of a likelihood that is not concave. Its maxima differ in which rows they fit well, so each
/// start is a regression that favours a few rows, drawn with a fixed seed.
/// </summary>
internal sealed class OtherMaxima(Observations data, FamilyKernel family, SolverSettings settings, double[]? ridge)
{
    private const int MostStarts = 60;

    /// <summary>However large the fit: the constant, and a regression that favours no row.</summary>
    private const int FewestStarts = 2;

    /// <summary>
    /// The cycles of one pass over the rows, summed over the starts. It holds the search to about 0.1 s.
    /// </summary>
    private const double CycleBudget = 1e7;

    /// <summary>A favoured row outweighs the rest by this, which then only keep the regression determined.</summary>
    private const double Favour = 1e4;

    /// <summary>
    /// A climb only has to show which maximum it is at, so it stops a hundredth of a standard error short.
    /// </summary>
    private const double RoughDecrement = 1e-4;

    private const int ClimbIterations = 60;

    /// <summary>A climb that keeps meeting the edge of the domain is judged where it stands.</summary>
    private const int ClimbBlockedSteps = 8;

    /// <summary>A loss is lower only by more than this many times the dispersion.</summary>
    private const double ClearGain = 1e-6;

    /// <summary>And by this many times its rounding, which is all that a perfect fit has.</summary>
    private const double RoundingMargin = 1e4;

    /// <summary>A start that leaves the domain is brought back to within 2 to the minus this of its edge.</summary>
    private const int Bisections = 12;

    /// <summary>
    /// The cycles for a row of a family whose formulas are guarded, and of one whose loss takes quadrature.
    /// </summary>
    private const double GuardedCycles = 500;

    private const double QuadratureCycles = 20_000;

    /// <summary>In turn, the starts lie this many times as far from the constant as their regressions do.</summary>
    private static readonly double[] Stretches = [1, 4, 1, 16];

    private double FamilyCycles
    {
        get
        {
            if (family.Has(FormulaTraits.LossByQuadrature))
                return QuadratureCycles;
            return family.IsGuarded ? GuardedCycles : 0;
        }
    }

    /// <summary>The highest maximum found, which is the first unless another is clearly higher.</summary>
    /// <param name="first">Where the usual start led.</param>
    /// <param name="columns">The independent columns.</param>
    /// <param name="solveFrom">Solves in full from a start.</param>
    public Solution Best(Solution first, int[] columns, Func<double[], Solution> solveFrom)
    {
        if (first.At is not { IsValid: true } reached)
            return first;
        double squaredTerms = first.Factor?.DiagonalForm(reached.Beta) ?? 0;
        double rounding = reached.LossRounding(squaredTerms) + StoppingRule.NegligibleDecrement(reached, squaredTerms);
        double clearlyLower = reached.Loss - ClearGain * reached.Scale - RoundingMargin * rounding;
        if (Climbs(columns).MinBy(end => end.Loss) is not { } highest || !(highest.Loss < clearlyLower))
            return first;

        Solution other = solveFrom(highest.Beta);
        if (!(other.At?.Loss < clearlyLower))
            return first;
        if (!first.Converged)
            return other;
        return other.Converged
            ? other with
            {
                Maximum = Maximum.HigherThanFirst,
            }
            : first with
            {
                Maximum = Maximum.NotHighest,
            };
    }

    private List<Evaluation> Climbs(int[] columns)
    {
        using var objective = new RowObjective(data, family, settings.Resources) { Ridge = ridge };
        if (!family.IsGuarded)
            return Climbs(objective, columns);
        return objective.WithModel(new StraightTails(family).Irls, () => Climbs(objective, columns));
    }

    private List<Evaluation> Climbs(RowObjective objective, int[] columns)
    {
        var starts = new Starts(data, objective, family, columns);
        var newton = new Newton(objective, columns)
        {
            MaxIterations = ClimbIterations,
            MaxBlocked = ClimbBlockedSteps,
            SufficientDecrement = at => RoughDecrement * at.Scale,
        };

        double passCycles =
            data.Rows.Count * (RowPass.RowCost(data.Design) + FamilyCycles) + Math.Pow(columns.Length, 3);
        int count = (int)Math.Clamp(CycleBudget / passCycles, FewestStarts, MostStarts);
        if (starts.TryConstant() is not { } constant)
            return [];

        List<Evaluation> ends = [newton.Run(constant).At];
        for (int draw = 0; draw < count - 1; draw++)
        {
            if (starts.FromLinks(Weights(draw, columns.Length)) is not { } regression)
                continue;
            double[] way = regression.Minus(constant.Beta).Times(Stretches[draw % Stretches.Length]);
            if (FarthestValid(starts, constant.Beta, way) is { } start)
                ends.Add(newton.Run(start).At);
        }
        return ends.FindAll(end => end.IsValid);
    }

    // A maximum can lie close to the edge, where a line passes through one small response.
    private static Evaluation? FarthestValid(Starts starts, double[] from, double[] way)
    {
        if (starts.IfValid(from.Plus(way)) is { } whole)
            return whole;

        double valid = 0;
        for (int k = 1; k <= Bisections; k++)
        {
            double share = valid + Math.ScaleB(1, -k);
            if (starts.IfValid(from.PlusScaled(way, share), Information.None) is not null)
                valid = share;
        }
        return starts.IfValid(from.PlusScaled(way, valid));
    }

    // The first favours no row. The others favour as many as there are columns, so that the start fits those exactly.
    private Func<int, double> Weights(int draw, int columns)
    {
        var random = new SeededRandom(seed: 0, draw);
        int rows = data.Rows.Count;
        HashSet<int> favoured = [.. Enumerable.Range(0, draw > 0 ? columns : 0).Select(_ => random.Below(rows))];
        return i => favoured.Contains(i) ? Favour * rows : 1;
    }
}
