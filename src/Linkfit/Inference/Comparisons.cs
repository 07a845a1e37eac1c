using Linkfit.Fitting;
using Linkfit.Inference;
using Linkfit.Matrices;
using Linkfit.Numerics;
using Linkfit.Solvers;

namespace Linkfit;

/// <summary>Tests of nested models.</summary>
public static class Comparisons
{
    private const string Purpose = "A comparison";

    /// <summary>Tests this model against a larger one.</summary>
    /// <exception cref="LinkfitException">
    /// The models are not nested, were fitted to different rows, or are neither maximum-likelihood nor Firth fits.
    /// </exception>
    public static Comparison CompareWith(this ModelFit smaller, ModelFit larger)
    {
        if (smaller is GlmFit { IsFirth: true } smallerFirth && larger is GlmFit { IsFirth: true } largerFirth)
            return CompareFirthFits(smallerFirth, largerFirth);

        Sample smallerSample = MaximumLikelihoodSample(smaller, Purpose);
        Sample largerSample = MaximumLikelihoodSample(larger, Purpose);
        if (KindOf(smaller) != KindOf(larger) || HaveDifferentFamilies(smaller, larger))
        {
            throw Error.Request(
                $"The models are not nested: one is {smaller.Description} and the other {larger.Description}."
            );
        }

        if (smaller is DistributionalFit smallerDensity && larger is DistributionalFit largerDensity)
            return new DensityComparison(smallerDensity, largerDensity).With(LikelihoodRatio(smaller, larger));

        var nesting = new Nesting(smallerSample, largerSample);
        if (smaller is GlmFit smallerGlm && larger is GlmFit largerGlm)
        {
            return CompareGlms(
                AtPowerOf(largerGlm, smallerGlm),
                largerGlm,
                largerSample,
                nesting,
                DfBetween(smaller, larger)
            );
        }
        return new(LikelihoodRatio(smaller, larger), Score: null, Wald: null, F: null);
    }

    /// <summary>The rows of a fit that reached its supremum without a penalty, as likelihood theory needs.</summary>
    internal static Sample MaximumLikelihoodSample(ModelFit fit, string purpose)
    {
        RequireMaximumLikelihood(fit, purpose);
        return fit.Sample ?? throw GlmFit.WithoutRows(purpose);
    }

    internal static void RequireMaximumLikelihood(ModelFit fit, string purpose)
    {
        if (fit.Estimates.Penalty is { } penalty)
            throw Error.Request($"{purpose} needs a maximum-likelihood fit, and this one is penalised ({penalty}).");
        fit.RequireLikelihoodTheory(purpose);
        if (fit is not GlmFit && double.IsNaN(fit.LogLikelihood))
        {
            throw Error.Request(
                $"{purpose} needs a likelihood, and a model of the kind '{fit.Description}' maximises none."
            );
        }
        if (fit.Warnings.Any(warning => warning.IsShortfall))
            throw Error.Request($"{purpose} needs a fit that reached its optimum, and {fit} did not.");
    }

    // The smaller model is the larger with some coefficients held at zero, under the larger's penalty.
    private static Comparison CompareFirthFits(GlmFit smaller, GlmFit larger)
    {
        var refits = new FirthRefits(larger, Purpose, CancellationToken.None);
        var nesting = new Nesting(smaller.Rows(Purpose).Sample, refits.Sample);
        int[] kept = [.. smaller.Estimates.Names.Select(name => Array.IndexOf(larger.Estimates.Names, name))];
        if (kept.Contains(-1) || nesting.Shift.Any(shift => shift != 0) || KindOf(smaller) != KindOf(larger))
        {
            throw Error.Request(
                $"Two Firth fits compare only if the second is the first with more terms, and the same offset."
            );
        }

        TestResult ratio = TestResult.Of(
            Math.Max(0, refits.On(kept).Deviance - refits.WholeDeviance()),
            DfBetween(smaller, larger)
        );
        return new(ratio, Score: null, Wald: null, F: null);
    }

    private static double DfBetween(ModelFit smaller, ModelFit larger)
    {
        double df = larger.Estimates.Parameters - smaller.Estimates.Parameters;
        if (df <= 0)
        {
            throw Error.Request(
                $"The two models are the same model: the second estimates nothing that the first does not."
            );
        }
        return df;
    }

