using Linkfit.CompilerServices;
using Linkfit.Fitting;
using Linkfit.Numerics;
using Linkfit.Symbolic;

namespace Linkfit.Validation;

/// <summary>Places each fitted row's response in its own fitted distribution.</summary>
internal static class RowDistributions
{
    /// <summary>
    /// Successes this near to a whole number are one, as they were before their division by the trials.
    /// </summary>
    private const double WholeTolerance = 1e-7;

    private static readonly Chances Unknown = new(double.NaN, double.NaN, double.NaN);

    /// <summary>
    /// For a row in use, the chances about its response. Null for a GLM that gives its responses no distribution.
    /// </summary>
    /// <exception cref="LinkfitException">The model is of a kind that has no residuals.</exception>
    public static Func<int, Chances>? ChancesOf(ModelFit fit, Sample sample) =>
        fit switch
        {
            GlmFit glm => OfFamily(glm, sample),
            DistributionalFit distributional => OfDensity(distributional, sample),
            CategoricalFit { HasProbabilities: true } categorical => OfClasses(categorical, sample),
            _ => throw Error.Request(
                $"A model of the kind '{fit.Description}' gives no distribution, and so no quantile residuals."
            ),
        };

    private static Func<int, Chances> OfDensity(DistributionalFit fit, Sample sample)
    {
        ParameterEtas etas = fit.EtasOf(sample, Resources.All);
        return i =>
            fit.Density.Kernel.DistributionAt(etas.OfRow(i), hint: double.NaN)?.Around(sample.Y[sample.Rows[i]])
            ?? Unknown;
    }

    private static Func<int, Chances> OfClasses(CategoricalFit fit, Sample sample)
    {
        double[][] chances = ClassPredictions.Probabilities(fit, sample.Design, sample.Offset, Resources.All);
        return AroundClass;

        Chances AroundClass(int i)
        {
            int own = (int)sample.Y[sample.Rows[i]];
            return new(chances[i][..own].Sum(), chances[i][own], chances[i][(own + 1)..].Sum());
        }
    }

    private static Func<int, Chances>? OfFamily(GlmFit fit, Sample sample)
    {
        FamilyKernel family = fit.Family.Kernel;
        if (!family.HasDensity || !(fit.Dispersion > 0))
            return null;

        double[] etas = Array.ConvertAll(fit.FittedEta, family.Domain.Inside);
        if (!family.CountsTrials)
            return AroundResponse;
        return sample.Rows.All.All(HasWholeSuccesses) ? AroundSuccesses : null;

        Chances AroundResponse(int i)
        {
            int row = sample.Rows[i];
            return family.DistributionAt(etas[i], fit.DispersionOf(sample.PriorOf(row))).Around(sample.ResponseOf(row));
        }

        Chances AroundSuccesses(int i)
        {
            int row = sample.Rows[i];
            return OfTrials(family, etas[i], Math.Round(sample.TrialsOf(row)), share: sample.Y[row]);
        }

        bool HasWholeSuccesses(int row) =>
            IsWhole(sample.TrialsOf(row)) && IsWhole(sample.TrialsOf(row) * sample.Y[row]);
    }

    private static bool IsWhole(double count) =>
        Math.Abs(count - Math.Round(count)) <= WholeTolerance * Math.Max(1, count);

    private static Chances OfTrials(FamilyKernel family, double eta, double trials, double share)
    {
        double logSuccess = family.LogDensity(1, eta, phi: 1);
        double logFailure = family.LogDensity(0, eta, phi: 1);
        (double success, double failure) = (Math.Exp(logSuccess), Math.Exp(logFailure));
        if (trials == 1 || success * failure == 0)
            return share == 0 ? new(Below: 0, failure, success) : new(failure, success, Above: 0);

        double centre = Math.Round(trials * success);
        double atCentre = DensitySamplers.LogChoose(trials, centre, centre);
        var range = new ResponseRange(SupportKind.Counts, 0, trials);
        return ResponseDistribution.Of(LogChance, range, MassPlaces.Continuous, centre).Around(trials * share);

        double LogChance(double k) =>
            DensitySamplers.LogChoose(trials, k, centre) - atCentre + (k - centre) * (logSuccess - logFailure);
    }
}
