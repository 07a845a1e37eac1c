using Linkfit.CompilerServices;
using Linkfit.Matrices;
using Linkfit.Numerics;

namespace Linkfit.Solvers;

/// <summary>
/// Firth's bias reduction for any link: each row's score gains ½·φ·h·μ″/μ′, for its leverage h (Kosmidis and Firth 2009).
/// With h held, that is the slope of ½·φ·h·log|μ′|, so the Newton driver takes a safeguarded step and h is then renewed.
/// </summary>
internal sealed class FirthSolver(
    Observations data,
    FamilyKernel family,
    SolverSettings settings,
    Action<Evaluation>? visit
)
{
    /// <summary>Holding h makes the convergence linear, so it takes more iterations than Newton's method.</summary>
    private const int DefaultIterations = 1000;

    /// <summary>
    /// It also leaves more than one step's distance to go, so the decrement must fall to this share of the usual.
    /// </summary>
    private const double ToleranceShare = 0.01;

    /// <summary>Few enough that separated coefficients do not run far.</summary>
    private const int PlainSteps = 2;

    // φ·h for each row.
    private double[] adjustments = [];

    public Solution Solve(int[] columns, double[]? start)
    {
        Rank rank = Rank.Of(data.Design, columns, settings.Resources);
        using var objective = new RowObjective(data, family, settings.Resources);
        if (rank.IsIllConditioned)
            objective.TryUseQr();

        return Iterate(objective, rank.Kept, free: rank.Kept, FirstBeta(objective, rank, start)).WithAliasing(rank);
    }

    /// <summary>
    /// Moves only some coefficients from a start, with the leverages still those of all the independent columns.
    /// </summary>
    public Solution SolveWithOthersHeld(int[] independent, int[] free, double[] start)
    {
        using var objective = new RowObjective(data, family, settings.Resources);
        return Iterate(objective, independent, free, start);
    }

    private Solution Iterate(RowObjective objective, int[] independent, int[] free, double[] beta)
    {
        for (int iteration = 0; ; iteration++)
        {
            Evaluation plain = objective.Evaluate(beta, Information.Expected);
            if (!plain.IsValid)
                return new(Outcome.Stuck, beta, iteration);

            Factorisation factor = plain.Factor(independent);
            var here = new Solution(Outcome.Stuck, beta, iteration) { At = plain, Factor = factor };
            if (factor.Rank < independent.Length)
                return here;

            RenewAdjustments(plain, factor);
            Descent step = objective.WithModel(Adjusted, () => TakeStep(objective, plain, factor, free));
            if (step.Iterations == 0 || iteration >= (settings.MaxIterations ?? DefaultIterations))
                return here with { Outcome = step.Outcome };
            beta = step.At.Beta;
        }
    }

    private double[] FirstBeta(RowObjective objective, Rank rank, double[]? start)
    {
        var starts = new Starts(data, objective, family, rank.Kept);
        Evaluation? given = start is not null && rank.Aliased.Length == 0 ? starts.IfValid(start) : null;
        given ??= objective.InformationIsCostly ? NearPlainFit(objective, starts, rank.Kept) : null;
        return (given ?? starts.FromResponses(wellConditionedOnly: false) ?? starts.Constant()).Beta;
    }

    // In a large fit the adjustment is small and its leverages are dear, so the first steps go without it.
    private Evaluation? NearPlainFit(RowObjective objective, Starts starts, int[] columns)
    {
        WarmStart? warm = WarmStart.Find(data, family, columns, ridge: null, settings.Resources);
        if (warm is null || starts.IfValid(warm.Beta) is not { } first)
            return null;
        return new Newton(objective, columns) { MaxIterations = PlainSteps, WellConditionedOnly = true }
            .Run(first)
            .At;
    }

    private void RenewAdjustments(Evaluation plain, Factorisation factor)
    {
        long residualDf = Math.Max(1, data.Count - factor.Rank);
        double dispersion = family.EstimatesDispersion ? plain.Sums.Pearson / residualDf : 1;
        double[] eta = RowPass.Multiply(data.Design, plain.Beta, data.Offset, settings.Resources);
        double[] leverages = HatMatrix.Diagonal(data, family, eta, factor, settings.Resources);
        adjustments = Array.ConvertAll(leverages, leverage => dispersion * leverage);
    }

    private Descent TakeStep(RowObjective objective, Evaluation plain, Factorisation factor, int[] free)
    {
        Evaluation adjusted = objective.Evaluate(plain.Beta, Information.Observed);
        visit?.Invoke(adjusted);
        double sufficient = ToleranceShare * StoppingRule.NegligibleDecrement(plain, factor.DiagonalForm(plain.Beta));
        var newton = new Newton(objective, free) { MaxIterations = 1, SufficientDecrement = _ => sufficient };
        return newton.Run(adjusted);
    }

    private RowSums Adjusted(in RowBlock rows, bool observed)
    {
        RowSums sums = family.Irls(rows, observed);
        if (!double.IsFinite(sums.Loss))
            return sums;

        double loss = 0;
        double magnitude = 0;
        for (int i = 0, count = rows.RowsInUse; i < count; i++)
        {
            double adjustment = adjustments[rows.Start + i];
            if (adjustment == 0)
                continue;
            double eta = rows.Etas[i];
            double slope = Math.Max(Math.Abs(family.At(Quantity.MeanSlope, 0, eta)), double.Epsilon);
            double term = -adjustment * Math.Log(slope);
            loss += term;
            magnitude += Math.Abs(term);
            rows.Scores[i] += adjustment * family.At(Quantity.MeanBend, 0, eta) / 2;

            // For the logit the term is that of h more trials. Elsewhere this only shapes the step.
            if (family.Support == Support.Proportion)
                rows.Weights[i] += adjustment * family.At(Quantity.Information, 0, eta);
        }
        return sums with { Loss = sums.Loss + loss, Magnitude = sums.Magnitude + magnitude };
    }
}
