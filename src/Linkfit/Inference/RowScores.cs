using Linkfit.CompilerServices;
using Linkfit.Fitting;
using Linkfit.Matrices;
using Linkfit.Numerics;
using Linkfit.Solvers;

namespace Linkfit.Inference;

/// <summary>
/// What a sandwich needs of a fit. Each row's gradient is its row of the sample's design times its score.
/// </summary>
/// <param name="Sample">The rows.</param>
/// <param name="Information">That of the coefficients, for a dispersion of 1.</param>
/// <param name="Scores">For each row in use, that of all its repeats.</param>
/// <param name="Dispersion">The scale of the model's own covariance.</param>
/// <param name="DfResidual">The observations less the coefficients.</param>
/// <param name="Leverages">Computes them for the rows in use.</param>
internal sealed record RowScores(
    Sample Sample,
    Factorisation Information,
    double[] Scores,
    double Dispersion,
    double DfResidual,
    Func<double[]> Leverages
)
{
    private const string Purpose = "A sandwich covariance";

    public static RowScores Of(GlmFit fit)
    {
        (Sample sample, _, _, Solution solution) = fit.Rows(Purpose);
        return Of(fit, sample, fit.FittedEta, InformationOf(fit, solution));
    }

    /// <summary>For some of a fit's rows, given their η's.</summary>
    public static RowScores Of(GlmFit fit, Sample sample, double[] etas, Factorisation information)
    {
        FamilyKernel family = fit.Family.Kernel;
        return new(
            sample,
            information,
            Chunks.Map(etas.Length, Resources.All, i => ScoreOf(etas[i], i)),
            fit.Dispersion,
            fit.DfResidual,
            Leverages
        );

        // A separated row is fitted exactly.
        double ScoreOf(double eta, int i)
        {
            int row = sample.Rows[i];
            return double.IsFinite(eta) ? sample.WeightOf(row) * family.At(Quantity.Score, sample.Y[row], eta) : 0;
        }

        double[] Leverages() => HatMatrix.Diagonal(sample, family, etas, information, Resources.All);
    }

    /// <summary>Each part has a score of its own, so the scores go into the design.</summary>
    public static RowScores Of(DistributionalFit fit)
    {
        (Sample sample, _, Solution solution) = fit.Rows(Purpose);
        Factorisation information = InformationOf(fit, solution);
        using var pass = new DensityPass(sample, fit.Layout, fit.Density.Kernel, Resources.All);
        Sample gradients = sample with { Design = fit.Layout.TimesRows(sample.Design, pass.RowScores(solution.Beta)) };
        return OfGradients(fit, gradients, information);
    }

    /// <summary>
    /// For a model of several linear predictors, from a sample whose design's rows are the gradients themselves.
    /// </summary>
    public static RowScores OfGradients(ModelFit fit, Sample gradients, Factorisation information)
    {
        double[] ones = [.. Enumerable.Repeat(1.0, gradients.Rows.Count)];
        return new(
            gradients,
            information,
            ones,
            Dispersion: 1,
            fit.Observations - fit.Estimates.Parameters,
            NoLeverages
        );

        static double[] NoLeverages() =>
            throw Error.Request($"Only a GLM has the leverages that HC2 and HC3 need. Use HC0 or HC1.");
    }

    public static Factorisation InformationOf(ModelFit fit, Solution solution)
    {
        fit.RequireLikelihoodTheory(Purpose);
        if (fit.Estimates.Penalty is null && solution is { Outcome: Outcome.Converged, Factor: { } factor })
            return factor;
        throw Error.Request(
            $"A sandwich covariance needs a maximum-likelihood fit that has standard errors. "
                + $"This one is penalised or did not converge."
        );
    }
}
