using Linkfit.Fitting;
using Linkfit.Formulas;
using Linkfit.Matrices;
using Linkfit.Numerics;
using Linkfit.Symbolic;
using Linkfit.Validation;

namespace Linkfit;

/// <summary>Simulation, the bootstrap and Monte Carlo tests. Replicates reuse the fit's design.</summary>
public static class Resampling
{
    /// <summary>
    /// A deviance this near to φ times its degrees of freedom is the very estimate of φ, as a Gaussian's is.
    /// </summary>
    private const double IdentityTolerance = 1e-9;

    /// <summary>
    /// Refits to equivalent data agree to about ten digits, so statistics within this share are tied.
    /// </summary>
    private const double TieShare = 1e-8;

    /// <summary>
    /// A response drawn for each input row, NaN where it was not used. A binomial one is a proportion, and a class is
    /// its number from 0.
    /// </summary>
    public static IReadOnlyList<double> Simulate(this ModelFit fit, int seed = 0) =>
        new Simulator(fit, Resampler.ProcedureOf(fit).Sample).Draw(new(seed, 0));

    /// <summary>Refits the model to resampled data.</summary>
    public static Bootstrap Bootstrap(
        this ModelFit fit,
        int replicates = 1000,
        BootstrapKind kind = BootstrapKind.Cases,
        double level = 0.95,
        ResamplingOptions? options = null
    )
    {
        (Procedure procedure, Sample sample) = Prepare(fit, "A bootstrap");
        if (level is not (> 0 and < 1))
            throw Error.Request($"The confidence level is {level}. It must lie between 0 and 1, as 0.95 does.");
        Simulator? simulator = kind == BootstrapKind.Parametric ? new(fit, sample) : null;
        FitOptions warm = procedure.Options with
        {
            Start = fit is GlmFit or DistributionalFit ? fit.Estimates.Predictor.Beta : null,
        };
        (Replicate Outcome, double[]? Values)[] all = (options ?? new()).Run("bootstrap", replicates, warm, Refit);

        double[][] usable = [.. all.Select(replicate => replicate.Values).OfType<double[]>()];
        Coefficient[] own = fit.Estimates.Wald(level);
        var tally = new ReplicateTally([.. all.Select(replicate => replicate.Outcome)]);
        FitWarning[] warnings = tally.Warnings(
            "replicates",
            "Those that separated are left out, so the spread is understated: "
                + "Firth's method or a ridge keeps them finite."
        );
        return new(
            [.. own.Select((coefficient, j) => Summarise(coefficient, Column(j), level))],
            replicates,
            tally.Separated,
            tally.Failed,
            warnings
        );

        (Replicate, double[]?) Refit(int index, SeededRandom random, FitOptions share)
        {
            (ModelFit? refit, Replicate outcome) = Replicate.Try(() => procedure.Fit(Draw(random), share));
            if (refit is null || outcome.Separated)
                return (outcome, null);
            if (FirstLost(fit.Estimates, refit.Estimates) is { } lost)
                return (Replicate.Failed($"Its rows did not determine {lost}."), null);
            return (outcome, refit.Estimates.Values);
        }

        Sample Draw(SeededRandom random) =>
            simulator is null ? Resampler.Redrawn(sample, random) : sample with { Y = simulator.Draw(random) };

        double[] Column(int j) => Array.ConvertAll(usable, values => values[j]);
    }

    /// <summary>
    /// Compares the fit's lack of fit with that of refits to its own simulations, and so needs no large counts. The
    /// statistic is Pearson's X², or where the dispersion is estimated and X² therefore fixed, the deviance over the
    /// dispersion. For a density of several parameters it is Cramér and von Mises's distance of the quantile residuals
    /// from normal.
    /// </summary>
    public static MonteCarloTest MonteCarloGoodnessOfFit(
        this ModelFit fit,
        int replicates = 1000,
        ResamplingOptions? options = null
    )
    {
        (_, Sample sample) = Prepare(fit, "A Monte Carlo test");
        if (fit is GlmFit glm && DevianceIsDispersion(glm))
        {
            throw Error.Request(
                $"The {glm.Family.Name} family's deviance only estimates its dispersion, so it cannot test the fit."
            );
        }
        var simulator = new Simulator(fit, sample);
        return Test("simulation", fit, Simulated, LackOfFit, replicates, options);

        Sample Simulated(SeededRandom random) => sample with { Y = simulator.Draw(random) };
    }

    /// <summary>
    /// Tests that the predictors tell nothing, by shuffling the responses with their weights and offsets. The statistic
    /// is the fall in deviance from the null model, or twice the rise in log-likelihood.
    /// </summary>
    public static MonteCarloTest PermutationTest(
        this ModelFit fit,
        int replicates = 1000,
        ResamplingOptions? options = null
    )
    {
        Procedure procedure = Resampler.ProcedureOf(fit);
        Sample sample = Resampler.Expanded(procedure.Sample);
        if (Replicate.ShortfallOf(fit) is not null || !double.IsFinite(Loss(fit)))
        {
            throw Error.Request(
                $"A permutation test needs a fit that reached its optimum, with a finite deviance or likelihood."
            );
        }
        double nullLoss = Loss(procedure.Fit(WithoutPredictors(sample, fit), procedure.Options.ForNullModel));
        return Test("permutation", fit, Shuffled, refit => nullLoss - Loss(refit), replicates, options);

        Sample Shuffled(SeededRandom random) => Resampler.Shuffled(sample, random);

        // Deviances under different sizes or powers do not compare.
        static double Loss(ModelFit model) =>
            model is GlmFit { HasEstimatedConstant: false } glm ? glm.Deviance : -2 * model.LogLikelihood;
    }

