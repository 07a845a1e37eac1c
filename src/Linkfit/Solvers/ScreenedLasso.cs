using Linkfit.CompilerServices;
using Linkfit.Matrices;

namespace Linkfit.Solvers;

/// <summary>
/// The lasso for many columns. It solves on a working set of them, and then takes the scores of all. Those that pass
/// their penalty join the set, and when none does the solution is that of the whole. No matrix is wider than the set.
/// </summary>
internal sealed class ScreenedLasso(
    Observations data,
    FamilyKernel family,
    SolverSettings settings,
    Action<Evaluation>? visit
)
{
    /// <summary>With fewer columns, one information for them all costs less than the rounds of screening.</summary>
    private const int ManyColumns = 500;

    /// <summary>
    /// A column whose score is within this share of its penalty joins too, as it is likely to pass it soon.
    /// </summary>
    private const double NearShare = 0.85;

    /// <summary>
    /// A round adds as many columns as are active, and at least this many. Correlated columns pass their penalty together,
    /// though the first few to join explain the rest.
    /// </summary>
    private const int LeastJoining = 100;

    /// <summary>
    /// A score that passes its penalty by less than this share is a tie, to within the solution's accuracy.
    /// </summary>
    private const double TieShare = 1e-8;

    private readonly Func<double[], double[]> scoresOf = ColumnSums.ForWideDesign(data.Design, settings.Resources);

    // Every column's score at the last solution. Along a path it screens for the next penalty.
    private double[]? scores;

    public static bool Suits(Design design) => design.Size > ManyColumns && design.Rows.Paged is null;

    /// <param name="lasso">Each coefficient's L1 penalty.</param>
    /// <param name="ridge">And its ridge.</param>
    /// <param name="start">Where to begin, if that is valid.</param>
    public Solution Solve(double[] lasso, double[]? ridge, double[]? start)
    {
        int[] all = [.. Enumerable.Range(0, lasso.Length)];
        double[] beta = start ?? new double[lasso.Length];
        int[] working = LassoSubproblem.ActiveAmong(all, beta, lasso);
        if (scores is not null)
            working = [.. working.Union(Joining(working, lasso, beta)).Order()];
        else if (working.Length == 0)
            working = NeededForStart(all);

        int iterations = 0;
        for (bool hasStart = start is not null; ; hasStart = true)
        {
            Solution solution = SolveOn(working, lasso, ridge, hasStart ? beta : null);
            beta = solution.Beta;
            iterations += solution.Iterations;
            int[] joining = solution.Outcome == Outcome.Converged ? Joining(working, lasso, beta) : [];
            if (!joining.Any(j => Pull(j, lasso) > 1 + TieShare))
                return solution with { Iterations = iterations };
            working = [.. working.Union(joining).Order()];
        }
    }

    // With no intercept, all zeros may be no valid start.
    private int[] NeededForStart(int[] all)
    {
        bool zeroIsValid = data.Rows.All.All(row => family.Domain.Contains(data.Offset?[row] ?? 0));
        return zeroIsValid ? [] : all;
    }

    private double Pull(int column, double[] lasso) => Math.Abs(scores![column]) / lasso[column];

    private int[] Joining(int[] working, double[] lasso, double[] beta)
    {
        IEnumerable<int> near = Enumerable
            .Range(0, lasso.Length)
            .Where(j => Pull(j, lasso) > NearShare)
            .Except(working);
        int count = Math.Max(LeastJoining, working.Count(j => beta[j] != 0));
        return [.. near.OrderByDescending(j => Pull(j, lasso)).Take(count)];
    }

    private Solution SolveOn(int[] working, double[] lasso, double[]? ridge, double[]? start)
    {
        if (working.Length > Limits.Coefficients)
        {
            throw Error.Limit(
                $"This penalty leaves {working.Length} columns in or near the model. "
                    + $"The limit is {Limits.Coefficients}: use a stronger lasso, or a ridge alone."
            );
        }

        var selection = new ColumnSelection(data.Design, working);
        Observations part = data with { Design = selection.Design };
        int[] columns = [.. Enumerable.Range(0, working.Length)];
        using var objective = new RowObjective(part, family, settings.Resources)
        {
            Ridge = ridge is null ? null : selection.Pick(ridge),
        };
        var starts = new Starts(part, objective, family, columns);
        Evaluation? given = start is null ? null : starts.IfValid(selection.Pick(start), Information.Expected);
        Action<Evaluation>? visitWhole = visit is null ? null : at => visit(at.Spread(selection, ridge));

        var solver = new LassoSolver(objective, columns, settings.MaxIterations, visitWhole);
        Solution solution = solver.Run(given ?? starts.Constant(Information.Expected), selection.Pick(lasso));
        scores = scoresOf(RowScores(objective, solution.Beta));
        return solution.Spread(selection, ridge);
    }

    private double[] RowScores(RowObjective objective, double[] beta)
    {
        double[] rowScores = new double[data.Rows.Count];
        objective.WithModel(KeepingScores, () => objective.Evaluate(beta, Information.None));
        return rowScores;

        RowSums KeepingScores(in RowBlock rows, bool observed)
        {
            RowSums sums = family.Irls(rows, observed);
            rows.Scores[..rows.RowsInUse].CopyTo(rowScores.AsSpan(rows.Start));
            return sums;
        }
    }
}
