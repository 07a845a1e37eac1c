using Linkfit.CompilerServices;
using Linkfit.Matrices;
using Linkfit.Numerics;
using Linkfit.Solvers;

namespace Linkfit.Contingency;

/// <summary>
/// Finds the table with known margins under which a sample is most likely. Each cell's share is its sample share over
/// a sum of Lagrange multipliers λ, one for each of its margins, and those minimise Σ target·λ − Σ share·log(x·λ).
/// </summary>
internal sealed class MarginLikelihood(Design design, double[] shares, double[] targets) : Objective(targets.Length)
{
    // An empty cell holds a stand-in count, which falls tenfold at a time from the first to the last of these.
    private const double FirstStandIn = 0.1;
    private const double LeastStandIn = 1e-11;

    /// <summary>A smaller share than this would leave the sum of its multipliers to rounding.</summary>
    private const double LeastStandInShare = 1e-10;

    /// <summary>
    /// The tolerance falls with the stand-in's share, but no lower than rounding lets a decrement go.
    /// </summary>
    private const double LeastDecrement = 1e-22;

    /// <summary>
    /// The terms of the loss are of order 1 even when they sum to nothing, and its rounding must allow for them.
    /// </summary>
    private const double TermMagnitude = 10;

    /// <summary>A result that misses a total by more than this share of the population is refused.</summary>
    private const double MarginTolerance = 1e-5;

    private readonly RowObjective logTerms = new(new(design, shares), LogTerms, Resources.All);

    public static CellValues Maximise(ContingencyTable sample, KnownMargins known)
    {
        Design design = known.Indicators();
        design = design.On(design.Rows.Where(cell => CanBeFilled(sample.Counts, cell, known)));
        (double[] shares, double[] multipliers) = Solve(sample, known, design);

        double[] sums = design.Rows.Spread(
            RowPass.Multiply(design, multipliers, offset: null, Resources.All).ElementAt
        );
        CellValues cells = sample.Counts.Map(
            (_, cell) => double.IsNaN(sums[cell]) ? 0 : known.Size * shares[cell] / sums[cell]
        );
        if (!known.All.All(margin => margin.IsMetBy(cells.Margin(margin.Dimension), MarginTolerance * known.Size)))
        {
            throw Error.Data(
                $"No table with these margins could be found that makes the sample most likely. "
                    + $"Merge the sparsest levels."
            );
        }
        return cells;
    }

    public override void Dispose() => logTerms.Dispose();

    protected override Evaluation Compute(double[] beta, Information information)
    {
        Evaluation at = logTerms.Evaluate(beta, information);
        double linear = 2 * VectorOps.Dot(targets, beta);
        RowSums sums = at.Sums with { Loss = at.Sums.Loss + linear, Magnitude = at.Sums.Magnitude + TermMagnitude };
        return new(beta, information, sums, at.Score.Minus(targets)) { Matrix = at.Matrix };
    }

    private static bool CanBeFilled(CellValues counts, int cell, KnownMargins known)
    {
        bool hasRoom = known.All.All(margin => margin.Totals[counts.Level(cell, margin.Dimension)] > 0);
        if (!hasRoom && counts[cell] > 0)
            throw Error.Data($"The margins contradict the sample, which has counts in a level whose total is 0.");
        return hasRoom;
    }

    private static (double[] Shares, double[] Multipliers) Solve(
        ContingencyTable sample,
        KnownMargins known,
        Design design
    )
    {
        double[] targets = [.. known.All.SelectMany(margin => margin.Totals).Select(total => total / known.Size)];
        int[] independent = Rank.Of(design, [.. Enumerable.Range(0, targets.Length)], Resources.All).Kept;
        double[] multipliers = Array.ConvertAll(targets, _ => 1.0 / known.All.Length);
        double[] shares = [];
        for (double standIn = FirstStandIn; standIn > LeastStandIn; standIn /= 10)
        {
            shares = [.. sample.Counts.Select(count => (count > 0 ? count : standIn) / sample.Total)];
            double sufficient = LeastDecrement + StoppingRule.Tolerance * standIn / sample.Total;
            using var dual = new MarginLikelihood(design, shares, targets);
            var newton = new Newton(dual, independent) { SufficientDecrement = _ => sufficient };
            multipliers = newton.Run(dual.Evaluate(multipliers, Information.Expected)).Beta;
            if (sample.Counts.All(count => count > 0) || standIn / sample.Total < LeastStandInShare)
                break;
        }
        return (shares, multipliers);
    }

    // The response is the cell's sample share, and η is the sum of its multipliers.
    private static RowSums LogTerms(in RowBlock rows, bool observed)
    {
        double loss = 0;
        for (int i = 0; i < rows.Count; i++)
        {
            double share = rows.Priors[i] * rows.Responses[i];
            double sum = rows.Etas[i];
            rows.Scores[i] = share / sum;
            rows.Weights[i] = share / sum / sum;
            loss -= 2 * share * Math.Log(sum);
        }
        return RowSums.Empty with { Loss = loss, Magnitude = Math.Abs(loss) };
    }
}