    private static Sample WithoutPredictors(Sample sample, ModelFit fit)
    {
        if (fit is not DistributionalFit { Layout: var layout })
            return sample with { Design = sample.Design.Constant(sample.Design.HasIntercept || fit is CategoricalFit) };

        Design[] constants = [.. layout.All.Select(part => sample.Design.Constant(layout.HasIntercept(part)))];
        Recipe[] recipes =
        [
            .. sample.Recipe!.Parts.Zip(constants, (part, constant) =>
                part with
                {
                    Names = constant.Names,
                    Terms = [],
                }
            ),
        ];
        return sample with
        {
            Design = PartLayout.Join(constants, sample.Rows),
            Recipe = recipes[0] with { LaterParts = recipes[1..] },
        };
    }

    private static (Procedure Procedure, Sample Expanded) Prepare(ModelFit fit, string purpose)
    {
        Procedure procedure = Resampler.ProcedureOf(fit);
        if (!fit.Converged)
        {
            FitWarning? cause = fit.Warnings.FirstOrDefault(warning => warning.Code != WarningCode.Aliased);
            throw Error.Request($"{purpose} needs a fit with finite, converged estimates. {cause}");
        }
        return (procedure, Resampler.Expanded(procedure.Sample));
    }

    // The name of a coefficient that the fit has and a refit lacks, as when no row of its level was drawn.
    private static string? FirstLost(Estimates fit, Estimates refit)
    {
        for (int j = 0; j < fit.Values.Length; j++)
        {
            if (double.IsNaN(refit.Values[j]) && !double.IsNaN(fit.Values[j]))
                return fit.NameOf(j);
        }
        return null;
    }

    private static bool DevianceIsDispersion(GlmFit fit) =>
        fit.Family.Dispersion == Dispersion.Estimated
        && Math.Abs(fit.Deviance / fit.Dispersion / fit.DfResidual - 1) < IdentityTolerance;

    private static double LackOfFit(ModelFit fit)
    {
        if (fit is GlmFit { Family.Dispersion: Dispersion.Estimated } scaled)
            return scaled.Deviance / scaled.Dispersion;

        (Sample sample, FitOptions options, _, _) = Resampler.ProcedureOf(fit);
        if (fit is DistributionalFit)
            return DistanceFromNormal(fit, Resampler.Expanded(sample));
        if (fit is GlmFit glm)
            return new Likelihood(glm.Sample!, glm.Family.Kernel, options.Resources).Pearson(glm.FittedEta);

        // For one draw from several classes, X² comes to 1/p − 1 for the chance p of the class drawn.
        Scored[] rows = Scoring.Score(fit, sample, Scoring.ClassesOf(fit), options.Resources);
        return rows.Sum(row => row.Weight * (1 / row.Predicted[(int)row.Y] - 1));
    }

    // Cramér and von Mises's W², but for its constant term.
    private static double DistanceFromNormal(ModelFit fit, Sample sample)
    {
        Func<int, double> residual = RandomizedResiduals.ResidualsOf(fit, sample, seed: 0);
        double[] places = [.. sample.Rows.All.Select(i => ScalarFunctions.NormalCdf(residual(i))).Order()];
        return places.Select((place, k) => Math.Pow(place - (k + 0.5) / places.Length, 2)).Sum();
    }

    private static MonteCarloTest Test(
        string stage,
        ModelFit fit,
        Func<SeededRandom, Sample> draw,
        Func<ModelFit, double> statistic,
        int replicates,
        ResamplingOptions? options
    )
    {
        Procedure procedure = Resampler.ProcedureOf(fit);
        double observed = statistic(fit);
        double tie = TieShare * Math.Max(Math.Abs(observed), fit is GlmFit glm ? glm.Dispersion : 1);
        (Replicate Outcome, double Value)[] all = (options ?? new()).Run(stage, replicates, procedure.Options, Refit);

        var tally = new ReplicateTally([.. all.Select(replicate => replicate.Outcome)]);
        int beyond = all.Count(replicate => replicate.Value > observed + tie);
        int tied = all.Count(replicate => replicate.Value >= observed - tie) - beyond;
        double pValue = (beyond + 0.5 * tied) / (replicates - tally.Failed);
        FitWarning[] warnings = tally.Warnings("replicates", "Those that separated count at their limits.");
        return new(observed, pValue, replicates, tally.Separated, tally.Failed, warnings);

        (Replicate, double) Refit(int index, SeededRandom random, FitOptions share)
        {
            (ModelFit? refit, Replicate outcome) = Replicate.Try(() => procedure.Fit(draw(random), share));
            return (outcome, refit is null ? double.NaN : statistic(refit));
        }
    }

    private static BootstrapCoefficient Summarise(Coefficient own, double[] values, double level)
    {
        double[] sorted = [.. values.Order()];
        double mean = values.Sum() / values.Length;
        return new(
            own.FullName,
            own.Estimate,
            Bias: mean - own.Estimate,
            Variance: values.Length < 2 ? double.NaN : SquaresAbout(mean) / (values.Length - 1),
            MeanSquaredError: SquaresAbout(own.Estimate) / values.Length,
            Lower: Percentile.Of(sorted, (1 - level) / 2),
            Upper: Percentile.Of(sorted, (1 + level) / 2),
            values
        );

        double SquaresAbout(double centre) => values.Sum(value => (value - centre) * (value - centre));
    }
}
