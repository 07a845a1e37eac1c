using MathNet.Numerics.LinearAlgebra;

namespace Linkfit.Tests;

public class PenaltyAndSolverTests
{
    private static readonly double[] Lambdas = [12, 4, 0.5];

    [Theory]
    [InlineData(1.0)]
    [InlineData(0.5)]
    public void A_path_large_enough_to_keep_its_matrix_meets_the_optimality_conditions(double share)
    {
        const int Rows = 12_000;
        var random = new Random(5);
        double[][] x = [.. Enumerable.Range(0, 24).Select(_ => Draws.Many(Rows, _ => random.Normal()))];
        double[] y = Draws.Many(Rows, i =>
            random.NextDouble() < 1 / (1 + Math.Exp(x[0][i] - 0.5 * x[1][i] - 0.1 * x[2][i])) ? 1 : 0
        );
        var table = new Table([Column.Of("y", y), .. x.Select((values, j) => Column.Of($"x{j}", values))]);
        foreach (
            (double lambda, GlmFit fit) in Glm.FitPath(
                new Binomial(),
                table,
                "y ~ .",
                Draws.Many(20, k => 3000 * Math.Pow(0.7, k)),
                share
            )
        )
        {
            double[] beta = fit.Estimates(),
                residuals = Draws.Many(Rows, i =>
                    y[i] - 1 / (1 + Math.Exp(-beta[0] - x.Select((values, j) => values[i] * beta[j + 1]).Sum()))
                );
            foreach ((double[] values, double slope) in x.Zip(beta.Skip(1)))
            {
                double pull =
                    (values.Zip(residuals, (a, b) => a * b).Sum() - lambda * (1 - share) * slope) / (lambda * share);
                Close(slope == 0 ? Math.Clamp(pull, -1, 1) : Math.Sign(slope), pull);
            }
        }
    }

    [Fact]
    public void The_lasso_and_the_elastic_net_are_glmnets()
    {
        Close(
            R("lasso").Numbers(),
            Glm.FitPath(new Binomial(), Sim, "binary ~ x + z + g", Lambdas).SelectMany(step => step.Fit.Estimates())
        );
        Close(
            R("lasso").Numbers(),
            Lambdas.SelectMany(lasso =>
                Glm.Fit<Binomial>(Sim, "binary ~ x + z + g", new() { Lasso = lasso }).Estimates()
            )
        );
        Close(
            R("elasticNet").Numbers(),
            Glm.FitPath(new Poisson(), Sim, "count ~ x + z + g", Lambdas, 0.4, new() { Standardize = true })
                .SelectMany(step => step.Fit.Estimates())
        );
    }

    [Fact]
    public void A_path_starts_where_every_slope_is_zero_and_prints_no_p_values()
    {
        IReadOnlyList<PathStep> path = Glm.FitPath(new Probit(), Sim, "binary ~ x + z + g");
        Assert.Equal([1, 2, 6], new[] { 0, 1, 99 }.Select(k => path[k].Fit.Estimates().Count(value => value != 0)));
        Assert.All(path, step =>
            Assert.True(step.Fit.Converged && step.Fit.Coefficients.All(c => double.IsNaN(c.PValue)))
        );
        Assert.DoesNotContain("Pr(", path[50].Fit.Summary());
    }

    [Fact]
    public void A_ridge_has_its_closed_form_with_more_columns_than_rows()
    {
        var random = new Random(1);
        Matrix<double> x = Matrix<double>.Build.Dense(10, 25, (_, _) => random.Normal()),
            inverse = (x.TransposeThisAndMultiply(x) + 2 * Matrix<double>.Build.DenseIdentity(25)).Inverse();
        Vector<double> y = Vector<double>.Build.Dense(10, _ => random.Normal());
        GlmFit fit = Glm.Fit<Gaussian>(Design.FromMatrix(x, intercept: false), [.. y], new() { Ridge = 2 });
        Close(inverse * x.TransposeThisAndMultiply(y), fit.Estimates());
        Close(10 - (x * inverse * x.Transpose()).Trace(), fit.DfResidual);
    }

    [Fact]
    public void A_penalty_leaves_only_the_intercept_able_to_be_infinite() =>
        Assert.All(
            new FitOptions[]
            {
                new() { Ridge = 1 },
                new() { Lasso = 1 },
            },
            options =>
            {
                Assert.True(Glm.Fit<Binomial>(Sim, "x > 0 ~ x", options).Converged);
                Assert.Equal([double.NegativeInfinity, 0], Glm.Fit<Binomial>(Sim, "x > 9 ~ z", options).Estimates());
            }
        );

