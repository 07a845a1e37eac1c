using Linkfit.CompilerServices;
using Linkfit.Fitting;
using Linkfit.Matrices;
using Linkfit.Numerics;
using Linkfit.Solvers;

namespace Linkfit.Inference;

/// <summary>
/// Fits Firth's method again with some coefficients held, as logistf does. The penalty ½·log|I| stays that of the whole
/// model, so that the penalised likelihoods compare.
/// </summary>
internal sealed class FirthRefits : IRefits
{
    private readonly FamilyKernel family;
    private readonly FitOptions options;
    private readonly int[] independent;
    private readonly SaturatedLoss saturated;

    public FirthRefits(GlmFit fit, string purpose, CancellationToken cancellation)
    {
        family = fit.Family.Kernel;
        if (!family.IsCanonical || family.EstimatesDispersion || fit.HasEstimatedConstant)
        {
            throw Error.Request(
                $"{purpose} needs a penalised likelihood, and Firth's method maximises one only under a canonical link with a "
                    + $"fixed dispersion, such as the logit or the Poisson's log. Use the Wald tests."
            );
        }
        if (!fit.Converged)
            throw Error.Request($"{purpose} needs a fit that reached its optimum, and {fit} did not.");

        (Sample, _, options, WholeSolution) = fit.Rows(purpose);
        options = options with { CancellationToken = cancellation };
        independent = [.. Sample.AllColumns().Except(WholeSolution.Aliased)];
        saturated = new Likelihood(Sample, family, options.Resources).Saturated();
    }

    public Sample Sample { get; }

    public Solution WholeSolution { get; }

    public double WholeDeviance() => DevianceOf(WholeSolution);

    public Submodel On(int[] columns)
    {
        int[] free = [.. independent.Intersect(columns)];
        double deviance =
            free.Length == independent.Length
                ? WholeDeviance()
                : Held(independent.Except(free).ToDictionary(j => j, _ => 0.0));
        return new(deviance, free.Length);
    }

    public Func<double, double> Profile(int j) => value => Held(new() { [j] = value });

    // It starts where the others would follow by their regression on those held, and failing that from where they were.
    private double Held(Dictionary<int, double> values)
    {
        int[] free = [.. independent.Except(values.Keys)];
        double[] plain = [.. WholeSolution.Beta.Select((value, j) => values.GetValueOrDefault(j, value))];
        double[] information = ((Triangle)WholeSolution.Factor!).ToMatrix();
        double[] pull = SandwichAlgebra.Multiply(information, WholeSolution.Beta.Minus(plain));
        double[] following = plain.Plus(Triangle.Cholesky(information, plain.Length, free).Solve(pull));

        var solver = new FirthSolver(Sample, family, options.ForSolvers, visit: null);
        double deviance = DevianceOf(solver.SolveWithOthersHeld(independent, free, following));
        return double.IsNaN(deviance) ? DevianceOf(solver.SolveWithOthersHeld(independent, free, plain)) : deviance;
    }

    private double DevianceOf(Solution solution) =>
        solution is { Outcome: Outcome.Converged, At: { } at, Factor: Triangle factor }
            ? at.Sums.Loss - saturated.Loss - factor.LogDeterminant
            : double.NaN;
}
