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
    private const int MostStarts = 40;

    /// <summary>However large the fit: the constant, and a regression that favours no row.</summary>
    private const int FewestStarts = 2;

    /// <summary>The cycles of one pass over the rows, summed over the starts. It holds the search to about 0.1 s.</summary>
    private const double CycleBudget = 2e7;

    /// <summary>A favoured row outweighs the rest by this, which then only keep the regression determined.</summary>
    private const double Favour = 1e4;

    /// <summary>A climb only has to show which maximum it is at, so it stops a hundredth of a standard error short.</summary>
    private const double RoughDecrement = 1e-4;

    private const int ClimbIterations = 60;

    /// <summary>A climb that keeps meeting the edge of the domain is judged where it stands.</summary>
    private const int ClimbBlockedSteps = 8;

    /// <summary>A loss is lower only by more than this many times the dispersion.</summary>
    private const double ClearGain = 1e-6;

    /// <summary>The highest maximum found, which is the first unless another is clearly higher.</summary>
    /// <param name="first">Where the usual start led.</param>
    /// <param name="columns">The independent columns.</param>
    /// <param name="solveFrom">Solves in full from a start.</param>
    public Solution Best(Solution first, int[] columns, Func<double[], Solution> solveFrom)
    {
        if (first.At is not { IsValid: true } reached)
            return first;
        Evaluation[] higher = [.. Climbs(columns).Where(end => IsClearlyHigher(end, reached)).OrderBy(end => end.Loss)];
        if (higher.Length == 0)
            return first;

        Solution other = solveFrom(higher[0].Beta);
        bool isBetter = other.At is { IsValid: true } at && IsClearlyHigher(at, reached);
        if (isBetter && (other.Converged || !first.Converged))
            return other with { Maximum = first.Converged ? Maximum.HigherThanFirst : Maximum.First };
        return first.Converged ? first with { Maximum = Maximum.NotHighest } : first;
    }

    private static bool IsClearlyHigher(Evaluation at, Evaluation other) =>
        at.Loss < other.Loss - ClearGain * other.Scale - other.LossRounding(squaredTerms: 0);

    private List<Evaluation> Climbs(int[] columns)
    {
        using var objective = new RowObjective(data, family, settings.Resources) { Ridge = ridge };
        var starts = new Starts(data, objective, family, columns);
        var newton = new Newton(objective, columns)
        {
            MaxIterations = ClimbIterations,
            MaxBlocked = ClimbBlockedSteps,
            SufficientDecrement = at => RoughDecrement * at.Scale,
        };

        double passCycles = data.Rows.Count * RowPass.RowCost(data.Design) + Math.Pow(columns.Length, 3);
        int count = (int)Math.Clamp(CycleBudget / passCycles, FewestStarts, MostStarts);
        List<Evaluation> ends = [];
        for (int k = 0; k < count; k++)
        {
            Evaluation? start = k == 0 ? starts.TryConstant() : starts.FromLinks(Weights(k - 1, columns.Length));
            if (start is not null && newton.Run(start).At is { IsValid: true } end)
                ends.Add(end);
        }
        return ends;
    }

    // The first favours no row. The others favour as many as there are columns, so that the start fits those exactly.
    private double[] Weights(int draw, int columns)
    {
        double[] weights = new double[data.Rows.Count];
        Array.Fill(weights, 1);
        var random = new SeededRandom(seed: 0, draw);
        for (int k = 0; k < columns && draw > 0; k++)
            weights[random.Below(weights.Length)] = Favour * weights.Length;
        return weights;
    }
}