    [Theory]
    [InlineData("logit")]
    [InlineData("probit")]
    [InlineData("cloglog")]
    [InlineData("poisson")]
    public void Firths_estimates_are_brglm2s(string key) =>
        Matches(
            R("firth", key),
            key == "poisson"
                ? Glm.Fit<Poisson>(Sim.Rows(Enumerable.Range(0, 30)), "count ~ x + g", new() { Firth = true })
                : Glm.Fit(
                    Families.Get("binomial", key),
                    Sim.Rows(Enumerable.Range(0, 30)),
                    "x > 0.2 ~ x + h",
                    new() { Firth = true }
                ),
            "nullDeviance"
        );

    [Theory]
    [InlineData(Solver.Newton, null)]
    [InlineData(Solver.Newton, 0.5)]
    [InlineData(Solver.SteepestAscent, null)]
    [InlineData(Solver.SteepestAscent, 5e-4)]
    [InlineData(Solver.StochasticGradient, null)]
    [InlineData(Solver.StochasticGradient, 0.02)]
    [InlineData(Solver.LBfgs, null)]
    public void Every_solver_reaches_the_same_optimum_with_or_without_a_ridge(Solver solver, double? rate)
    {
        var options = new FitOptions
        {
            Solver = solver,
            LearningRate = rate,
            Trace = true,
        };
        GlmFit fit = Glm.Fit<Poisson>(Sim, "count ~ x + g", options with { Start = [1, 0, 0, 0, 0] });
        Matches(R("families", "poisson log"), fit);
        Assert.Equal([1, 0, 0, 0, 0], fit.Trace[0].Coefficients);
        Close(fit.Deviance, fit.Trace[^1].Deviance);
        GlmFit ridge = Glm.Fit<Poisson>(Sim, "count ~ x + g", options with { Ridge = 30 });
        Assert.True(ridge.Converged);
        Close(Glm.Fit<Poisson>(Sim, "count ~ x + g", new() { Ridge = 30 }).Estimates(), ridge.Estimates());
        Warned(
            Glm.Fit<Poisson>(Sim, "count * (g != \"c\") ~ g", options with { MaxIterations = 100 }).Warnings,
            WarningCode.Separation
        );
    }

    [Fact]
    public void On_the_ten_points_plain_Newton_converges_from_032_and_diverges_from_033()
    {
        GlmFit From(double start, Solver solver) =>
            Glm.Fit<Binomial>(Textbook("ten-points"), "y ~ x - 1", new() { Solver = solver, Start = [start] });
        Assert.All([From(0.32, Solver.Newton), From(0.33, Solver.FisherScoring)], fit =>
            Close(0.105865, fit.Converged ? fit.Coefficients[0].Estimate : 0, 1e-5)
        );
        Warned(From(0.33, Solver.Newton).Warnings, WarningCode.Diverged);
    }

    [Theory]
    [InlineData(Solver.SteepestAscent)]
    [InlineData(Solver.StochasticGradient)]
    public void Too_large_a_learning_rate_is_reported_as_divergence(Solver solver) =>
        Warned(
            Glm.Fit<Gaussian>(Sim, "amount ~ x + z", new() { Solver = solver, LearningRate = 5 }).Warnings,
            WarningCode.Diverged
        );

    [Fact]
    public void LBfgs_fits_a_model_too_wide_for_the_information_matrix()
    {
        // Each level has two rows, so its ridge estimate is their sum over 2 + λ.
        var table = new Table(
            Column.Of("y", Draws.Many(16_000, i => i % 7)),
            Column.Of("g", Draws.Many(16_000, i => i / 2))
        );
        Refused(
            () => Glm.Fit<Gaussian>(table, "y ~ 0 + factor(g)", new() { Ridge = 1, Solver = Solver.Newton }),
            "5000"
        );
        Close(
            Draws.Many(8000, k => (2 * k % 7 + (2 * k + 1) % 7) / 3.0),
            Glm.Fit<Gaussian>(table, "y ~ 0 + factor(g)", new() { Ridge = 1, Solver = Solver.LBfgs }).Estimates()
        );
    }
}