    private static TestResult LikelihoodRatio(ModelFit smaller, ModelFit larger) =>
        TestResult.Of(Math.Max(0, TwiceLogLikelihoodGap(smaller, larger)), DfBetween(smaller, larger));

    // An estimated constant is part of a fit's description, but may differ between nested models.
    private static string KindOf(ModelFit fit) =>
        fit is GlmFit { HasEstimatedConstant: true } glm
            ? $"{glm.Family.Name} {glm.Family.Link}"
            : fit.Description + fit.Conditioning;

    // Two families may be described alike and still be declared differently.
    private static bool HaveDifferentFamilies(ModelFit smaller, ModelFit larger) =>
        (smaller, larger) switch
        {
            (GlmFit { HasEstimatedConstant: false } first, GlmFit second) => first.Family.Kernel.Metadata
                != second.Family.Kernel.Metadata,
            (DistributionalFit first, DistributionalFit second) => first.Density.Kernel.Metadata
                != second.Density.Kernel.Metadata,
            _ => false,
        };

    // Deviances under different powers have different units.
    private static GlmFit AtPowerOf(GlmFit larger, GlmFit smaller) =>
        smaller is { Power: not null, Training: { } training }
            ? Fitter.Fit(training.Sample, larger.Family, training.Options)
            : smaller;

    private static Comparison CompareGlms(
        GlmFit smaller,
        GlmFit larger,
        Sample largerSample,
        Nesting nesting,
        double df
    )
    {
        // Deviances at different sizes are measured from different saturated models, so the likelihoods are compared.
        double gap = larger.Size is null
            ? DevianceGap(smaller, larger) / larger.Dispersion
            : TwiceLogLikelihoodGap(smaller, larger);
        double chiSquare = Math.Max(0, gap);

        TestResult likelihoodRatio = TestResult.Of(chiSquare, df);

        TestResult? score = null;
        if (smaller.Converged)
            score = TestResult.Of(ScoreStatistic(smaller, largerSample, nesting) / larger.Dispersion, df);

        TestResult? wald = null;
        bool hasErrors = larger.Converged && larger.Dispersion > 0;
        if (hasErrors && nesting.Constraints() is { } constraints)
        {
            double[] values = Array.ConvertAll(constraints, row => VectorOps.Dot(row, nesting.Shift));
            wald = WaldTests.Test(larger.Estimates, constraints, values);
        }

        bool estimatesDispersion = larger.Family.Dispersion == Dispersion.Estimated;
        TestResult? f = estimatesDispersion ? TestResult.Of(chiSquare, df, larger.DfResidual) : null;
        return new(likelihoodRatio, score, wald, f)
        {
            IsUnderSandwich = larger.Estimates.CovarianceName is not null,
            IsTooLargeForWald = hasErrors && wald is null,
        };
    }

    private static double TwiceLogLikelihoodGap(ModelFit smaller, ModelFit larger) =>
        2 * (larger.LogLikelihood - smaller.LogLikelihood);

    // Where the deviances are infinite, their difference is still that of the losses.
    private static double DevianceGap(GlmFit smaller, GlmFit larger)
    {
        if (double.IsFinite(larger.Deviance))
            return smaller.Deviance - larger.Deviance;
        double? lossGap = LossOf(smaller) - LossOf(larger);
        return lossGap ?? double.NaN;
    }

    private static double? LossOf(GlmFit fit) => fit.Rows(Purpose).Solution.At?.Sums.Loss;

    // Rao's U′I⁻¹U, for the larger model's score and information at the smaller's estimate.
    private static double ScoreStatistic(GlmFit smaller, Sample larger, Nesting nesting)
    {
        Rank rank = nesting.LargerRank;
        using var objective = new RowObjective(larger, smaller.Family.Kernel, Resources.All);
        if (rank.IsIllConditioned)
            objective.TryUseQr();
        Evaluation at = objective.Evaluate(nesting.Embed(smaller.Estimates.Predictor.Beta), Information.Expected);
        return at.IsValid ? VectorOps.Dot(at.Score, at.Factor(rank.Kept).Solve(at.Score)) : double.NaN;
    }
}
