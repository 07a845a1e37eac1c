using Linkfit.CompilerServices;
using Linkfit.Solvers;

namespace Linkfit.Fitting;

/// <summary>
/// Solves a sample under bounds and monotone terms. Where none binds, the solution is the ordinary one.
/// </summary>
/// <param name="sample">The rows.</param>
/// <param name="family">Their family.</param>
/// <param name="options">Holds the constraints.</param>
/// <param name="solveFreely">Solves without them, from a start if there is one.</param>
internal sealed class ConstrainedFitter(
    Sample sample,
    FamilyKernel family,
    FitOptions options,
    Func<double[]?, Solution> solveFreely
)
{
    private readonly Inequality[] inequalities = new ConstraintSet(sample, options).Inequalities;

    public Solution Solve(double[]? start, Action<Evaluation>? visit)
    {
        // A start is usually a neighbouring constrained fit, and then the free one would be wasted.
        if (start is null && solveFreely(null) is { Converged: true } free)
        {
            if (MeetsConstraints(free))
                return free;
            start = free.Beta;
        }

        Solution held = SolveWithin(start, visit);
        bool isFree = held is { Outcome: Outcome.Converged, Binding: [] };
        return
            isFree
            && solveFreely(held.Converged ? held.Beta : null) is { Converged: true } same
            && MeetsConstraints(same)
            ? same
            : held;
    }

    private bool MeetsConstraints(Solution solution)
    {
        RefuseAliased(solution.Aliased);
        return inequalities.All(inequality => inequality.SlackAt(solution.Beta) >= 0);
    }

    private Solution SolveWithin(double[]? start, Action<Evaluation>? visit)
    {
        Sample whole = sample with { Design = sample.Design.WithoutAbsorbing() };
        if (whole.Design.Size > Limits.Coefficients)
            throw Limits.TooManyFor("A fit whose constraints bind", whole.Design.Size);

        var penalty = new Penalty(whole, options);
        (double[] lasso, double[]? ridge) = (penalty.Lasso(options.Lasso), penalty.Ridge(options.Ridge));
        int[] unpenalised = [.. Rank.Unpenalised(whole.AllColumns(), ridge).Where(j => lasso[j] == 0)];
        Rank rank = Rank.Of(whole.Design, unpenalised, options.Resources);
        RefuseAliased(rank.Aliased);

        int[] columns = [.. whole.AllColumns().Except(rank.Aliased)];
        using var solver = new ConstrainedSolver(
            whole,
            family,
            options.ForSolvers,
            (lasso, ridge),
            columns,
            inequalities
        )
        {
            Visit = visit,
        };
        return solver.Solve(start).WithAliasing(rank);
    }

    private void RefuseAliased(int[] aliased)
    {
        int[] constrained =
        [
            .. inequalities.SelectMany(inequality => inequality.Terms, (_, term) => term.Column).Intersect(aliased),
        ];
        if (constrained.Length > 0)
        {
            throw Error.Request(
                $"{sample.Design.Names[constrained[0]]} is empty or a combination of earlier columns, so it cannot be constrained. "
                    + $"Remove a term, or put this one earlier."
            );
        }
    }
}
