using Linkfit.Matrices;
using Linkfit.Solvers;

namespace Linkfit.Sql;

/// <summary>The model with only the intercept and the offset, which any start must beat.</summary>
internal sealed class SqlNullModel(SqlProblem problem)
{
    private Evaluation AtConstant => field ??= Evaluate();

    /// <summary>
    /// Whether a point is no better than a constant, as the estimate of some rows unlike the rest can be.
    /// </summary>
    public bool Beats(Evaluation point) => !point.IsValid || AtConstant.Sums.Loss < point.Sums.Loss;

    public double Deviance()
    {
        if (!AtConstant.IsValid || !problem.HasIntercept)
            return problem.Deviance(AtConstant.Sums.Loss);

        using SqlObjective objective = NewObjective();
        var newton = new Newton(objective, columns: [0]) { MaxIterations = SqlFitter.DefaultIterations };
        Descent intercept = newton.Run(AtConstant);
        return intercept.Outcome == Outcome.Converged ? problem.Deviance(intercept.At.Sums.Loss) : double.NaN;
    }

    private SqlObjective NewObjective() => new(problem) { InterceptOnly = problem.Design.Size > 0 };

    private Evaluation Evaluate()
    {
        using SqlObjective objective = NewObjective();
        return objective.Evaluate(problem.ConstantStart(), Information.Expected);
    }
}
